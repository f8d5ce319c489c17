using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;
using Dealias.Engine;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.Benchmarks.Sections;

internal sealed class MethodsSection : Section
{
    /// <summary>The paper's four methods, and ours.</summary>
    public static ConvolutionMethod[] Methods { get; } =
        [ConvolutionMethod.Explicit, ConvolutionMethod.ExplicitRcm, ConvolutionMethod.HybridCs, ConvolutionMethod.HybridRcm, ConvolutionMethod.RightAngle];

    public override string Name => "methods";

    public override string Description => "The paper's comparison, in times the speed of explicit padding on FFTW; and HybridCs with its real residues packed.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        foreach (PaperCase problem in PaperCase.All)
        {
            Workload<double>[] ours =
                [.. Methods.Select(method => new Workload<double>(problem.Shape, problem.Shape, Workload.Paper with { Method = method }))];
            ours = [.. ours, Packed(ours[Array.IndexOf(Methods, ConvolutionMethod.HybridCs)].Plan)];
            using FftwPeer fftw = new(problem.Padded);
            Array.ForEach(ours, workload => fftw.Check(workload));
            double[] times = Turns.Medians(seconds, [.. ours.Select(workload => (Action)workload.Run), fftw.Run]);
            for (int index = 0; index < ours.Length; index++)
            {
                Recipe recipe = ours[index].Plan.Recipe;
                bool hasTarget = recipe is { Method: ConvolutionMethod.HybridCs or ConvolutionMethod.HybridRcm, PacksRealResidues: false };
                yield return new Figure(
                    $"{problem.Name}, {recipe.Method}{(recipe.PacksRealResidues ? " packed" : "")}", times[^1] / times[index], Figure.Time(times[index]))
                {
                    AtLeast = hasTarget ? 0.8 * problem.First * PaperCase.Share(recipe.InstructionSet) : null,
                };
                ours[index].Dispose();
            }
        }
    }

    /// <summary>The packed variant of a plan's own recipe, or where that cannot be packed, of the next that the model ranks.</summary>
    private static Workload<double> Packed(ConvolutionPlan<double> plan)
    {
        Request request = plan.Request;
        Blueprint blueprint = Planner.Search(request.Problem, plan.Recipe, request.Constraints).Recipes().Select(ranked => ranked.Choice).Prepend(plan.Recipe)
            .Select(recipe => new Recipe(recipe.Method, recipe.InstructionSet, recipe.Axes) { PacksRealResidues = true })
            .Select(recipe => RecipeRules.TryLayOut(request.Problem, recipe, request.Constraints)).First(packed => packed is not null)!;
        return new(new ConvolutionPlan<double>(new Runner(request, Pipeline.Create(blueprint))));
    }
}
