using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Dealias.Model;
using static System.FormattableString;

namespace Dealias.Engine;

/// <summary>The source of all buffers and tables. A test puts another in its place, to fence them, count them or refuse them.</summary>
internal unsafe partial class Allocator
{
    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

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
    public virtual nint Allocate(long bytes)
    {
        // Passes stride across many pages at once, and small pages make them miss in the translation buffers.
        bool huge = OperatingSystem.IsLinux() && bytes >= HugePage / 2;
        int alignment = huge ? HugePage : NativeBuffer.Alignment;
        nuint size = bytes <= nint.MaxValue - alignment ? (nuint)Integers.RoundUp(bytes, alignment) : throw TooLarge("buffer", bytes);
        nint start = (nint)NativeMemory.AlignedAlloc(size, (nuint)alignment);
        if (huge)
        {
            Advise(start, size);
        }

        return start;
    }

    /// <summary>Frees what <see cref="Allocate"/> gave. Any thread may call it.</summary>
    public virtual void Free(nint start) => NativeMemory.AlignedFree((void*)start);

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
}
