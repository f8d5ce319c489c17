using Dealias.Costs;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Planning;

/// <summary>Lays out a recipe, and makes the choices that it leaves to the costs. None of them changes the order of a transform's sums.</summary>
internal sealed class Composer(CostModel costs, int maxThreads, Aim aim)
{
    /// <summary>A piece of more cycles than this is too long to wait for, when a call is cancelled or its other threads are idle.</summary>
    private const double LongPieceCycles = 2e7;

    /// <summary>The layout of a recipe that serves a problem. For a short kernel, the shorter input must be second.</summary>
    public Layout Item(Problem problem, Recipe recipe) => recipe.Method switch
    {
        ConvolutionMethod.Direct => Direct(problem, recipe),
        ConvolutionMethod.OverlapSave => OverlapSave(problem, recipe),
        _ => MethodLayouts.Build(problem, recipe),
    };

    public BatchLayout Batch(Problem problem, Layout item, Batch batch)
    {
        bool takesTurns = batch.IsInterleaved && aim == Aim.Time
            && (item is DirectLayout || (item is OverlapSaveLayout { SharesEachPiece: false } && batch.Kernels == 1));
        long turns = takesTurns ? ((PiecewiseLayout)item).Pieces : 1;
        Sharing sharing = aim == Aim.Memory ? new(maxThreads, SharesEachPiece: true, IsFrugal: true)
            : turns > 1 ? new(maxThreads, SharesEachPiece: false, IsFrugal: false)
            : Share(item, batch.Items, batch);
        return new BatchLayout(problem, item, batch, turns, sharing);
    }

    /// <summary>What a layout takes of that which is to be saved.</summary>
    public double Weigh(Layout layout) => aim == Aim.Time ? costs.Of(layout) : layout.Footprint;

    private DirectLayout Direct(Problem problem, Recipe recipe)
    {
        DirectLayout along = new(problem, recipe, CombStep.Vector);
        return problem.Rank > 1 && new DirectLayout(problem, recipe, CombStep.Row) is var down && Weigh(down) < Weigh(along) ? down : along;
    }

    /// <summary>A single section needs no layout but its own.</summary>
    private Layout OverlapSave(Problem problem, Recipe recipe)
    {
        Layout section = MethodLayouts.Build(ShortKernels.Section(problem, recipe.InstructionSet, recipe.Sections!), recipe.Transform);
        Grid sections = new(Box.InThreeAxes(problem.Output, new Extent(0, 1)), Box.InThreeAxes(recipe.Sections!, 1));
        return sections.Count == 1 ? section : new OverlapSaveLayout(problem, recipe, section, sections, Share(section, sections.Count, null));
    }

    private Sharing Share(Layout piece, long pieces, Batch? batch)
    {
        double cost = costs.Of(piece);
        bool fillsThreads = cost >= maxThreads * costs.Machine.ThreadWork;
        return new(maxThreads, cost > LongPieceCycles || (fillsThreads && (pieces < 4 * maxThreads || batch?.IsInterleaved == true)), IsFrugal: false);
    }
}
