using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class MemorySection : Section
{
    public override string Name => "memory";

    public override string Description => "The workspace, counted in input arrays; and the time under a cap, over the time without.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        foreach (int[] shape in PaperCase.Largest)
        {
            using ConvolutionPlan<double> plan = new(shape, shape, Workload.Paper);
            yield return new Figure(Workload.Name(shape), Arrays(plan), $"explicit padding holds {2 << shape.Length}")
            {
                AtMost = shape.Length == 1 ? 3 : 2.25,
            };
        }

        int[] cube = PaperCase.Largest[^1];
        using Workload<double> free = new(cube, cube, Workload.Paper);
        using Workload<double> capped = new(cube, cube, Workload.Paper with { MaxWorkspaceBytes = (long)(0.75 * sizeof(double) * Workload.Count(cube)) });
        double[] times = Turns.Medians(seconds, capped.Run, free.Run);
        yield return new Figure($"{Workload.Name(cube)}, capped at 0.75", times[0] / times[1], $"it holds {Arrays(capped.Plan):0.00}") { AtMost = 1.5 };
    }

    public static double Arrays(ConvolutionPlan<double> plan) => (double)plan.WorkspaceBytes / sizeof(double) / plan.Request.SignalLength;
}
