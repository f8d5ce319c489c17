using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>One problem for each item of a batch.</summary>
/// <remarks>
/// Interleaved items share their cache lines. So direct sums that are not taken together, as channels or as a <see cref="BundleLayout"/>, take
/// <em>turns</em>: each computes one patch before any goes on to the next.
/// </remarks>
internal sealed class BatchLayout(Problem problem, Layout item, Batch batch, long turns, Sharing sharing)
    : RepeatedLayout(item, batch.Items, turns > 1 ? 1 : batch.Kernels, turns, sharing)
{
    /// <summary>The problem of one item.</summary>
    public Problem Problem => problem;

    public Batch Batch => batch;

    /// <summary>The batch axes, fastest first. Those on which the kernel stays the same lead. Turns come after the first.</summary>
    public BatchAxis[] Axes => [.. Enumerable.Reverse(batch.Axes).OrderBy(axis => Turns == 1 && axis.KernelStride != 0)];
}
