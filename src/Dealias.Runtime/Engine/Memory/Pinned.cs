using System.Runtime.CompilerServices;

namespace Dealias.Engine;

/// <summary>An aligned, zeroed array that never moves, and lives as long as whatever holds this. A plan's tables are these, so disposing it frees nothing that a running call reads.</summary>
internal readonly unsafe struct Pinned<T>
    where T : unmanaged
{
    public Pinned(long length)
    {
        Owner = GC.AllocateArray<T>(checked((int)(length + (NativeBuffer.Alignment / sizeof(T)) + 1)), pinned: true);
        nint address = (nint)Unsafe.AsPointer(ref Owner[0]);
        Start = (T*)(sizeof(T) > 8 ? address : (address + NativeBuffer.Alignment - 1) & -NativeBuffer.Alignment);
    }

    public Pinned(ReadOnlySpan<T> values)
        : this(values.Length) => values.CopyTo(new Span<T>(Start, values.Length));

    public T* Start { get; }

    private T[] Owner { get; }
}
