using Dealias.Costs;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Planning;

/// <summary>Lays out a recipe, and makes the choices that it leaves to the costs. None of them changes the order of a transform's sums.</summary>
internal sealed class Composer(CostModel costs, int maxThreads, Aim aim)
{
    /// <summary>A piece of more cycles than this is too long to wait for, when a call is cancelled or its other threads are idle.</summary>
    private const double LongPieceCycles = 2e7;

    /// <summary>What a bundle takes of each position of an array. Less is slower to fetch, and more crowds the caches.</summary>
    private const int BundleBytes = 256;

    /// <summary>The layout of a recipe that serves a problem. For a short kernel, the shorter input must be second.</summary>
    public Layout Item(Problem problem, Recipe recipe) => recipe.Method switch
    {
        ConvolutionMethod.Direct => Direct(problem, recipe),
        ConvolutionMethod.OverlapSave => OverlapSave(problem, recipe),
        _ => MethodLayouts.Build(problem, recipe),
    };

    public BatchLayout Batch(Problem problem, Recipe recipe, Layout item, Batch batch)
    {
        BatchAxis last = batch.Axes[batch.Axes.Length - 1];
        bool mayBundle = aim == Aim.Time && batch.IsInterleaved && Math.Max(last.SignalStride, last.KernelStride) == last.OutputStride;
        if (mayBundle && item is DirectLayout && problem.Domain == Domain.Real && last is { KernelStride: 0, Length: <= DirectLayout.MostChannels })
        {
            return Batch(problem, recipe, Direct(problem, recipe, last), batch.InBundles(last.Length));
        }

        // Sections are bundled one by one, so that the copies stay small however long the items are.
        var cut = item as OverlapSaveLayout;
        (Problem moved, Layout inner) = (cut?.Section ?? problem, cut?.Inner ?? item);
        if (mayBundle && BundleSize(moved, inner, batch, cut is null ? 1 : DirectLayout.MostChannels) is > 1 and long size)
        {
            Layout bundle = new BundleLayout(Batch(moved, recipe, inner, BundleLayout.Dense(moved, last, size)));
            bundle = cut is null ? bundle : new OverlapSaveLayout(problem, recipe, bundle, cut.Sections, Share(bundle, cut.Pieces, null));
            return Batch(problem, recipe, bundle, batch.InBundles(size));
        }

        bool takesTurns = batch.IsInterleaved && aim == Aim.Time && item is DirectLayout;
        long turns = takesTurns ? ((PiecewiseLayout)item).Pieces : 1;
        Sharing sharing = aim == Aim.Memory ? new(maxThreads, SharesEachPiece: true, IsFrugal: true)
            : turns > 1 ? new(maxThreads, SharesEachPiece: false, IsFrugal: false)
            : Share(item, batch.Items, batch);
        return new BatchLayout(problem, item, batch, turns, sharing);
    }

    /// <summary>What a layout takes of that which is to be saved.</summary>
    public double Weigh(Layout layout) => aim == Aim.Time ? costs.Of(layout) : layout.Footprint;

    /// <summary>Whether pieces of some cost should run one after another, each on all the threads.</summary>
    public bool SharesEach(double cost, long pieces, bool isInterleaved) =>
        cost > LongPieceCycles || (cost >= maxThreads * costs.Machine.ThreadWork && (pieces < 4 * maxThreads || isInterleaved));

    /// <summary>
    /// How many interleaved items to transpose at once. Beyond those that are always allowed, their copies may take the second cache, or an
    /// eighth of the arrays' size.
    /// </summary>
    private long BundleSize(Problem problem, Layout item, Batch batch, int allowed)
    {
        BatchAxis axis = batch.Axes[batch.Axes.Length - 1];
        long bytes = Enumerable.Range(0, 3).Sum(BundleLayout.Dense(problem, axis, 1).Axes[0].Stride) * item.Target.ScalarBytes;
        long most = Math.Max(allowed, Math.Max(costs.Machine.Caches.Second / bytes, batch.Items / 8));
        long size = Math.Min(most, BundleBytes / (problem.ElementScalars * item.Target.ScalarBytes));

        // A few bundles are made even, since the last repeats what it overlaps.
        return axis.Length < 8 * size ? Integers.CeilingDivide(axis.Length, Integers.CeilingDivide(axis.Length, size)) : size;
    }

    private DirectLayout Direct(Problem problem, Recipe recipe, BatchAxis? channels = null)
    {
        DirectLayout along = new(problem, recipe, CombStep.Vector, channels);
        return problem.Rank > 1 && new DirectLayout(problem, recipe, CombStep.Row, channels) is var down && Weigh(down) < Weigh(along) ? down : along;
    }

    /// <summary>A single section needs no layout but its own.</summary>
    private Layout OverlapSave(Problem problem, Recipe recipe)
    {
        Layout section = MethodLayouts.Build(ShortKernels.Section(problem, recipe.InstructionSet, recipe.Sections!), recipe.Transform);
        Grid sections = new(Box.InThreeAxes(problem.Output, new Extent(0, 1)), Box.InThreeAxes(recipe.Sections!, 1));
        return sections.Count == 1 ? section : new OverlapSaveLayout(problem, recipe, section, sections, Share(section, sections.Count, null));
    }

    private Sharing Share(Layout piece, long pieces, Batch? batch) =>
        new(maxThreads, SharesEach(costs.Of(piece), pieces, batch?.IsInterleaved == true), IsFrugal: false);
}
