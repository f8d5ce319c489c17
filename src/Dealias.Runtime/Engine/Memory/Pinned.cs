namespace Dealias.Engine;

/// <summary>
/// An aligned, zeroed array that never moves, and lives as long as whatever holds this. A plan's tables are these, so disposing it frees
/// nothing that a running call reads.
/// </summary>
internal readonly unsafe struct Pinned<T>
    where T : unmanaged
{
    /// <exception cref="OutOfMemoryException">There is no room.</exception>
    public Pinned(long length, Allocator? allocator = null)
    {
        (nint start, Owner) = (allocator ?? Allocator.Current).AllocateTable(checked(length * sizeof(T)));
        Start = (T*)start;
    }

    public Pinned(ReadOnlySpan<T> values)
        : this(values.Length) => values.CopyTo(new Span<T>(Start, values.Length));

    public T* Start { get; }

    /// <summary>What keeps the memory alive.</summary>
    public object Owner { get; }
}
