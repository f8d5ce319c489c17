using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Mpi;

/// <summary>How one array's row of the first axis, a slice of the inner axes, is cut into the parts that the ranks hold.</summary>
/// <remarks>Only live indices are in a row. Each part is stored and sent in packets of its own, from lane 0.</remarks>
internal sealed class RowLayout
{
    /// <summary>For each rank, the scalars of the parts of the ranks before it.</summary>
    private readonly long[] _starts;

    public RowLayout(DistributedArray whole, Operands operands, int array, int ranks)
    {
        (Extent[] extents, int lanes) = (operands.Extents[array], operands.Target.Lanes);
        long valuesPerIndex = operands.Rank == 3 ? Integers.RoundUp(extents[2].Length, lanes) : 1;
        Scalars = checked(operands.Slice(array, 0) * operands.Target.Packet);
        (Parts, _starts) = (new Extent[ranks], new long[ranks + 1]);
        for (int rank = 0; rank < ranks; rank++)
        {
            Extent live = whole.LiveOf(rank, ranks);
            Parts[rank] = live.Length > 0 ? live.Shifted(-extents[1].Start).Times(valuesPerIndex) : default;
            _starts[rank + 1] = _starts[rank] + (2 * Integers.RoundUp(Parts[rank].Length, lanes));
        }

        IsAligned = Parts.All(part => part.Start % lanes == 0);
    }

    /// <summary>The scalars of a whole row.</summary>
    public long Scalars { get; }

    /// <summary>For each rank, the complex values of the row that it holds.</summary>
    public Extent[] Parts { get; }

    /// <summary>Whether each part starts on a packet of the whole row. Only a window of two axes can shift it.</summary>
    public bool IsAligned { get; }

    public long PartScalars(int rank) => _starts[rank + 1] - _starts[rank];

    /// <summary>The scalars of the parts of the ranks before a peer, leaving out one's own.</summary>
    public long ForeignScalars(int peer, int own) => _starts[peer] - (peer > own ? PartScalars(own) : 0);
}
