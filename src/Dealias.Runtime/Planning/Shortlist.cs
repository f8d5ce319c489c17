using Dealias.Model;
using static System.FormattableString;

namespace Dealias.Planning;

/// <summary>Keeps the quickest of the blueprints that fit the cap on memory.</summary>
internal sealed class Shortlist(Constraints constraints)
{
    private long _leastBytes = long.MaxValue;

    public Blueprint? Best { get; private set; }

    /// <summary>What to throw if nothing fits, or null if nothing has been too large.</summary>
    public PlanningException? Shortage => _leastBytes == long.MaxValue ? null : new PlanningException(
        "MaxWorkspaceBytes",
        Invariant($"MaxWorkspaceBytes is {constraints.MaxWorkspaceBytes}, but the least that would do is {_leastBytes}."));

    /// <summary>Weighs the first recipe of a ranking that fits, on as many threads as do.</summary>
    public void Offer(Problem problem, List<Ranked<Recipe>> ranking)
    {
        Blueprint? blueprint = FirstThatFits(problem, ranking, Aim.Time) ?? FirstThatFits(problem, ranking, Aim.Memory);
        if (blueprint is not null && (Best is null || blueprint.Cost < Best.Cost))
        {
            Best = blueprint;
        }
    }

    private Blueprint? FirstThatFits(Problem problem, List<Ranked<Recipe>> ranking, Aim aim)
    {
        for (int threads = constraints.MaxThreads; threads > 0; threads /= 2)
        {
            foreach ((Recipe recipe, _) in ranking)
            {
                Blueprint blueprint = new(problem, recipe, threads, constraints.Pair?.Batch, aim);
                if (blueprint.WorkspaceBytes <= constraints.MaxWorkspaceBytes)
                {
                    return blueprint;
                }

                _leastBytes = Math.Min(_leastBytes, blueprint.WorkspaceBytes);
            }
        }

        return null;
    }
}
