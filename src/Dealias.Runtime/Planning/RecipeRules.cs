using Dealias.Model;
using static System.FormattableString;

namespace Dealias.Planning;

/// <summary>Which methods and recipes can serve a problem under some constraints, among all the methods there are.</summary>
internal static class RecipeRules
{
    /// <summary>A cap that nothing reaches. It lets a recipe that the planner made at build time take whatever it was planned with.</summary>
    public const long AnyWorkspace = long.MaxValue - 1;

    /// <summary>The workspace that any recipe may take.</summary>
    private const double FreeBytes = 256 << 20;

    /// <summary>Beyond that, each thread may take this many times the size of the padded arrays, as complex values.</summary>
    private const double WorkspaceFactor = 4;

    /// <summary>The problems that stand for one. Only a circular convolution has several.</summary>
    public static Problem[] Forms(Problem problem, Constraints constraints) => constraints.Pair?.CircularForms ?? [problem];

    /// <summary>The name under which tuning tables list a problem.</summary>
    public static string Name(Problem problem, Constraints constraints)
    {
        Problem[] forms = Forms(problem, constraints);
        return forms[forms.Length - 1] + (constraints.Pair?.Batch is { } batch ? $", {batch}" : "");
    }

    /// <summary>Why a method cannot serve a problem, or null if it can.</summary>
    public static string? Fault(Problem problem, ConvolutionMethod method, Constraints constraints) =>
        ShortKernels.Include(method) ? (constraints.Pair is null ? $"{method} is only for the plain convolution of two arrays" : null)
        : MethodRules.Fault(problem, method);

    /// <summary>
    /// Why a recipe cannot serve a problem, or null if it can. A recipe that passes cannot make a solver leave its buffers.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="recipe">The recipe.</param>
    /// <param name="constraints">The constraints.</param>
    /// <param name="form">The form of the problem that the recipe serves.</param>
    public static string? Fault(Problem problem, Recipe recipe, Constraints constraints, out Problem form)
    {
        form = problem;
        string? fault = Fault(problem, recipe.Method, constraints);
        Problem[] forms = fault is null ? Forms(problem, constraints) : [];
        for (int index = forms.Length - 1; index >= 0; index--)
        {
            form = forms[index];
            fault = ShortKernels.Include(recipe.Method) ? ShortKernels.Fault(form, recipe) : MethodRules.Fault(form, recipe);
            if (fault is null)
            {
                break;
            }
        }

        return fault;
    }

    /// <summary>The blueprint of a recipe, or null if it cannot serve the problem or needs too much memory.</summary>
    public static Blueprint? TryLayOut(Problem problem, Recipe recipe, Constraints constraints)
    {
        try
        {
            Blueprint? blueprint = Fault(problem, recipe, constraints, out Problem form) is null
                ? new(form, recipe, constraints.MaxThreads, constraints.Pair?.Batch)
                : null;
            return blueprint?.WorkspaceBytes <= constraints.MaxWorkspaceBytes && Excess(blueprint, constraints) is null ? blueprint : null;
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    /// <summary>
    /// Why a recipe that the planner did not make takes more memory than its problem warrants, or null. A caller's cap overrules this.
    /// </summary>
    public static string? Excess(Blueprint blueprint, Constraints constraints)
    {
        Problem problem = blueprint.Problem;
        double values = problem.Inputs.Length + problem.OutputCount;
        for (int axis = 0; axis < problem.Rank; axis++)
        {
            values *= Math.Max(problem.PaddedLengths[axis], axis == problem.Rank - 1 ? blueprint.Target.Packet : 1);
        }

        double warranted = FreeBytes + (blueprint.Threads * WorkspaceFactor * values * 2 * blueprint.Target.ScalarBytes);
        return constraints.MaxWorkspaceBytes == long.MaxValue && blueprint.WorkspaceBytes > warranted
            ? Invariant($"it takes {blueprint.WorkspaceBytes} bytes, far more than the problem needs; to allow that, set MaxWorkspaceBytes")
            : null;
    }
}
