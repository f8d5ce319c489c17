using Dealias.Costs;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.Layers;

/// <summary>A layer's transform, with its threads. Nothing has been allocated yet.</summary>
/// <param name="Transform">The convolution of one input channel with one kernel.</param>
/// <param name="Inputs">C.</param>
/// <param name="Outputs">O.</param>
internal sealed record LayerBlueprint(Blueprint Transform, int Inputs, int Outputs)
{
    /// <summary>The threads that a call uses.</summary>
    public int Threads { get; init; } = 1;

    /// <summary>The size of all the kernels' spectra.</summary>
    public long SpectrumBytes => checked((long)Inputs * Outputs * Transform.Layout.SpectrumScalars * Transform.Target.ScalarBytes);

    /// <summary>The estimated cycles of a call on one thread. A convolution has three transforms.</summary>
    private double Cost => (((double)Inputs + Outputs) * Transform.Cost / 3) + (Costs.Machine.SpectrumByte * SpectrumBytes);

    private CostModel Costs => CostModel.For(Transform.Recipe.InstructionSet);

    /// <exception cref="ArgumentException">The constraints cannot be met.</exception>
    public static LayerBlueprint Plan(LayerRequest request, Constraints constraints)
    {
        Problem problem = request.Channel.Problem;
        LayerBlueprint best = new(OptionChecks.Plan(problem, constraints), request.SignalShape[0], request.OutputShape[0]);
        if (constraints.Recipe is null)
        {
            RecipeSearch search = Planner.Search(problem, best.Transform.Recipe, constraints);
            best = search.LastAxisKinds.Select(search.Axes).Where(axes => axes[0].Count > 0)
                .Select(axes => best.Refined(axes, constraints.MaxThreads)).Prepend(best).MinBy(layer => layer.Cost)!;
        }

        return best with { Threads = best.Costs.Threads(best.Cost, constraints.MaxThreads) };
    }

    /// <summary>
    /// The planner pads further wherever that makes a transform cheaper, but a layer pays for each value of the spectrum O·C times. So
    /// each axis in turn takes the recipe that makes the whole layer cheapest.
    /// </summary>
    private LayerBlueprint Refined(List<Ranked<AxisRecipe>>[] rankings, int maxThreads)
    {
        AxisRecipe[] axes = Array.ConvertAll(rankings, ranking => ranking[0].Choice);
        for (int axis = axes.Length - 1; axis >= 0; axis--)
        {
            axes[axis] = rankings[axis].MinBy(ranked => With([.. axes[..axis], ranked.Choice, .. axes[(axis + 1)..]]).Cost)!.Choice;
        }

        return With(axes);

        LayerBlueprint With(AxisRecipe[] chosen) =>
            this with { Transform = new Blueprint(Transform.Problem, Transform.Recipe.With(chosen), maxThreads) };
    }
}
