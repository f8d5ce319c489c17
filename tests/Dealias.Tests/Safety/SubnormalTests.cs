using Dealias.Streaming;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Safety;

/// <summary>Values below the least normal number are kept, and do not linger.</summary>
public sealed class SubnormalTests
{
    [Fact]
    public void SubnormalInputIsNotFlushedToZero()
    {
        // These have about 20 bits, so the result has most of them too.
        float[] signal = [.. Enumerable.Range(1, 100).Select(value => MathF.ScaleB(value, -134))];
        foreach ((Case _, ConvolutionPlan<float> plan) in Plans.ByEveryMethod<float>(new Case([100], [2], ConvolutionMode.Valid)))
        {
            float[] output = new float[99];
            plan.Convolve(signal, [1, 1], output);
            Assert.All(output, (value, index) => Assert.Equal((2 * index) + 3, Math.ScaleB(value, 134), tolerance: 0.01));
        }
    }

    [Fact]
    public void AStreamFallsSilentAfterADecayingResponse()
    {
        float[] response = [.. Values.Random<float>(5000, new Random(1)).Select((value, index) => MathF.ScaleB(value, -index / 32))];
        using StreamingConvolver<float> stream = new(response);
        float[] samples = [.. Values.Random<float>(1000, new Random(2)), .. new float[response.Length + (3 * Partitioning.LongestSection)]];
        stream.Process(samples, samples);
        Assert.Contains(samples[..1000], sample => sample != 0);
        Assert.DoesNotContain(samples[^Partitioning.LongestSection..], sample => sample != 0);
    }
}
