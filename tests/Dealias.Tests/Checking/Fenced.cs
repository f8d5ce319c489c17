using System.Runtime.InteropServices;

namespace Dealias.Tests.Checking;

/// <summary>An array between two gaps of NaN, so that reading past it spoils the result, and writing past it shows.</summary>
internal sealed class Fenced<T>
    where T : unmanaged
{
    private readonly T[] _memory;
    private readonly int _gap;

    /// <param name="length">The number of elements, which start as NaN too.</param>
    /// <param name="misalignment">How many elements to add to the gap.</param>
    public Fenced(int length, int misalignment)
    {
        _gap = 64 + misalignment;
        _memory = new T[length + (2 * _gap)];
        MemoryMarshal.AsBytes(_memory.AsSpan()).Fill(0xFF);
    }

    public Fenced(T[] values, int misalignment)
        : this(values.Length, misalignment) => values.CopyTo(Span);

    public Span<T> Span => _memory.AsSpan(_gap..^_gap);

    public Memory<T> Memory => _memory.AsMemory(_gap..^_gap);

    public bool IsIntact =>
        !MemoryMarshal.AsBytes(_memory.AsSpan(.._gap)).ContainsAnyExcept((byte)0xFF)
            && !MemoryMarshal.AsBytes(_memory.AsSpan(^_gap..)).ContainsAnyExcept((byte)0xFF);
}
