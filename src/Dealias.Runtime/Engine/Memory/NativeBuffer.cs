using System.Runtime.InteropServices;

namespace Dealias.Engine;

/// <summary>Aligned memory outside the managed heap, so that it can pass 2 GiB and be freed at once. It starts with no particular contents.</summary>
internal sealed unsafe partial class NativeBuffer : IDisposable
{
    public const int Alignment = 64;

    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    private nint _start;

    /// <exception cref="OutOfMemoryException">There is no room.</exception>
    public NativeBuffer(long bytes)
    {
        // Passes stride across many pages at once, and small pages make them miss in the translation buffers.
        bool huge = OperatingSystem.IsLinux() && bytes >= HugePage / 2;
        int alignment = huge ? HugePage : Alignment;
        Bytes = Math.Max(bytes, 1);
        nuint size = checked((nuint)((Bytes + alignment - 1) / alignment * alignment));
        _start = (nint)NativeMemory.AlignedAlloc(size, (nuint)alignment);
        GC.AddMemoryPressure(Bytes);
        if (huge)
        {
            Advise(_start, size);
        }
    }

    ~NativeBuffer() => Free();

    public void* Start => (void*)_start;

    public long Bytes { get; }

    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    private static void Advise(nint start, nuint size)
    {
        try
        {
            _ = MemoryAdvise(start, size, AdviseHugePages);
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            // It is only advice.
        }
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int MemoryAdvise(nint start, nuint size, int advice);

    private void Free()
    {
        nint start = Interlocked.Exchange(ref _start, 0);
        if (start != 0)
        {
            NativeMemory.AlignedFree((void*)start);
            GC.RemoveMemoryPressure(Bytes);
        }
    }
}
