using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Planning;

/// <summary>A problem laid out by a recipe, with its threads and its memory. Nothing has been allocated yet.</summary>
internal sealed class Blueprint
{
    /// <summary>Each thread has a stage for blocks that cannot be used where they lie, and as much again for unwanted outputs.</summary>
    public const int StageBytes = 16 * 1024;

    /// <summary>A thread pays for waking it, and for the data that crosses between cores, once it has about this many cycles of work.</summary>
    private const double CyclesPerThread = 400e3;

    public Blueprint(Problem problem, Recipe recipe, int maxThreads)
    {
        Problem = problem;
        var axes = new AxisRecipe[recipe.Axes.Length];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            long blocks = new AxisCandidates(problem, recipe, axis, tiled: false).BlockCount(recipe.Axes[axis].FftLength);
            axes[axis] = recipe.Axes[axis] with { BlockCount = blocks };
        }

        Recipe = recipe.With(axes);
        Layout = MethodLayouts.Build(problem, Recipe);
        Cost = CostModel.Of(Layout);
        Threads = (int)Math.Max(1, Math.Min(maxThreads, Cost / CyclesPerThread));
        foreach (Layout part in Layout.Flatten())
        {
            TableBytes += checked(part.TableScalars * Target.ScalarBytes);
        }
    }

    public Problem Problem { get; }

    public Recipe Recipe { get; }

    public Layout Layout { get; }

    public VectorTarget Target => new(Recipe.InstructionSet, Problem.IsSingle);

    /// <summary>The estimated cycles of a call on one thread.</summary>
    public double Cost { get; }

    /// <summary>The threads that a call uses.</summary>
    public int Threads { get; private set; }

    public long TableBytes { get; }

    /// <summary>The size of a prepared kernel's spectrum.</summary>
    public long SpectrumBytes => checked(Layout.SpectrumScalars * Target.ScalarBytes);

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
