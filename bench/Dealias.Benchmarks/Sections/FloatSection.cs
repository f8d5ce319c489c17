using System.Numerics;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class FloatSection : Section
{
    public override string Name => "float";

    public override string Description => "The speed of float over that of double, and of ComplexSingle over that of Complex.";

    public override IEnumerable<Figure> Measure(double seconds) =>
        Compare<float, double>("", seconds).Concat(Compare<ComplexSingle, Complex>("complex ", seconds));

    private static IEnumerable<Figure> Compare<TSingle, TDouble>(string kind, double seconds)
        where TSingle : unmanaged
        where TDouble : unmanaged
    {
        foreach (PaperCase problem in PaperCase.All)
        {
            using Workload<TSingle> single = new(problem.Shape, problem.Shape, Workload.Paper);
            using Workload<TDouble> wide = new(problem.Shape, problem.Shape, Workload.Paper);
            double[] times = Turns.Medians(seconds, single.Run, wide.Run);
            yield return new Figure(kind + problem.Name, times[1] / times[0], Figure.Time(times[0]))
            {
                AtLeast = Workload.Count(problem.Shape) >= 1 << 14 ? 1.7 : null,
            };
        }
    }
}
