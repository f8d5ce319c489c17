using static System.FormattableString;

namespace Dealias.Model;

/// <summary>An axis that is not convolved. Strides count scalars, and are 0 for an input that is broadcast.</summary>
internal sealed record BatchAxis(long Length, long SignalStride, long KernelStride, long OutputStride)
{
    /// <summary>Which of the caller's axes it is.</summary>
    public int Axis { get; init; }

    /// <summary>The items that each index stands for.</summary>
    public long Bundle { get; init; } = 1;

    /// <summary>The items that the last bundle shares with the one before, so that it is as large as the others.</summary>
    public long Overlap { get; init; }

    /// <summary>The stride of the signal, the kernel or the output, which are arrays 0, 1 and 2.</summary>
    public long Stride(int array) => array == 0 ? SignalStride : array == 1 ? KernelStride : OutputStride;
}

/// <summary>The items that repeat one problem on different parts of the arrays.</summary>
/// <param name="Axes">The batch axes that are longer than 1, outermost first.</param>
/// <param name="IsInterleaved">Whether the outputs of different items share cache lines.</param>
internal sealed record Batch(BatchAxis[] Axes, bool IsInterleaved)
{
    public long Items => Count(2);

    /// <summary>The number of different signals.</summary>
    public long Signals => Count(0);

    /// <summary>The number of different kernels.</summary>
    public long Kernels => Count(1);

    /// <summary>The batch whose items are bundles of neighbours on the last axis.</summary>
    public Batch InBundles(long bundle)
    {
        BatchAxis last = Axes[Axes.Length - 1];
        long bundles = Integers.CeilingDivide(last.Length, bundle);
        return new(
            [.. Axes.Take(Axes.Length - 1), last with { Length = bundles, Bundle = bundle, Overlap = (bundles * bundle) - last.Length }], IsInterleaved: false);
    }

    /// <summary>The batch with signal and kernel in each other's place.</summary>
    public Batch Exchanged() => this with
    {
        Axes = Array.ConvertAll(Axes, axis => axis with { SignalStride = axis.KernelStride, KernelStride = axis.SignalStride }),
    };

    /// <summary>The batch's name in tuning tables.</summary>
    public override string ToString() => Invariant($"{(IsInterleaved ? "interleaved " : "")}batch {Signals} * {Kernels} -> {Items}");

    /// <summary>Where an item starts in one of the arrays.</summary>
    public long Offset(long item, int array)
    {
        long offset = 0;
        for (int axis = Axes.Length - 1; axis >= 0; axis--)
        {
            item = Math.DivRem(item, Axes[axis].Length, out long index);
            offset += index * Axes[axis].Stride(array);
        }

        return offset;
    }

    /// <summary>Where the different items start in one of the arrays.</summary>
    public IEnumerable<long> Offsets(int array) => Axes.Where(axis => axis.Stride(array) != 0).Aggregate(
        Enumerable.Repeat(0L, 1),
        (starts, axis) => starts.SelectMany(_ => Enumerable.Range(0, (int)axis.Length), (start, index) => start + (index * axis.Stride(array))));

    private long Count(int array) => Axes.Aggregate(1L, (count, axis) => axis.Stride(array) == 0 ? count : count * axis.Length);
}
