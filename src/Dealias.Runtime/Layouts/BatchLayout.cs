using Dealias.Planning;

namespace Dealias.Layouts;

/// <summary>One problem for each item of a batch.</summary>
/// <remarks>
/// Interleaved items share their cache lines. So where items are cut into tiles or blocks anyway, and need no spectra of their own, they
/// take turns: each computes one piece, a <em>band</em>, before any goes on to the next.
/// </remarks>
internal sealed class BatchLayout : RepeatedLayout
{
    private BatchLayout(Layout item, Batch batch, long bands, int maxThreads, double itemOverhead)
        : base(item, batch.Items, bands > 1 ? 1 : batch.Kernels, bands, maxThreads, batch, itemOverhead / bands) =>
        Axes = [.. Enumerable.Reverse(batch.Axes).OrderBy(axis => bands == 1 && axis.KernelStride != 0)];

    /// <summary>The batch axes, fastest first. Those on which the kernel stays the same lead. Bands come after the first.</summary>
    public BatchAxis[] Axes { get; }

    public static BatchLayout Build(Problem problem, Layout item, Batch batch, int maxThreads)
    {
        bool takesTurns = batch is { IsInterleaved: true, IsFrugal: false }
            && (item is DirectLayout || (item is OverlapSaveLayout { SharesEachPiece: false } && batch.Kernels == 1));
        long bands = takesTurns ? ((PiecewiseLayout)item).Pieces : 1;
        return new BatchLayout(item, batch, bands, maxThreads, CostModel.ItemOverhead(problem, item, batch, bands));
    }
}
