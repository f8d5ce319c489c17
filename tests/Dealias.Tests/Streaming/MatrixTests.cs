using System.Numerics;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Streaming;

/// <summary>Streams of several channels, complex streams, and changes of kernel.</summary>
public sealed class MatrixTests
{
    private const int LatestStart = 16384;

    [Fact]
    public void AnyMatrixEqualsTheSumsOfWholeConvolutionsInAnyChunks()
    {
        Random random = new(1);
        Action<Random>[] checks = [Check<float>, Check<double>, Check<ComplexSingle>, Check<Complex>];
        for (int trial = 0; trial < 60; trial++)
        {
            checks[trial % 4](random);
        }
    }

    [Fact]
    public void AFadeHasEqualStepsAndTheLatestWaitingKernelFollowsIt()
    {
        using StreamingConvolver<double> stream = new([1]);
        Assert.Equal([1, 1], Ones(2));
        stream.SetKernel([3], fadeLength: 4);
        Assert.Equal([1.5, 2], Ones(2));
        stream.SetKernel([100], fadeLength: 0);
        stream.SetKernel([5], fadeLength: 2);
        Assert.Equal([2.5, 3, 3, 4, 5, 5], [.. Ones(3), .. Ones(3)]);
        stream.SetKernel([7], fadeLength: 1000);
        stream.Reset();
        Assert.Equal([7], Ones(1));

        double[] Ones(int count)
        {
            double[] samples = [.. Enumerable.Repeat(1.0, count)];
            stream.Process(samples, samples);
            return samples;
        }
    }

    [Theory]
    [InlineData(40_000, 40_000, 0, 3000)]
    [InlineData(40_000, 900, 64, 1)]
    [InlineData(30_000, 20_001, 9000, 20_000)]
    [InlineData(700, 700, 0, 0)]
    [InlineData(3000, 2000, 100, 77)]
    public void AFadeGoesBetweenTheResultsOverTheWholePast(int taps, int newTaps, int latency, int fade)
    {
        Random random = new(taps + fade);
        (double[] first, double[] second) = (Kernels<double>([2, 2, taps], random), Kernels<double>([2, 2, newTaps], random));
        int change = taps + random.Next(LatestStart), frames = change + LatestStart + fade + 9000;
        double[] input = Values.Random<double>(2 * frames, random);
        (Complex[] old, Complex[] fresh) = (Expected([2, 2, taps], first, input, latency), Expected([2, 2, newTaps], second, input, latency));
        using MultichannelConvolver<double> room = new([2, 2, taps], first, latency);
        double[] before = Run(room, input[..(2 * change)], random);
        room.SetKernel(second, fade);
        double[] output = [.. before, .. Run(room, input[(2 * change)..], random)];

        int start = Enumerable.Range(0, output.Length).First(at => Complex.Abs(output[at] - old[at]) > 1e-11) / 2;
        Assert.InRange(start, change, change + LatestStart);
        Assert.Equal(
            output.Select((_, at) => (old[at] + (Math.Clamp(((at / 2) - start + 1.0) / Math.Max(fade, 1), 0, 1) * (fresh[at] - old[at]))).Real),
            output,
            (expected, actual) => Math.Abs(expected - actual) < 1e-11);
    }

    /// <summary>Kernel g gives a constant input the levels g and g², so a frame tells which two kernels it lies between.</summary>
    [Fact]
    public async Task KernelsChangeFromAnotherThreadAndEveryOutputLiesOnAFade()
    {
        const int Taps = 3000, Fade = 64;
        using MultichannelConvolver<double> room = new([2, 1, Taps], Kernel(1));
        double[] ones = [.. Enumerable.Repeat(1.0, Taps)], output = new double[2 * Taps];
        room.Process(ones, output);
        using CancellationTokenSource stop = new();
        Task changer = Task.Factory.StartNew(
            () =>
            {
                for (int level = 0; !stop.IsCancellationRequested; level++)
                {
                    room.SetKernel(Kernel(1 + (level % 7)), Fade);
                }
            },
            TaskCreationOptions.LongRunning);

        (double from, double to, int step, int fades, long allocated) = (1, 1, Fade, 0, 0);
        try
        {
            for (int call = 0; fades < 300 && !changer.IsCompleted; call++)
            {
                (int frames, long before) = (1 + (call * 37 % 200), GC.GetAllocatedBytesForCurrentThread());
                room.Process(ones.AsSpan(0, frames), output.AsSpan(0, 2 * frames));
                allocated += GC.GetAllocatedBytesForCurrentThread() - before;
                for (int frame = 0; frame < frames; frame++)
                {
                    if (step == Fade && Math.Abs(output[2 * frame] - to) > 1e-9)
                    {
                        (from, to, step, fades) = (to, Math.Round(to + (Fade * (output[2 * frame] - to))), 0, fades + 1);
                    }

                    step = Math.Min(step + 1, Fade);
                    Assert.Equal(double.Lerp(from, to, (double)step / Fade), output[2 * frame], 1e-9);
                    Assert.Equal(double.Lerp(from * from, to * to, (double)step / Fade), output[(2 * frame) + 1], 1e-9);
                }
            }
        }
        finally
        {
            await stop.CancelAsync();
            await changer;
        }

        Assert.Equal(0, allocated);

        static double[] Kernel(double level) => [.. Enumerable.Repeat(level / Taps, Taps), .. Enumerable.Repeat(level * level / Taps, Taps)];
    }

