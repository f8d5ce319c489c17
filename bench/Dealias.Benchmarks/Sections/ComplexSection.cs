using System.Numerics;
using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class ComplexSection : Section
{
    public override string Name => "complex";

    public override string Description => "Times the speed of explicit padding on FFTW, for complex data.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        foreach (PaperCase problem in PaperCase.All)
        {
            using Workload<Complex> ours = new(problem.Shape, problem.Shape, Workload.Paper);
            using FftwPeer fftw = new(problem.Padded, isComplex: true);
            fftw.Check(ours);
            double[] times = Turns.Medians(seconds, ours.Run, fftw.Run);
            yield return new Figure(problem.Name, times[1] / times[0], Figure.Time(times[0])) { AtLeast = problem.Shape.Length == 1 ? 1.8 : 3 };
        }
    }
}
