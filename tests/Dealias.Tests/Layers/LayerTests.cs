using System.Numerics;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Layers;

/// <summary>What a layer computes.</summary>
public sealed class LayerTests
{
    [Fact]
    public void ChannelsAreSummedForEachOutput()
    {
        using ConvolutionLayer<double> layer = new([2, 3], [2, 2, 2], [1, 0, 0, 1, 1, 2, -1, 0], new() { Mode = ConvolutionMode.Valid });
        double[] output = new double[layer.OutputLength];
        Assert.Equal([2, 2], layer.OutputShape.ToArray());
        layer.Convolve([1, 2, 3, 10, 20, 30], output);
        Assert.Equal([12, 23, -16, -23], output.Select(value => Math.Round(value, 10)));
        layer.Correlate([1, 2, 3, 10, 20, 30], output);
        Assert.Equal([21, 32, -5, -12], output.Select(value => Math.Round(value, 10)));
    }

    [Theory]
    [InlineData(1, 400)]
    [InlineData(2, 20)]
    [InlineData(3, 7)]
    public void EveryOptionMatchesTheDirectSumWithAndWithoutNonFiniteInput(int rank, int longest)
    {
        foreach (Case channel in Cases.WithEveryOption(rank, longest).Draw(40))
        {
            Check<float>(channel);
            Check<double>(channel);
            Check<Complex>(channel);
            Check<ComplexSingle>(channel);
        }
    }

    [Fact]
    public void EveryInstructionSetSumsChannels()
    {
        for (int narrowed = 0; narrowed < Processor.InstructionSets.Length; narrowed++)
        {
            CheckOn<float>(narrowed);
            CheckOn<double>(narrowed);
        }

        static void CheckOn<T>(int narrowed)
            where T : unmanaged
        {
            LayerCase<T> problem = new(new Case([200], [31]), inputs: 3, outputs: 2);
            using ConvolutionLayer<T> layer = problem.Layer(narrowed: narrowed);
            problem.Check(layer);
        }
    }

    [Fact]
    public void ThousandsOfChannelsKeepTheAccuracy()
    {
        LayerCase<float> problem = new(new Case([60], [3], ConvolutionMode.Same), inputs: 5000, outputs: 1);
        using ConvolutionLayer<float> layer = problem.Layer();
        problem.Check(layer);
    }

    [Fact]
    public void ForcedLengthsAndRecipesAreFollowed()
    {
        Case channel = new([40, 50], [5, 7], new ConvolutionOptions { FftLengths = [4, 8], PaddedLengths = [70, 64] });
        LayerCase<double> problem = new(channel, 3, 2);
        using ConvolutionLayer<double> layer = problem.Layer();
        problem.Check(layer);
        Assert.Equal([4, 8], layer.Recipe.Axes.Select(axis => axis.FftLength));
        Assert.True(2 * layer.Recipe.Axes[0].Length >= 70);
        using ConvolutionLayer<double> again = new([3, 40, 50], [2, 3, 5, 7], problem.Kernels, new() { Recipe = layer.Recipe });
        Assert.True(Values.SameBits<double>(problem.Run(layer), problem.Run(again)));
    }

    [Theory]
    [InlineData(new[] { 150_000 }, new[] { 90 }, 1, 1)]
    [InlineData(new[] { 400, 410 }, new[] { 5, 4 }, 4, 3)]
    [InlineData(new[] { 12, 17, 9 }, new[] { 3, 2, 3 }, 7, 5)]
    public void ThreadsChangeNoBit(int[] signal, int[] kernel, int inputs, int outputs)
    {
        LayerCase<double> problem = new(new Case(signal, kernel, new ConvolutionOptions { MaxThreads = 8 }), inputs, outputs);
        using ConvolutionLayer<double> serial = problem.Layer();
        problem.Check(serial);
        double[] expected = problem.Run(serial);
        foreach (int threads in (int[])[2, 3, 8])
        {
            using ConvolutionLayer<double> layer = problem.Layer(threads);
            Assert.True(Values.SameBits<double>(expected, problem.Run(layer)), $"{threads} threads");
        }
    }

    /// <summary>Checks a clean call, one with a few non-finite values, and that the layer's next call is clean again.</summary>
    private static void Check<T>(Case channel)
        where T : unmanaged
    {
        Random random = new(channel.Seed);
        LayerCase<T> problem = new(channel, inputs: random.Next(1, 5), outputs: random.Next(1, 4));
        using ConvolutionLayer<T> layer = problem.Layer(threads: random.Next(1, 3), narrowed: random.Next(4));
        problem.Check(layer);
        (T[] signal, T[] clean) = ([.. problem.Signal], problem.Run(layer));
        for (int count = random.Next(1, 4); count > 0; count--)
        {
            double bad = random.Next(3) switch { 0 => double.NaN, 1 => double.PositiveInfinity, _ => double.NegativeInfinity };
            problem.Signal[random.Next(signal.Length)] = Values.From<T>(count == 2 ? new Complex(1, bad) : new Complex(bad, 1));
        }

        problem.Check(layer);
        signal.CopyTo(problem.Signal, 0);
        Assert.True(Values.SameBits<T>(clean, problem.Run(layer)));
    }
}
