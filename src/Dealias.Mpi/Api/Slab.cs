using System.Runtime.CompilerServices;
using Dealias.Model;
using Dealias.Requests;
using static System.FormattableString;

namespace Dealias.Mpi;

/// <summary>The part of an array that one rank holds: a run of indices of axis 1, with the whole of every other axis.</summary>
/// <remarks>It is stored dense and row-major, so its element [i, j, k] is the whole array's [i, Start + j, k]. It may be empty.</remarks>
public sealed class Slab
{
    private readonly DistributedArray _whole;
    private readonly (int Rank, int Ranks) _place;

    internal Slab(DistributedArray whole, int rank, int ranks, int[] shape, int length) =>
        (_whole, _place, Start, Lengths, Length) = (whole, (rank, ranks), (int)whole.Held(rank, ranks).Start, shape, length);

    /// <summary>The first index of axis 1 that the rank holds.</summary>
    public int Start { get; }

    /// <summary>The slab's length on each axis. That of axis 1 is the number of indices that the rank holds.</summary>
    public ReadOnlySpan<int> Shape => Lengths;

    /// <summary>The number of elements in the slab.</summary>
    public int Length { get; }

    /// <summary>The whole array's length on each axis.</summary>
    public ReadOnlySpan<int> WholeShape => _whole.Shape;

    internal int[] Lengths { get; }

    /// <summary>The elements for one index of axes 0 and 1.</summary>
    internal int CellElements => Lengths.Length == 3 ? Lengths[2] : 1;

    /// <summary>Checks the arguments of a gather or a scatter on every rank, and returns the patches of an array that is whole on the root.</summary>
    internal static Func<int, Patch> AgreeOnWhole<T>(Channel channel, Collective step, Slab? slab, ReadOnlySpan<T> part, ReadOnlySpan<T> whole, int root)
    {
        Exception? fault = slab is null ? new ArgumentNullException(nameof(slab))
            : slab._place != (channel.Rank, channel.Size) ? new ArgumentException("The slab is from a plan of other ranks.", nameof(slab))
            : root < 0 || root >= channel.Size
                ? new ArgumentOutOfRangeException(nameof(root), root, Invariant($"The root should be a rank, from 0 to {channel.Size - 1}."))
            : slab.Misfit(part.Length, nameof(part)) ?? (channel.Rank != root ? null
                : whole.Overlaps(part) ? new ArgumentException("The whole array overlaps the part.", nameof(whole))
                : Misfit(whole.Length, slab._whole.Shape, nameof(whole)));
        int[] shape = slab?._whole.Shape ?? [];
        channel.Agree(fault, step, shape.Append(root).Aggregate(Unsafe.SizeOf<T>(), (hash, value) => (hash * 1000003) + value));
        return rank => rank == root ? new Patch(new Extent(0, shape[0]), new Extent(0, shape[1])) : default;
    }

    /// <summary>What any rank holds of the same array.</summary>
    internal Patch PatchOf(int rank) => new(new Extent(0, Lengths[0]), _whole.Held(rank, _place.Ranks));

    /// <summary>What is wrong with an array of this length for the slab, or null.</summary>
    internal ArgumentException? Misfit(int length, string name) => Misfit(length, Lengths, name);

    private static ArgumentException? Misfit(int length, int[] shape, string name) =>
        Request.Stride(shape, -1) is var needed && length == needed ? null : Shapes.WrongLength(length, needed, shape, name);
}
