using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class ChoicesSection : Section
{
    public override string Name => "choices";

    public override string Description => "The default plan's time over that of the best recipe that the tuner finds, on random shapes that are in no table.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        List<double> ratios = [];
        foreach (RandomShape shape in RandomShape.Draw(Seed, 40))
        {
            TuningTable table = ConvolutionTuner.Tune<double>(shape.Signal, shape.Kernel, TimeSpan.FromSeconds(3 * seconds), shape.Options);
            using Workload<double> work = new(shape.Signal, shape.Kernel, shape.Options);
            using ConvolutionPlan<double> tuned = new(shape.Signal, shape.Kernel, shape.Options with { TuningTable = table });
            double[] times = Turns.Medians(seconds / 2, work.Run, () => work.RunWith(tuned));
            ratios.Add(times[0] / times[1]);
            yield return new Figure($"{shape}", ratios[^1], $"{Figure.Time(times[0])} by {work.Plan.Recipe}, against {tuned.Recipe}");
        }

        yield return new Figure("Median", Turns.Median(ratios)) { AtMost = 1.1 };
        yield return new Figure("Worst", ratios.Max()) { AtMost = 1.25 };
    }
}
