using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;
using Dealias.Requests;

namespace Dealias.Benchmarks.Sections;

internal sealed class ShapesSection : Section
{
    private static readonly double[] _medians = [3.4, 4.4, 5.5];

    public override string Name => "shapes";

    public override string Description => "Times the speed of FFTW on random shapes, in every mode: real doubles, one thread, the default plan.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        double share = PaperCase.Share(Processor.InstructionSets[0]);
        foreach (IGrouping<int, RandomShape> rank in RandomShape.Draw(Seed, 48).GroupBy(shape => shape.Signal.Length))
        {
            List<double> speeds = [];
            foreach (RandomShape shape in rank.OrderBy(shape => shape.Mode))
            {
                using Workload<double> ours = new(shape.Signal, shape.Kernel, shape.Options);
                using FftwPeer fftw = shape.Fftw(ours);
                double[] times = Turns.Medians(seconds, ours.Run, fftw.Run);
                speeds.Add(times[1] / times[0]);
                yield return new Figure($"{shape}", speeds[^1], $"{Figure.Time(times[0])} against {Figure.Time(times[1])}") { AtLeast = share * 1.5 };
            }

            yield return new Figure($"The median in {rank.Key}D", Turns.Median(speeds)) { AtLeast = share * _medians[rank.Key - 1] };
        }
    }
}
