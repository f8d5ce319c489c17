using System.Numerics;
using Dealias.Tests.Checking;
using Dealias.Tests.Safety;

namespace Dealias.Tests.Layers;

/// <summary>Channels and kernels from the whole range of their type.</summary>
public class LayerRangeTests
{
    [Theory]
    [InlineData(1, 100)]
    [InlineData(2, 12)]
    public void EachChannelAndEachOutputHasItsOwnScale(int rank, int longest)
    {
        foreach (Case channel in Cases.WithEveryOption(rank, longest).Draw(20, seed: 24))
        {
            Check<float>(channel);
            Check<double>(channel);
            Check<Complex>(channel);
            Check<ComplexSingle>(channel);
        }
    }

    [Fact]
    public void AKernelThatHasFadedAwayCostsNothing()
    {
        using ConvolutionLayer<float> layer = new([2, 50], [1, 2, 2], [1, 2, 1e-42f, 1e-43f], new() { Mode = ConvolutionMode.Valid });
        (float[] signal, float[] output) = ([.. Enumerable.Repeat(1f, 100)], new float[49]);
        layer.Convolve(signal, output);
        using CountingAllocator memory = new();
        layer.Convolve(signal, output);
        Assert.Equal(0, memory.Requests);
        Assert.All(output, value => Assert.Equal(3, value, 1e-5));
    }

    [Fact]
    public void AHugeKernelLeavesASilentChannelSilent()
    {
        using ConvolutionLayer<double> layer = new([2, 3], [1, 2, 2], [1e308, 1e308, 1e-200, 1e-200]);
        double[] output = new double[4];
        layer.Convolve([0, 0, 0, 1, 2, double.NaN], output);
        Assert.All(output, (value, index) => Assert.Equal(index < 2 ? (2 * index) + 1 : double.NaN, value * 1e200, 1e-14));
    }

    /// <summary>Every term of an output has the same scale in all, so that each of them shows.</summary>
    private static void Check<T>(Case channel)
        where T : unmanaged
    {
        Random random = new(channel.Seed);
        (int inputs, int outputs, int signal, int kernel) = (random.Next(1, 4), random.Next(1, 4), Values.Count(channel.Signal), Values.Count(channel.Kernel));
        (int least, int most) = Values.Exponents<T>();
        int[] first = Scales.OfFactors<T>(2, inputs * kernel, random);
        int[] channels = [.. Enumerable.Range(0, inputs).Select(input => input == 0 ? first[0] : Math.Clamp(
            Scales.Between(least, most, random), first.Sum() - most, first.Sum() - least))];
        int[] sums = [.. Enumerable.Range(0, outputs).Select(output => first.Sum() - (output * Math.Sign(first.Sum()) * 3))];
        LayerCase<T> plain = new(channel, inputs, outputs), scaled = new(channel, inputs, outputs);
        Apply(plain.Signal, scaled.Signal, signal, input => channels[input]);
        Apply(plain.Kernels, scaled.Kernels, kernel, index => Math.Min(most, sums[index / inputs] - channels[index % inputs]));
        for (int index = 0; index < inputs * outputs; index++)
        {
            Values.Scaled(scaled.Kernels[(index * kernel)..((index + 1) * kernel)], channels[index % inputs] - sums[index / inputs])
                .CopyTo(plain.Kernels, index * kernel);
        }

        using ConvolutionLayer<T> layer = scaled.Layer(threads: 1 + (channel.Seed % 2), narrowed: channel.Seed);
        plain.Check(layer, [.. scaled.Run(layer).Chunk(layer.OutputLength / outputs).SelectMany((values, output) => Values.Scaled(values, -sums[output]))]);

        static void Apply(T[] values, T[] target, int length, Func<int, int> exponent)
        {
            for (int start = 0; start < values.Length; start += length)
            {
                T[] part = values[start..(start + length)];
                Scales.Apply(part, exponent(start / length)).CopyTo(target, start);
                part.CopyTo(values, start);
            }
        }
    }
}
