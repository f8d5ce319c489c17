using Dealias.Codelets;
using Dealias.Costs;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
using static System.FormattableString;

namespace Dealias.Mpi;

/// <summary>Has the ranks agree on one recipe: rank 0 proposes, among the instruction sets that all of them have.</summary>
internal static class DistributedPlanner
{
    /// <summary>The recipe for one process is kept unless it leaves the ranks more idle than this.</summary>
    private const double TolerableIdleness = 0.1;

    public static DistributedLayout Plan(DistributedRequest request, Channel channel)
    {
        (string own, Constraints constraints) = (request.ToString(), request.Constraints);
        string first = channel.BroadcastText(own, 0);
        channel.Agree(own == first ? null : new ArgumentException(
            Invariant($"Rank {channel.Rank} plans '{own}', but rank 0 plans '{first}': the shapes and options should be the same.")));

        InstructionSet[] shared = [.. Enum.GetValues<InstructionSet>()
            .Where(set => channel.Minimum(constraints.InstructionSets.Contains(set) ? 1 : 0) == 1).OrderDescending()];
        bool isCapped = channel.Minimum(constraints.MaxWorkspaceBytes == long.MaxValue ? 1 : 0) == 0;
        Place place = new(channel.Rank, channel.Size, constraints.MaxThreads, -channel.Minimum(-constraints.MaxThreads))
        {
            MessageBytes = Math.Min(isCapped ? Place.ShortMessage : Place.LongMessage, channel.MessageBytes),
        };
        InstructionSet? onRequest = channel.Minimum(constraints.CanRun(InstructionSet.Avx512) ? 1 : 0) == 1 ? InstructionSet.Avx512 : null;
        Constraints common = constraints with { InstructionSets = shared, OnRequest = onRequest, MaxWorkspaceBytes = long.MaxValue };
        Recipe[] proposals = channel.Together(() => channel.Rank == 0 ? Proposals(request, common, place, isCapped) : []);

        // Slabs and caps differ between the ranks, so each tries a proposal for itself.
        long least = long.MaxValue;
        for (int index = 0, count = channel.Broadcast(proposals.Length, 0); index < count; index++)
        {
            string text = channel.BroadcastText(channel.Rank == 0 ? proposals[index].ToString() : "", 0);
            DistributedLayout layout = channel.Together(() =>
                new DistributedLayout(
                    request, OptionChecks.Plan(request.Problem, common with { Recipe = Recipe.Parse(text) }).Recipe, place));
            if (channel.Minimum(layout.WorkspaceBytes <= constraints.MaxWorkspaceBytes ? 1 : 0) == 1)
            {
                return layout;
            }

            least = Math.Min(least, Most(layout.WorkspaceBytes, channel));
        }

        throw OptionChecks.Refusal(Invariant($"MaxWorkspaceBytes is too small on some rank: the least that would do on all is {least}."));
    }

    /// <summary>The recipes to try, quickest first. Under a cap, each needs less memory than those before it.</summary>
    public static Recipe[] Proposals(DistributedRequest request, Constraints constraints, Place place, bool isCapped)
    {
        Recipe serial = OptionChecks.Plan(request.Problem, constraints).Recipe;
        if (constraints.Recipe is not null)
        {
            return [serial];
        }

        // The last rank's slabs are never empty, and have as many runs as any.
        place = place with { Rank = place.Ranks - 1 };
        DistributedLayout usual = new(request, serial, place);
        List<DistributedLayout> layouts = usual.Idleness <= TolerableIdleness ? [usual] : [];
        if (isCapped || layouts.Count == 0)
        {
            Constraints bounds = isCapped ? constraints with { MaxWorkspaceBytes = 0 } : constraints;
            layouts.AddRange(Planner.Search(request.Problem, serial, bounds).Recipes()
                .Select(ranked => (Layout: new DistributedLayout(request, ranked.Choice, place), ranked.Cost))
                .OrderBy(ranked => ranked.Cost * (1 + ranked.Layout.Idleness))
                .Select(ranked => ranked.Layout)
                .Append(usual));
        }

        List<Recipe> proposals = [];
        long least = long.MaxValue;
        foreach (DistributedLayout layout in layouts.Where(layout => layout.WorkspaceBytes < least))
        {
            (least, AxisRecipe[] axes) = (layout.WorkspaceBytes, new Blueprint(request.Problem, layout.Recipe, 1).Recipe.Axes);

            // It is a rank's buffers that must fit the last cache, beside those of a neighbour on the same chip.
            bool isStreamed = CostModel.For(serial.InstructionSet).ShouldStream(layout.Axis, sharers: Math.Min(place.Ranks, 2));
            proposals.Add(layout.Recipe.With([axes[0] with { IsStreamed = isStreamed }, .. axes[1..]]));
        }

        return [.. proposals];
    }

    /// <summary>The greatest of the ranks' values, which are not negative, 31 bits at a time.</summary>
    private static long Most(long value, Channel channel)
    {
        long high = -channel.Minimum(-(int)(value >> 31));
        return (high << 31) - channel.Minimum(value >> 31 == high ? -(int)(value & int.MaxValue) : 0);
    }
}