    [Fact]
    public void ANonFiniteSampleSpoilsTheFramesThatItEnters()
    {
        using MultichannelConvolver<float> room = new([1, 2, 2], [1, 1, 1, 1], latency: 1);
        float[] output = new float[7];
        room.Process([1, 1, 0, float.NaN, float.PositiveInfinity, 0, 1, 0, 0, 0, 0, 1, 0, 0], output);
        Assert.Equal([0, 2, float.NaN, float.NaN, float.NaN, 1, 1], output);
    }

    [Fact]
    public void MisuseIsRefusedAndLeavesTheStreamAsItWas()
    {
        Assert.Throws<ArgumentException>("shape", () => new MultichannelConvolver<float>([2, 2], new float[4]));
        Assert.Throws<ArgumentException>("shape", () => new MultichannelConvolver<float>([1, 1, 0], []));
        Assert.Throws<ArgumentException>("kernels", () => new MultichannelConvolver<float>([2, 2, 2], new float[4]));
        using MultichannelConvolver<float> room = new([1, 2, 1], [1, 10]);
        float[] samples = [1, 2, 3, 4];
        Assert.Throws<ArgumentException>("input", () => room.Process(new float[3], new float[1]));
        Assert.Throws<ArgumentException>("output", () => room.Process(samples, new float[4]));
        Assert.Throws<ArgumentException>("output", () => room.Process(samples, samples.AsSpan(0, 2)));
        Assert.All([[], [1], [1, 2, 3, 4], [1, float.NaN]], (float[] taps) => Assert.Throws<ArgumentException>("kernels", () => room.SetKernel(taps)));
        Assert.Throws<ArgumentOutOfRangeException>("fadeLength", () => room.SetKernel([1, 1], -1));
        room.Process([1, 2, 3, 4], samples.AsSpan(0, 2));
        Assert.Equal([21, 43], samples[..2]);
    }

    private static void Check<T>(Random random)
        where T : unmanaged
    {
        int[] shape = [random.Next(1, 4), random.Next(1, 4), (int)Math.Pow(2, 15.5 * random.NextDouble())];
        int latency = random.Next(3) == 0 ? 0 : (int)Math.Pow(2, 14 * random.NextDouble());
        (T[] kernels, T[] input) = (Kernels<T>(shape, random), Values.Random<T>(shape[1] * random.Next(1, 20_000), random));
        using MultichannelConvolver<T> room = new(shape, kernels, latency);
        T[] output = Whole();
        Assert.True(Values.SameBits<T>(output, Whole()));
        Complex[] expected = Expected(shape, kernels, input, latency);
        Assert.Equal(expected.Length, output.Length);
        double error = Values.Error([.. Values.Widen(output).Zip(expected)], output.Length, 0);
        Assert.True(error <= Values.Tolerance<T>(), $"{error:G3}: {typeof(T).Name} {string.Join('x', shape)}, latency {latency}");

        T[] Whole()
        {
            (T[] head, T[] tail) = (Run(room, input, random), new T[room.TailLength * room.OutputCount]);
            room.Flush(tail);
            return [.. head, .. tail];
        }
    }

    /// <summary>After the first, some responses are zero, or have zeros in one half.</summary>
    private static T[] Kernels<T>(int[] shape, Random random)
        where T : unmanaged
    {
        T[] kernels = Values.Random<T>(Values.Count(shape), random);
        for (int start = shape[2]; start < kernels.Length; start += shape[2])
        {
            int half = shape[2] / 2;
            kernels.AsSpan(start, shape[2])[random.Next(6) switch { 0 => .., 1 => ..half, 2 => half.., _ => ..0 }].Clear();
        }

        return kernels;
    }

    private static T[] Run<T>(MultichannelConvolver<T> room, T[] input, Random random)
        where T : unmanaged
    {
        (int inputs, int outputs, int frames) = (room.InputCount, room.OutputCount, input.Length / room.InputCount);
        T[] output = inputs == outputs && random.Next(2) == 0 ? input = [.. input] : new T[frames * outputs];
        for (int start = 0, length; start < frames; start += length)
        {
            length = Math.Min((int)Math.Pow(2, 12 * random.NextDouble()) - 1, frames - start);
            room.Process(input.AsSpan(start * inputs, length * inputs), output.AsSpan(start * outputs, length * outputs));
        }

        return output;
    }

    private static Complex[] Expected<T>(int[] shape, T[] kernels, T[] input, int latency)
    {
        var sums = new Complex[((input.Length / shape[1]) + latency + shape[2] - 1) * shape[0]];
        for (int response = 0; response < shape[0] * shape[1]; response++)
        {
            Complex[] channel = [.. Values.Widen(input).Where((_, at) => at % shape[1] == response % shape[1])];
            Complex[] part = Convolution.Convolve(channel, Values.Widen(kernels[(response * shape[2])..((response + 1) * shape[2])]));
            for (int frame = 0; frame < part.Length; frame++)
            {
                sums[((frame + latency) * shape[0]) + (response / shape[1])] += part[frame];
            }
        }

        return sums;
    }
}
