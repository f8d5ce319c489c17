using Dealias.Engine;
using Dealias.Streaming;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Streaming;

/// <summary>What a stream promises besides its result.</summary>
public sealed class StreamUseTests
{
    [Fact]
    public void NothingAllocatesFromTheFirstCallOn()
    {
        using StreamingConvolver<float> convolver = new(Values.Random<float>(40_000, new Random(1)));
        (float[] chunk, float[] tail) = (new float[480], new float[convolver.TailLength]);
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int call = 0; call < 100; call++)
        {
            chunk.AsSpan().Fill(call == 50 ? float.NaN : 1);
            convolver.Process(chunk, chunk);
        }

        convolver.Flush(tail);
        convolver.Reset();
        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    [Theory]
    [InlineData(1f)]
    [InlineData(float.MaxValue)]
    public void SilenceEndsInExactZerosEvenAfterAnOverflow(float loudness)
    {
        using StreamingConvolver<float> convolver = new(Values.Random<float>(30_000, new Random(1)), latency: 100);
        int quiet = 1000 + convolver.TailLength + (3 * Partitioning.LongestSection);
        float[] samples = new float[2 * quiet];
        samples.AsSpan(0, 1000).Fill(loudness);
        convolver.Process(samples, samples);
        Assert.Equal(new float[quiet], samples[quiet..]);
    }

    [Fact]
    public void ABadKernelOrLatencyIsRefused()
    {
        Assert.Contains("0 taps", Assert.Throws<ArgumentException>("kernel", () => new StreamingConvolver<float>([])).Message);
        Assert.Contains("kernel[1]", Assert.Throws<ArgumentException>("kernel", () => new StreamingConvolver<float>([1, float.NaN])).Message);
        Assert.Throws<ArgumentOutOfRangeException>("latency", () => new StreamingConvolver<float>([1], -1));
        Assert.Throws<ArgumentOutOfRangeException>("latency", () => new StreamingConvolver<float>([1], int.MaxValue));
        Assert.Throws<NotSupportedException>(() => new StreamingConvolver<Half>([Half.One]));
    }

    [Fact]
    public void ARefusedCallLeavesTheStreamAsItWas()
    {
        using StreamingConvolver<double> convolver = new([1, 10], latency: 1);
        double[] samples = [1, 2, 3];
        convolver.Process(samples, samples);
        Assert.Equal([0, 1, 12], samples);
        Assert.Throws<ArgumentException>("output", () => convolver.Process(samples, new double[2]));
        Assert.Throws<ArgumentException>("output", () => convolver.Process(samples.AsSpan(0, 2), samples.AsSpan(1, 2)));
        Assert.Contains("TailLength, 2", Assert.Throws<ArgumentException>("output", () => convolver.Flush(samples)).Message);
        convolver.Flush(samples.AsSpan(1));
        Assert.Equal([0, 23, 30], samples);
    }

    [Fact]
    public void ADisposedConvolverRefusesEveryCall()
    {
        StreamingConvolver<double> convolver = new(new double[500]);
        convolver.Dispose();
        convolver.Dispose();
        Assert.Throws<ObjectDisposedException>(() => convolver.Process([1], new double[1]));
        Assert.Throws<ObjectDisposedException>(() => convolver.Flush(new double[499]));
        Assert.Throws<ObjectDisposedException>(convolver.Reset);
    }

    [Fact]
    public void MemoryIsFreedOnceWhenTheLastCallLeaves()
    {
        using Counted memory = new();
        UseCount uses = new(memory);
        Assert.Equal((1, 2), (uses.Enter(this), uses.Enter(this)));
        uses.Close();
        Assert.Throws<ObjectDisposedException>(() => uses.Enter(this));
        uses.Leave();
        Assert.Equal(0, memory.Disposals);
        uses.Leave();
        Assert.Throws<ObjectDisposedException>(() => uses.Enter(this));
        uses.Close();
        Assert.Equal(1, memory.Disposals);
    }

    private sealed class Counted : IDisposable
    {
        public int Disposals { get; private set; }

        public void Dispose() => Disposals++;
    }
}
