using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class PaperSection : Section
{
    public override string Name => "paper";

    public override string Description => "Times the speed of explicit padding on FFTW: real doubles, one thread, the default plan.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        foreach (PaperCase problem in PaperCase.All)
        {
            using Workload<double> ours = new(problem.Shape, problem.Shape, Workload.Paper);
            using FftwPeer fftw = new(problem.Padded);
            fftw.Check(ours);
            double[] times = Turns.Medians(seconds, ours.Run, fftw.Run);
            double share = PaperCase.Share(ours.Plan.Recipe.InstructionSet);
            string detail = $"{Figure.Time(times[0])} against {Figure.Time(times[1])}; the first target is {share * problem.First:0.0#}";
            yield return new Figure(problem.Name, times[1] / times[0], detail) { AtLeast = share * problem.Tuned };
        }
    }
}
