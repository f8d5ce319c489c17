using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text.Unicode;

namespace Dealias.Native;

/// <summary>Turns exceptions into statuses, and keeps each thread's last message.</summary>
internal static unsafe class Failures
{
    [ThreadStatic]
    private static byte[]? _message;

    public static byte* Last => (byte*)Unsafe.AsPointer(ref MemoryMarshal.GetReference<byte>(_message is null ? "\0"u8 : _message));

    public static Status Guard(Action call)
    {
        try
        {
            call();
            return Status.Ok;
        }
        catch (Exception error)
        {
            return Note(error);
        }
    }

    public static Status Note(Exception error)
    {
        try
        {
            _message ??= GC.AllocateArray<byte>(2048, pinned: true);
            Utf8.FromUtf16(error.Message, _message.AsSpan(..^1), out _, out int length);
            _message[length] = 0;
        }
        catch (OutOfMemoryException)
        {
            return Status.OutOfMemory;
        }

        return error switch
        {
            ArgumentException => Status.BadArgument,
            ObjectDisposedException => Status.BadHandle,
            OutOfMemoryException => Status.OutOfMemory,
            OperationCanceledException => Status.Stopped,
            _ => Status.Failed,
        };
    }
}

/// <summary>dealias_status.</summary>
internal enum Status
{
    Ok,
    BadArgument,
    BadHandle,
    OutOfMemory,
    Stopped,
    Failed,
}
