using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class FloatSection : Section
{
    public override string Name => "float";

    public override string Description => "The speed of float, over that of double.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        foreach (PaperCase problem in PaperCase.All)
        {
            using Workload<float> single = new(problem.Shape, problem.Shape, Workload.Paper);
            using Workload<double> wide = new(problem.Shape, problem.Shape, Workload.Paper);
            double[] times = Turns.Medians(seconds, single.Run, wide.Run);
            yield return new Figure(problem.Name, times[1] / times[0], Figure.Time(times[0]))
            {
                AtLeast = Workload.Count(problem.Shape) >= 1 << 14 ? 1.7 : null,
            };
        }
    }
}
