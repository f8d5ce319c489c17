using Dealias.Planning;

namespace Dealias.Layouts;

/// <summary>One problem for each item of a batch.</summary>
internal sealed class BatchLayout(Layout item, Batch batch, int maxThreads)
    : RepeatedLayout(item, batch.Items, batch.Kernels, maxThreads, batch, CostModel.Item)
{
    /// <summary>The batch axes, fastest first. Those on which the kernel stays the same lead.</summary>
    public BatchAxis[] Axes { get; } = [.. Enumerable.Reverse(batch.Axes).OrderBy(axis => axis.KernelStride != 0)];
}
