using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class MethodsSection : Section
{
    /// <summary>The paper's four methods, and ours.</summary>
    public static ConvolutionMethod[] Methods { get; } =
        [ConvolutionMethod.Explicit, ConvolutionMethod.ExplicitRcm, ConvolutionMethod.HybridCs, ConvolutionMethod.HybridRcm, ConvolutionMethod.RightAngle];

    public override string Name => "methods";

    public override string Description => "The paper's comparison, in times the speed of explicit padding on FFTW.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        foreach (PaperCase problem in PaperCase.All)
        {
            Workload<double>[] ours =
                [.. Methods.Select(method => new Workload<double>(problem.Shape, problem.Shape, Workload.Paper with { Method = method }))];
            using FftwPeer fftw = new(problem.Padded);
            Array.ForEach(ours, workload => fftw.Check(workload));
            double[] times = Turns.Medians(seconds, [.. ours.Select(workload => (Action)workload.Run), fftw.Run]);
            for (int index = 0; index < ours.Length; index++)
            {
                bool hasTarget = Methods[index] is ConvolutionMethod.HybridCs or ConvolutionMethod.HybridRcm;
                yield return new Figure($"{problem.Name}, {Methods[index]}", times[^1] / times[index], Figure.Time(times[index]))
                {
                    AtLeast = hasTarget ? 0.8 * problem.First * PaperCase.Share(ours[index].Plan.Recipe.InstructionSet) : null,
                };
                ours[index].Dispose();
            }
        }
    }
}
