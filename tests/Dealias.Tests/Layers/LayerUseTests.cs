using System.Numerics;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Layers;

/// <summary>What a layer promises besides its result.</summary>
public sealed class LayerUseTests
{
    private readonly LayerCase<float> _problem = new(new Case([30, 30], [3, 3], ConvolutionMode.Same), inputs: 4, outputs: 4);

    [Theory]
    [InlineData(0f)]
    [InlineData(float.NaN)]
    public void AWarmCallAllocatesNothingAndMayBeInPlace(float sample)
    {
        _problem.Signal[100] = sample;
        using ConvolutionLayer<float> layer = _problem.Layer();
        (float[] expected, float[] samples) = (_problem.Run(layer), [.. _problem.Signal]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        layer.Convolve(samples, samples);
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
        Assert.True(Values.SameBits<float>(expected, samples));
    }

    [Fact]
    public void TheKernelsAreCopied()
    {
        using ConvolutionLayer<float> layer = _problem.Layer();
        float[] kernels = [.. _problem.Kernels];
        Array.Clear(_problem.Kernels);
        _problem.Run(layer);
        kernels.CopyTo(_problem.Kernels, 0);
        _problem.Check(layer);
    }

    [Fact]
    public async Task ManyThreadsMayCallWhileOneDisposes()
    {
        using ConvolutionLayer<float> serial = _problem.Layer();
        using ConvolutionLayer<float> shared = _problem.Layer(threads: 2);
        float[] expected = _problem.Run(serial);
        int calls = 0;
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => Task.Factory.StartNew(
            () => Assert.Throws<ObjectDisposedException>(CallUntilDisposed),
            default,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default)));

        void CallUntilDisposed()
        {
            while (Values.SameBits<float>(expected, _problem.Run(shared)))
            {
                if (Interlocked.Increment(ref calls) == 200)
                {
                    shared.Dispose();
                }
            }
        }
    }

    [Fact]
    public void AnOptionThatIsNotHonouredIsRefusedByName()
    {
        using ConvolutionPlan<double> packed = new([8], [3], new() { Method = ConvolutionMethod.HybridRcm });
        Refuses("Recipe is", new() { Recipe = packed.Recipe });
        Refuses("MaxWorkspaceBytes is set", new() { MaxWorkspaceBytes = 1 << 30 });
        ConvolutionMethod[] honoured = [ConvolutionMethod.Auto, ConvolutionMethod.RightAngle];
        foreach (ConvolutionMethod method in Enum.GetValues<ConvolutionMethod>().Except(honoured))
        {
            Refuses($"Method is {method}", new() { Method = method });
        }

        Assert.Contains("should be Hybrid", Assert.Throws<ArgumentException>(
            "options", () => new ConvolutionLayer<Complex>(
                [1, 8], [1, 1, 1], [1], new() { Method = ConvolutionMethod.RightAngle })).Message);

        static void Refuses(string words, ConvolutionOptions options) => Assert.Contains(
            words, Assert.Throws<ArgumentException>(nameof(options),
                () => new ConvolutionLayer<double>([1, 8], [1, 1, 3], [1, 2, 3], options)).Message);
    }

    [Theory]
    [InlineData(new[] { 8 }, new[] { 1, 8 }, "signalShape")]
    [InlineData(new[] { 1, 2, 2, 2, 2 }, new[] { 1, 1, 1, 1, 1, 2 }, "signalShape")]
    [InlineData(new[] { 0, 8 }, new[] { 1, 1, 2 }, "signalShape")]
    [InlineData(new[] { 2, 8 }, new[] { 2, 1, 1 }, "kernelShape")]
    [InlineData(new[] { 2, 8 }, new[] { 1, 2 }, "kernelShape")]
    [InlineData(new[] { 1, 1 << 30 }, new[] { 2, 1, 1 }, "kernelShape")]
    [InlineData(new[] { 1, 8 }, new[] { 1, 1, 3 }, "kernels")]
    public void ShapesThatDoNotGoTogetherAreRefused(int[] signalShape, int[] kernelShape, string parameter) =>
        Assert.Throws<ArgumentException>(parameter, () => new ConvolutionLayer<double>(signalShape, kernelShape, [1, 2]));

    [Fact]
    public void BadArraysAreRefused()
    {
        Assert.Contains("kernels[1]", Assert.Throws<ArgumentException>(
            "kernels", () => new ConvolutionLayer<Complex>([1, 8], [1, 1, 2], [1, new Complex(0, double.PositiveInfinity)])).Message);
        using ConvolutionLayer<double> layer = new([1, 4], [1, 1, 1], [1]);
        double[] samples = new double[5];
        Assert.Throws<ArgumentException>("signal", () => layer.Convolve(samples, new double[4]));
        Assert.Throws<ArgumentException>("output", () => layer.Convolve(new double[4], samples));
        Assert.Throws<ArgumentException>("output", () => layer.Convolve(samples.AsSpan(0, 4), samples.AsSpan(1, 4)));
    }
}
