using Dealias.Codelets;
using Dealias.Costs;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Planning;

/// <summary>A problem laid out by a recipe, with its threads and its memory. Nothing has been allocated yet.</summary>
internal sealed class Blueprint
{
    /// <summary>Each thread has a stage for blocks that cannot be used where they lie, and as much again for unwanted outputs.</summary>
    public const int StageBytes = 16 * 1024;

    public Blueprint(Problem problem, Recipe recipe, int maxThreads, Batch? batch = null, Aim aim = Aim.Time)
    {
        Problem = problem;
        ExchangesInputs = ShortKernels.Include(recipe.Method) ? ShortKernels.SignalIsShorter(problem) : batch?.Signals < batch?.Kernels;
        if (ExchangesInputs)
        {
            (problem, batch) = (ShortKernels.Exchanged(problem), batch?.Exchanged());
        }

        Problem transformed = recipe.Sections is { } sections ? ShortKernels.Section(problem, recipe.InstructionSet, sections) : problem;
        var axes = new AxisRecipe[recipe.Axes.Length];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            long count = new AxisCandidates(transformed, recipe.Transform, axis, LastAxis.InLanes).BlockCount(recipe.Axes[axis].FftLength);
            axes[axis] = recipe.Axes[axis] with { BlockCount = count };
        }

        Recipe = recipe.With(axes);
        var costs = CostModel.For(recipe.InstructionSet);
        Composer composer = new(costs, maxThreads, aim);
        Layout item = composer.Item(problem, Recipe);
        Layout = batch is null ? item : composer.Batch(problem, Recipe, item, batch);
        Cost = costs.Of(Layout);
        Threads = costs.Threads(Cost, maxThreads);
        TableBytes = checked(Layout.AllTableScalars * Target.ScalarBytes);
    }

    public Problem Problem { get; }

    public Recipe Recipe { get; }

    public Layout Layout { get; }

    /// <summary>
    /// Whether the layout takes the kernel first and the signal second. Only the second input's spectrum can be used again, so that is the
    /// short one, or the one that more items of a batch share.
    /// </summary>
    public bool ExchangesInputs { get; }

    /// <summary>Whether a call stores spectra in its own scratch.</summary>
    public bool KeepsSpectra => Layout.Flatten().Exists(part => part is RepeatedLayout { Wave: > 0 });

    public VectorTarget Target => new(Recipe.InstructionSet, Problem.IsSingle);

    /// <summary>The estimated cycles of a call on one thread.</summary>
    public double Cost { get; }

    /// <summary>The threads that a call uses.</summary>
    public int Threads { get; private set; }

    public long TableBytes { get; }

    /// <summary>The size of a prepared kernel's spectrum, or 0 if the layout can use none.</summary>
    public long SpectrumBytes => ExchangesInputs ? 0 : checked(Layout.SpectrumScalars * Target.ScalarBytes);

    /// <summary>The scratch of one call, without the stages.</summary>
    public long ScratchScalars => checked(Layout.SharedScalars + (Threads * Layout.WorkerScalars));

    /// <summary>The buffers and tables of one call.</summary>
    public long WorkspaceBytes => checked((ScratchScalars * Target.ScalarBytes) + (Threads * 2L * StageBytes) + TableBytes);

    /// <summary>The same with a number of threads, whether or not they pay.</summary>
    public Blueprint WithThreads(int threads)
    {
        var copy = (Blueprint)MemberwiseClone();
        copy.Threads = threads;
        return copy;
    }
}
