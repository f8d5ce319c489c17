using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class ExactSection : Section
{
    private const long Prime = 1_000_000_007;

    public override string Name => "exact";

    public override string Description => "The time of an exact or guarded result, over that of the plain one in `double`.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        Random random = new(Seed);
        foreach (int length in (int[])[1 << 15, 1 << 20])
        {
            (long[] a, long[] b, long[] c, long[] d) = (Draw(1 << 16), Draw(1 << 16), Draw(Prime), Draw(Prime));
            double[] values = Workload.Noise<double>(length, seed: 1);
            double[] times = Turns.Medians(
                seconds, () => Convolution.ConvolveExact(a, b), () => Convolution.ConvolveModulo(c, d, Prime), () => Convolution.Convolve(values, values));
            yield return Figure.Ratio($"`ConvolveExact`, {length} values of 16 bits", [times[0], times[2]]);
            yield return Figure.Ratio($"`ConvolveModulo` 10⁹ + 7, {length} values", times[1..]);

            long[] Draw(long end) => [.. Enumerable.Range(0, length).Select(_ => random.NextInt64(end))];
        }

        ConvolutionOptions options = new() { Mode = ConvolutionMode.Same, MaxThreads = 1 };
        using ConvolutionPlan<double> plain = new([1024, 1024], [31, 31], options);
        using ConvolutionPlan<double> guarded = new([1024, 1024], [31, 31], options with { MaxRelativeError = 1e-6 });
        (double[] picture, double[] blur, double[] output) = (Positive(1 << 20), Positive(31 * 31), new double[1 << 20]);
        double[] pair = Turns.Medians(seconds, () => guarded.Convolve(picture, blur, output), () => plain.Convolve(picture, blur, output));
        yield return Figure.Ratio("`MaxRelativeError` 1e-6, a positive 1024×1024 under 31×31", pair) with { AtMost = 1.3 };

        static double[] Positive(int length) => Array.ConvertAll(Workload.Noise<double>(length, seed: 1), value => value + 0.5);
    }
}
