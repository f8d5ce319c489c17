namespace Dealias.Mpi;

/// <summary>The part of an array that one rank holds: a run of indices of axis 1, with the whole of every other axis.</summary>
/// <remarks>It is stored dense and row-major, so its element [i, j, k] is the whole array's [i, Start + j, k]. It may be empty.</remarks>
public sealed class Slab
{
    internal Slab(int start, int[] shape, int length) => (Start, Lengths, Length) = (start, shape, length);

    /// <summary>The first index of axis 1 that the rank holds.</summary>
    public int Start { get; }

    /// <summary>The slab's length on each axis. That of axis 1 is the number of indices that the rank holds.</summary>
    public ReadOnlySpan<int> Shape => Lengths;

    /// <summary>The number of elements in the slab.</summary>
    public int Length { get; }

    internal int[] Lengths { get; }
}
