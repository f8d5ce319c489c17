using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class AwkwardSection : Section
{
    public override string Name => "awkward";

    public override string Description => "The cost per N log N, over that of the nearest power of two.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        foreach ((int[] shape, int[] nearest) in PaperCase.Awkward)
        {
            using Workload<double> awkward = new(shape, shape, Workload.Paper);
            using Workload<double> round = new(nearest, nearest, Workload.Paper);
            double[] times = Turns.Medians(seconds, awkward.Run, round.Run);
            double ratio = times[0] / Workload.NLogN(shape) / (times[1] / Workload.NLogN(nearest));
            yield return new Figure(
                Workload.Name(shape), ratio, $"{Figure.Time(times[0])}; {Workload.Name(nearest)} takes {Figure.Time(times[1])}")
            {
                AtMost = 1.35,
            };
        }
    }
}
