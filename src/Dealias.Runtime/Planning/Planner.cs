using Dealias.Codelets;
using static System.FormattableString;

namespace Dealias.Planning;

/// <summary>Chooses a recipe for a problem, without running anything. The same problem and constraints always give the same recipe.</summary>
internal static class Planner
{
    /// <summary>More groups than this save memory, but seldom time.</summary>
    private const int UsualGroups = 4;

    /// <summary>Under a cap on memory, the most groups that the first axis is cut into.</summary>
    private const int MostGroups = 1024;

    /// <exception cref="PlanningException">The constraints cannot be met.</exception>
    public static Blueprint Plan(Problem problem, Constraints constraints)
    {
        try
        {
            return constraints.Recipe is { } recipe ? Follow(problem, recipe, constraints) : Choose(problem, constraints);
        }
        catch (OverflowException)
        {
            throw new PlanningException(constraints.Recipe is null ? "FftLengths" : "Recipe", "The padded arrays would be too large to address.");
        }
    }

    /// <summary>The methods that the constraints leave to choose from.</summary>
    public static ConvolutionMethod[] Methods(Problem problem, ConvolutionMethod method) =>
        method != ConvolutionMethod.Auto ? [method]
        : problem.Domain != Domain.Real ? [ConvolutionMethod.Hybrid]
        : problem.IsCyclic ? [ConvolutionMethod.HybridRcm, ConvolutionMethod.HybridCs]
        : [ConvolutionMethod.RightAngle, ConvolutionMethod.HybridRcm];

    /// <summary>The search among the recipes of a method and an instruction set.</summary>
    public static RecipeSearch Search(Problem problem, Recipe outline, Constraints constraints) =>
        new(problem, outline, constraints.FftLengths, constraints.MaxWorkspaceBytes == long.MaxValue ? UsualGroups : MostGroups);

    private static Blueprint Follow(Problem problem, Recipe recipe, Constraints constraints)
    {
        string? fault = Array.IndexOf(constraints.InstructionSets, recipe.InstructionSet) < 0
            ? $"this processor lacks {Names.Of(recipe.InstructionSet)}"
            : MethodRules.Fault(problem, recipe);
        return fault is null
            ? FirstThatFits(problem, [new Ranked<Recipe>(recipe, 0)], constraints)
            : throw new PlanningException("Recipe", $"The recipe '{recipe}' cannot serve the problem: {fault}.");
    }

    private static Blueprint Choose(Problem problem, Constraints constraints)
    {
        if (MethodRules.Fault(problem, constraints.Method) is { } fault)
        {
            throw new PlanningException("Method", $"The method cannot serve the problem: {fault}.");
        }

        if (constraints.FftLengths is null && LookUp(problem, constraints) is { } tuned)
        {
            Blueprint blueprint = new(problem, tuned, constraints.MaxThreads);
            if (blueprint.WorkspaceBytes <= constraints.MaxWorkspaceBytes)
            {
                return blueprint;
            }
        }

        return Estimate(problem, constraints);
    }

    private static Recipe? LookUp(Problem problem, Constraints constraints) =>
        constraints.Table?.Find(problem, constraints.Method, constraints.InstructionSets[0])
            ?? TuningEntries.Shipped.Find(problem, constraints.Method, constraints.InstructionSets[0]);

    /// <summary>The cost model's choice.</summary>
    public static Blueprint Estimate(Problem problem, Constraints constraints)
    {
        // Narrower vectors have smaller tiles, so they serve lengths that the widest cannot.
        foreach (InstructionSet set in constraints.InstructionSets)
        {
            List<Ranked<Recipe>> ranking = [];
            foreach (ConvolutionMethod method in Methods(problem, constraints.Method))
            {
                foreach ((Recipe recipe, double cost) in Search(problem, new Recipe(method, set, []), constraints).Recipes())
                {
                    Ranked<Recipe>.Insert(ranking, recipe, cost);
                }
            }

            if (ranking.Count > 0)
            {
                return FirstThatFits(problem, ranking, constraints);
            }
        }

        throw NoRecipe(problem, constraints);
    }

    private static Blueprint FirstThatFits(Problem problem, List<Ranked<Recipe>> ranking, Constraints constraints)
    {
        long least = long.MaxValue;
        for (int threads = constraints.MaxThreads; threads > 0; threads /= 2)
        {
            foreach ((Recipe recipe, _) in ranking)
            {
                Blueprint blueprint = new(problem, recipe, threads);
                if (blueprint.WorkspaceBytes <= constraints.MaxWorkspaceBytes)
                {
                    return blueprint;
                }

                least = Math.Min(least, blueprint.WorkspaceBytes);
            }
        }

        throw new PlanningException(
            "MaxWorkspaceBytes",
            Invariant($"MaxWorkspaceBytes is {constraints.MaxWorkspaceBytes}, but the least that would do is {least}."));
    }

    /// <summary>Scalar code serves every smooth m, so only explicit padding and exact lengths are left to fail.</summary>
    private static PlanningException NoRecipe(Problem problem, Constraints constraints)
    {
        for (int axis = 0; axis < problem.Rank && !problem.IsCyclic; axis++)
        {
            long least = Integers.NextSmooth(Integers.CeilingDivide(problem.PaddedLengths[axis], MethodRules.Packing(constraints.Method, axis, problem.Rank)));
            if (constraints.FftLengths?[axis] < least)
            {
                return new PlanningException(
                    "FftLengths",
                    Invariant($"FftLengths has {constraints.FftLengths[axis]}, but {constraints.Method} takes one FFT of the whole padded length: the nearest m that would do is {least}."));
            }
        }

        return new PlanningException(
            constraints.FftLengths is null ? "Method" : "FftLengths",
            $"{constraints.Method} cannot transform exactly {string.Join("x", problem.PaddedLengths)} values"
                + (constraints.FftLengths is null ? "." : $" with FFT lengths of {string.Join("x", constraints.FftLengths)}, which must divide them."));
    }
}

/// <summary>An option that cannot be met. The runtime turns it into an argument exception.</summary>
internal sealed class PlanningException(string option, string message) : Exception(message)
{
    /// <summary>The member of the options that is at fault.</summary>
    public string Option { get; } = option;
}
