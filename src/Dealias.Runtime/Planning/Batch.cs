using static System.FormattableString;

namespace Dealias.Planning;

/// <summary>An axis that is not convolved. Strides count scalars, and are 0 for an input that is broadcast.</summary>
internal sealed record BatchAxis(long Length, long SignalStride, long KernelStride, long OutputStride);

/// <summary>The items that repeat one problem on different parts of the arrays.</summary>
/// <param name="Axes">The batch axes that are longer than 1, outermost first.</param>
/// <param name="IsInterleaved">Whether the outputs of different items share cache lines.</param>
internal sealed record Batch(BatchAxis[] Axes, bool IsInterleaved)
{
    /// <summary>Whether to save memory, by running one item at a time and keeping no spectrum between them.</summary>
    public bool IsFrugal { get; init; }

    public long Items => Count(axis => axis.OutputStride);

    /// <summary>The number of different signals.</summary>
    public long Signals => Count(axis => axis.SignalStride);

    /// <summary>The number of different kernels.</summary>
    public long Kernels => Count(axis => axis.KernelStride);

    /// <summary>The batch with signal and kernel in each other's place.</summary>
    public Batch Exchanged() => this with
    {
        Axes = Array.ConvertAll(Axes, axis => axis with { SignalStride = axis.KernelStride, KernelStride = axis.SignalStride }),
    };

    /// <summary>The batch's name in tuning tables.</summary>
    public override string ToString() => Invariant($"{(IsInterleaved ? "interleaved " : "")}batch {Signals} * {Kernels} -> {Items}");

    private long Count(Func<BatchAxis, long> stride) =>
        Axes.Aggregate(1L, (count, axis) => stride(axis) == 0 ? count : count * axis.Length);
}
