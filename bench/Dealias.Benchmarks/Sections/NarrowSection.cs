using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;
using Dealias.Codelets;
using Dealias.Requests;

namespace Dealias.Benchmarks.Sections;

internal sealed class NarrowSection : Section
{
    public override string Name => "narrow";

    public override string Description => "Times the speed of FFTW, when Dealias alone is held to narrower vectors than the processor has.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        foreach (InstructionSet set in Processor.InstructionSets[1..].Except([InstructionSet.Scalar]))
        {
            foreach (PaperCase problem in PaperCase.All)
            {
                using Workload<double> ours = Workload.On<double>(set, problem.Shape, Workload.Paper);
                using FftwPeer fftw = new(problem.Padded);
                fftw.Check(ours);
                double[] times = Turns.Medians(seconds, ours.Run, fftw.Run);
                yield return new Figure(
                    $"{problem.Name}, {set}", times[1] / times[0], Figure.Time(times[0]))
                {
                    AtLeast = PaperCase.Share(set) * problem.Tuned,
                };
            }
        }
    }
}
