using System.Numerics;
using System.Numerics.Tensors;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Everyday;

public class RelativeErrorTests
{
    [Fact]
    public void TheTailsOfABinomialDistributionAreRight()
    {
        double[] result = Convolution.Convolve(Binomial(1000), Binomial(1000), new ConvolutionOptions { MaxRelativeError = 1e-9 });
        Assert.All(result.Zip(Binomial(2000)), pair => Assert.InRange(pair.First, 0, double.MaxValue));
        Assert.All(result.Zip(Binomial(2000)).Where(pair => pair.Second > 1e-290), pair => Assert.Equal(1, pair.First / pair.Second, 1e-9));

        static double[] Binomial(int n)
        {
            BigInteger ways = 1;
            return [.. Enumerable.Range(0, n + 1).Select(k =>
            {
                int shift = (int)Math.Max(0, (ways = k == 0 ? 1 : ways * (n - k + 1) / k).GetBitLength() - 64);
                return Math.ScaleB((double)(ways >> shift), shift - n);
            })];
        }
    }

    [Fact]
    public void ANoDataMarkerSpoilsNothingOutOfItsReach()
    {
        float[] picture = [.. Enumerable.Repeat(1f, 64 * 64)], side = [.. Enumerable.Repeat(1f / 15, 15)];
        picture[(20 * 64) + 30] = float.MinValue;
        using ConvolutionPlan<float> plan = new([64, 64], [15, 15], new() { Mode = ConvolutionMode.Valid, MaxRelativeError = 1e-4 });
        float[] mean = [.. Enumerable.Repeat(1f / 225, 225)];
        using PreparedKernel<float> whole = plan.Prepare(mean), separable = plan.PrepareSeparable([side, side]);
        Action<float[]>[] calls =
        [
            output => plan.Convolve(picture, mean, output), output => whole.Correlate(picture, output), output => separable.Convolve(picture, output),
            output => whole.Convolve(new ReadOnlyTensorSpan<float>(picture, [64, 64]), new TensorSpan<float>(output, [50, 50])),
        ];
        Assert.All(calls, call =>
        {
            float[] output = new float[50 * 50];
            call(output);
            Assert.All(output, (value, at) =>
                Assert.Equal(1, at / 50 is >= 6 and <= 20 && at % 50 is >= 16 and <= 30 ? value / (float.MinValue / 225) : value, 1e-4));
        });
    }

    /// <summary>A faint stretch of the signal leaves few outputs to be summed one by one, or so many that all are.</summary>
    [Fact]
    public void EveryOutputIsWithinItsBoundInEveryModeAndType()
    {
        Random random = new(1);
        Action<Random>[] checks = [Check<double>, Check<Complex>, Check<float>, Check<ComplexSingle>];
        for (int trial = 0; trial < 120; trial++)
        {
            checks[trial % 4](random);
        }
    }

    [Fact]
    public void AToleranceThatCannotBeMetIsRefused()
    {
        Assert.All([1e-6, 0, -1, 1, double.NaN], tolerance => Refused(() => new ConvolutionPlan<float>([9], [9], new() { MaxRelativeError = tolerance })));
        Refused(() => new ConvolutionPlan<Complex>([9], [9], new() { MaxRelativeError = 1e-15 }));
        ConvolutionOptions options = new() { MaxRelativeError = 1e-3 };
        Refused(() => new GeneralConvolutionPlan<double>([9], options: options));
        Refused(() => new MultipleConvolutionPlan<double>([[9], [9]], options));
        Refused(() => new ConvolutionLayer<double>([1, 9], [1, 1, 2], [1, 2], options));

        static void Refused(Func<IDisposable> make) =>
            Assert.Contains("MaxRelativeError is", Assert.Throws<ArgumentException>("options", make).Message, StringComparison.Ordinal);
    }

    private static void Check<T>(Random random)
        where T : unmanaged
    {
        (int[] signalShape, int[] kernelShape, int[] axes) = random.Next(4) switch
        {
            0 => ((int[])[random.Next(3000, 5000)], (int[])[random.Next(26, 50)], (int[])null),
            1 => ([random.Next(300, 400), 12], [6, 5], null),
            2 => ([300, 4, 5], [3, 3, 3], null),
            _ => ([random.Next(2000, 3000), 2], [30, 1], [0]),
        };
        var mode = (ConvolutionMode)random.Next(5);
        ConvolutionOptions options = new() { Mode = mode, Axes = axes, Boundary = mode == ConvolutionMode.Circular ? 0 : (ConvolutionBoundary)random.Next(5) };
        (T[] signal, T[] kernel) = (Values.Random<T>(Values.Count(signalShape), random), Values.Random<T>(Values.Count(kernelShape), random));
        (int start, int faint) = (random.Next(signal.Length / 2), signal.Length / (random.Next(4) == 0 ? 3 : 45));
        Values.Scaled(signal[start..(start + faint)], -70).CopyTo(signal, start);
        (double tolerance, bool correlates) = (Values.IsSingle<T>() ? 0.5 : 1e-8, random.Next(2) == 0);
        T[] actual = Run(signal, kernel, options with { MaxRelativeError = tolerance });
        options = options with { Method = ConvolutionMethod.Direct };
        Complex[] expected = Run(Values.Widen(signal), Values.Widen(kernel), options);
        double[] scales = Run(Array.ConvertAll(Values.Widen(signal), Complex.Abs), Array.ConvertAll(Values.Widen(kernel), Complex.Abs), options);
        Assert.All(actual, (value, at) => Assert.InRange(Complex.Abs(Values.Widen(value) - expected[at]), 0, tolerance * scales[at]));

        TValue[] Run<TValue>(TValue[] f, TValue[] g, ConvolutionOptions how)
            where TValue : unmanaged
        {
            using ConvolutionPlan<TValue> plan = new(signalShape, kernelShape, how);
            TValue[] output = plan.OutputLength == f.Length ? f = [.. f] : new TValue[plan.OutputLength];
            (correlates ? (Action<ReadOnlySpan<TValue>, ReadOnlySpan<TValue>, Span<TValue>>)plan.Correlate : plan.Convolve)(f, g, output);
            return output;
        }
    }
}
