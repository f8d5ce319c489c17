using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Dealias.Engine;

/// <summary>The source of all buffers and tables. A test puts another in its place, to fence them, count them or refuse them.</summary>
internal unsafe class Allocator
{
    [ThreadStatic]
    private static Allocator? _current;

    public static Allocator Default { get; } = new();

    /// <summary>The allocator of this thread. A call allocates only on the thread that made it.</summary>
    public static Allocator Current
    {
        get => _current ?? Default;
        set => _current = value;
    }

    /// <summary>Aligned memory outside the managed heap, with no particular contents.</summary>
    /// <exception cref="OutOfMemoryException">There is no room.</exception>
    public virtual nint Allocate(long bytes) =>
        bytes > nint.MaxValue / 2 ? throw TooLarge("buffer", bytes)
        : !Pages.Serve(bytes) ? (nint)NativeMemory.AlignedAlloc((nuint)bytes, NativeBuffer.Alignment)
        : Pages.Map(bytes) is not 0 and nint start ? start
        : throw TooLarge("buffer", bytes);

    /// <summary>Frees what <see cref="Allocate"/> gave for that many bytes. Any thread may call it.</summary>
    public virtual void Free(nint start, long bytes)
    {
        if (Pages.Serve(bytes))
        {
            Pages.Unmap(start, bytes);
        }
        else
        {
            NativeMemory.AlignedFree((void*)start);
        }
    }

    /// <summary>Aligned zeros that never move, and that last for as long as their owner is reachable.</summary>
    /// <exception cref="OutOfMemoryException">There is no room.</exception>
    public virtual (nint Start, object Owner) AllocateTable(long bytes)
    {
        long words = (bytes / sizeof(long)) + (NativeBuffer.Alignment / sizeof(long)) + 1;
        long[] owner = words <= Array.MaxLength ? GC.AllocateArray<long>((int)words, pinned: true) : throw TooLarge("table", bytes);
        return (((nint)Unsafe.AsPointer(ref owner[0]) + NativeBuffer.Alignment - 1) & -NativeBuffer.Alignment, owner);
    }

    private static InsufficientMemoryException TooLarge(string kind, long bytes) =>
        new(Invariant($"The plan needs a {kind} of {bytes} bytes, which is more than can be allocated."));
}
