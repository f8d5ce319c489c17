using Dealias.Model;
using Dealias.Requests;
using static System.FormattableString;

namespace Dealias.Mpi;

/// <summary>A whole array, and how its axis 1 is cut into slabs.</summary>
/// <param name="axes">How it falls on the problem's indices.</param>
/// <param name="element">The type of its elements.</param>
internal sealed class DistributedArray(AxisView[] axes, Element element)
{
    /// <summary>Columns are dealt in runs that fill the widest vector, so a slab starts on a packet whatever the processor.</summary>
    private readonly int _run = axes.Length == 3 ? 1 : element.IsSingle ? 16 : 8;

    public int[] Shape { get; } = Array.ConvertAll(axes, axis => (int)axis.Length);

    /// <summary>One rank's share of some indices, which are dealt in whole runs as evenly as they can be.</summary>
    public static Extent Share(long length, long run, int rank, int ranks)
    {
        long runs = Integers.CeilingDivide(length, run);
        return new Extent(Math.Min(runs * rank / ranks * run, length), Math.Min(runs * (rank + 1) / ranks * run, length));
    }

    /// <exception cref="ArgumentException">The slab is too large for an array.</exception>
    public Slab SlabOf(int rank, int ranks)
    {
        Extent held = Held(rank, ranks);
        int[] shape = [Shape[0], (int)held.Length, .. Shape[2..]];
        double count = shape.Aggregate(1.0, (product, length) => product * length);
        return count <= int.MaxValue ? new Slab(this, rank, ranks, shape, (int)count) : throw new ArgumentException(
            Invariant($"The slab {Shapes.Spell(shape)} of the array {Shapes.Spell(Shape)} has {count:F0} elements, ")
                + Invariant($"but a slab can have at most {int.MaxValue}: it needs more than {ranks} ranks."));
    }

    /// <summary>The problem's indices of axis 1 that matter, of those that a rank holds. There may be none.</summary>
    public Extent LiveOf(int rank, int ranks)
    {
        Extent live = Held(rank, ranks).Shifted(-axes[1].Shift).Within(axes[1].Live);
        return live.Length > 0 ? live : default;
    }

    /// <summary>A rank's slab, as an array of its own whose live indices of axis 1 start at 0.</summary>
    public ArrayView View(int rank, int ranks)
    {
        (Extent held, Extent live) = (Held(rank, ranks), LiveOf(rank, ranks));
        AxisView cut = new(held.Length, 0, new Extent(0, live.Length), live.Length > 0 ? live.Start + axes[1].Shift - held.Start : 0);
        int[] shape = SlabOf(rank, ranks).Lengths;
        AxisView[] local = [axes[0], cut, .. axes[2..]];
        return ArrayView.Of(
            [.. local.Select((axis, index) => axis with { Stride = Request.Stride(shape, index) * element.Scalars })],
            element.Scalars);
    }

    public override string ToString() =>
        Shapes.Spell(Shape) + " from " + string.Join(", ", axes.Select(axis => Invariant($"{axis.Shift}")));

    /// <summary>The indices of axis 1 that a rank holds.</summary>
    public Extent Held(int rank, int ranks) => Share(axes[1].Length, _run, rank, ranks);
}
