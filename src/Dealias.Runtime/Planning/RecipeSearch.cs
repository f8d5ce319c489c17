using Dealias.Codelets;
using Dealias.Costs;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Planning;

/// <summary>Ranks the recipes of one method on one instruction set by the cost model, an axis at a time from the inside out.</summary>
/// <param name="problem">The problem.</param>
/// <param name="outline">The method and the instruction set. Its axes are not read.</param>
/// <param name="fftLengths">m for each axis, or null to choose.</param>
/// <param name="mostGroups">The most groups to try on the first axis.</param>
/// <param name="aim">What counts as the cost.</param>
internal sealed class RecipeSearch(Problem problem, Recipe outline, long[]? fftLengths, long mostGroups, Aim aim)
{
    private readonly CostModel _costs = CostModel.For(outline.InstructionSet);

    /// <summary>The kinds of last axis that can serve: tiled, in the lanes, or both.</summary>
    public LastAxis[] LastAxisKinds =>
        outline.InstructionSet == InstructionSet.Scalar ? [LastAxis.InLanes] : problem.Rank == 1 ? [LastAxis.Tiled] : [LastAxis.InLanes, LastAxis.Tiled];

    /// <summary>Recipes that differ in their first axis, and have the cheapest inner axes; cheapest first.</summary>
    public List<Ranked<Recipe>> Recipes()
    {
        List<Ranked<Recipe>> recipes = [];
        foreach (LastAxis kind in LastAxisKinds)
        {
            List<Ranked<AxisRecipe>>[] axes = Axes(kind);
            foreach ((AxisRecipe first, double cost) in axes[0])
            {
                AxisRecipe[] chosen = Array.ConvertAll(axes, ranking => ranking[0].Choice);
                chosen[0] = first;
                Ranked<Recipe>.Insert(recipes, outline.With(chosen), cost);
            }
        }

        return recipes;
    }

    /// <summary>For each axis its recipes, cheapest first, given the cheapest inside it. If some axis has none, so has the first.</summary>
    public List<Ranked<AxisRecipe>>[] Axes(LastAxis kind)
    {
        var rankings = new List<Ranked<AxisRecipe>>[problem.Rank];
        Operands operands = Operands.Of(problem, outline, kind);
        Layout? inner = null;
        double innerCost = 0;
        for (int axis = problem.Rank - 1; axis >= 0; axis--)
        {
            rankings[axis] = [];
            if (inner is null && axis < problem.Rank - 1)
            {
                continue;
            }

            AxisCandidates candidates = new(problem, outline, axis, kind);
            Layout? best = null;
            foreach (AxisRecipe candidate in fftLengths is null ? candidates.Free(axis == 0 ? mostGroups : 3) : candidates.WithFftLength(fftLengths[axis]))
            {
                AxisLayout layout = new(MethodLayouts.Task(problem, outline.Method, operands, axis, candidate), inner);
                Layout wrapped = MethodLayouts.Wrap(problem, outline, layout);
                double cost = aim == Aim.Memory ? wrapped.Footprint
                    : (wrapped == layout ? _costs.Of(layout, innerCost) : _costs.Of(wrapped)) * (axis == 0 ? _costs.MemoryAversion(layout) : 1);
                AxisRecipe choice = axis == 0 && _costs.ShouldStream(layout) ? candidate with { IsStreamed = true } : candidate;
                best = Ranked<AxisRecipe>.Insert(rankings[axis], choice, cost) == 0 ? wrapped : best;
            }

            (inner, innerCost) = (best, best is null ? 0 : rankings[axis][0].Cost);
        }

        return rankings;
    }
}

/// <summary>A choice, and its estimated cost.</summary>
internal sealed record Ranked<T>(T Choice, double Cost)
{
    /// <summary>Inserts a choice after all that cost no more, so that ties always fall alike, and returns its place.</summary>
    public static int Insert(List<Ranked<T>> ranking, T choice, double cost)
    {
        int place = ranking.Count;
        while (place > 0 && ranking[place - 1].Cost > cost)
        {
            place--;
        }

        ranking.Insert(place, new Ranked<T>(choice, cost));
        return place;
    }
}
