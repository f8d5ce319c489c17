using System.Numerics;
using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

/// <summary>
/// The convolution of pseudospectral codes, with an odd number of modes, and with an even one whose Nyquist modes are skipped.
/// </summary>
internal sealed class HermitianSection : Section
{
    private static readonly int[][] _shapes =
    [
        [1023], [16383], [16384], [131071], [127, 127], [255, 255], [256, 256], [1023, 1023], [31, 31, 31], [63, 63, 63], [64, 64, 64],
        [127, 127, 127],
    ];

    public override string Name => "hermitian";

    public override string Description =>
        "Speed-up of a Hermitian convolution of so many modes over explicit 3/2 padding on FFTW, on one thread.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        foreach (int[] shape in _shapes)
        {
            using HermitianConvolutionPlan plan = new(shape, options: new() { MaxThreads = 1 });
            using FftwHermitianPeer peer = new([.. shape.Select(modes => 3 * ((modes + 1) / 2))]);
            Complex[] signal = Workload.Noise<Complex>(plan.OutputLength, seed: 1);
            Complex[] kernel = Workload.Noise<Complex>(plan.OutputLength, seed: 2);
            var output = new Complex[plan.OutputLength];
            plan.Symmetrize(signal);
            plan.Symmetrize(kernel);
            plan.Convolve([signal, kernel], output);
            peer.Check(shape, signal, kernel, output);

            double[] times = Turns.Medians(seconds, () => plan.Convolve([signal, kernel], output), peer.Run);
            yield return new Figure(
                Workload.Name(shape), times[1] / times[0], $"{times[0]:0.0#} µs against {times[1]:0.0#} µs, by {plan.Recipe}")
            {
                AtLeast = shape.Length == 1 ? 1.8 : 3,
            };
        }
    }
}
