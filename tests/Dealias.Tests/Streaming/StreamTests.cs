using System.Numerics;
using Dealias.Codelets;
using Dealias.Model;
using Dealias.Requests;
using Dealias.Streaming;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Streaming;

/// <summary>What a stream computes.</summary>
public sealed class StreamTests
{
    [Fact]
    public void AShortSignalComesOutTheSameInEveryChunking()
    {
        using StreamingConvolver<double> convolver = new([1, 1, 1]);
        for (int cuts = 0; cuts < 16; cuts++)
        {
            double[] samples = [1, 2, 3, 4, 5, -1, -1];
            for ((int start, int end) = (0, 1); end <= 5; end++)
            {
                if (end == 5 || ((cuts >> (end - 1)) & 1) == 1)
                {
                    convolver.Process(samples.AsSpan(start..end), samples.AsSpan(start..end));
                    start = end;
                }
            }

            convolver.Flush(samples.AsSpan(5));
            Assert.Equal([1, 3, 6, 9, 12, 9, 5], samples);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(256)]
    public void TheLastTapAloneDelaysTheInput(int latency)
    {
        float[] kernel = new float[32768];
        kernel[^1] = 1;
        float[] signal = Values.Random<float>(50_000, new Random(1));
        using StreamingConvolver<float> convolver = new(kernel, latency);
        float[] expected = [.. new float[32767 + latency], .. signal];
        Assert.Equal(expected, Run(convolver, signal, new Random(2)), (left, right) => Math.Abs(left - right) < 1e-6);
    }

    [Fact]
    public void RandomStreamsMatchTheDirectSum()
    {
        Random random = new(1);
        for (int seed = 0; seed < 60; seed++)
        {
            Case problem = new([Length(random, 16)], [Length(random, 17)]) { Seed = seed };
            int latency = (seed % 3) switch { 0 => 0, 1 => 1 << random.Next(12), _ => Length(random, 16) };
            Check<float>(problem, latency);
            Check<double>(problem, latency);
        }
    }

    [Theory]
    [InlineData(0, 32 * 150, new[] { 32 })]
    [InlineData(0, 5000, new[] { 32, 64, 128, 256, 512, 1024, 2048, 4096 })]
    [InlineData(45, 3000, new[] { 64, 1024 })]
    [InlineData(5000, 9000, new[] { 1024, 8192 })]
    [InlineData(700, 40, new int[0])]
    public void EveryInstructionSetServesAnyPartitioning(int latency, int taps, int[] blocks)
    {
        Partitioning partitioning = Partitioning.Of(new Extent(latency, latency + taps), new(1, 1), blocks);
        for (int narrowed = 0; narrowed < Processor.InstructionSets.Length; narrowed++)
        {
            Check<float>(partitioning, Processor.InstructionSets[narrowed..]);
            Check<double>(partitioning, Processor.InstructionSets[narrowed..]);
        }
    }

    [Fact]
    public void APartitioningHoldsEachTapOnceAndLongResponsesGetLongerBlocks()
    {
        Random random = new(1);
        for (int trial = 0; trial < 2000; trial++)
        {
            (int taps, int latency) = (Length(random, 24), Length(random, 18) - 1);
            Partitioning partitioning = Partitioning.Choose(new Extent(latency, latency + taps), new(1 + (trial % 3), 1 + (trial % 4)));
            long end = partitioning.Head.End;
            foreach (Segment segment in partitioning.Segments)
            {
                (Extent held, Extent room) = (segment.Delays, segment.Partitions.Shifted(1).Times(segment.SectionLength).Shifted(segment.Slack));
                Assert.True(segment.Partitions.Start >= 0 && held.Length > 0 && held.Start == end && room.Contains(held), $"{taps} taps, latency {latency}");
                end = held.End;
            }

            Assert.Equal(latency + taps, end);
            Assert.InRange(partitioning.Head.Length, 0, 256);
        }

        // The examples of the manual.
        Assert.Equal([256, 1024, 8192], Partitioning.Choose(new(256, 96_256), new(1, 1)).Segments.Select(segment => segment.SectionLength));
        Assert.Equal([64, 1024, 8192], Partitioning.Choose(new(0, 96_000), new(1, 1)).Segments.Select(segment => segment.SectionLength));
    }

    [Theory]
    [InlineData(20, 0)]
    [InlineData(6000, 0)]
    [InlineData(6000, 300)]
    public void ChunksFlushAndResetChangeNoBit(int taps, int latency)
    {
        Random random = new(taps);
        float[] signal = Values.Random<float>(9001, random);
        using StreamingConvolver<float> convolver = new(Values.Random<float>(taps, random), latency);
        float[] first = Run(convolver, signal, random);
        Assert.True(Values.SameBits<float>(first, Run(convolver, signal, random)));
        convolver.Process([.. signal, float.NaN], new float[signal.Length + 1]);
        convolver.Reset();
        Assert.True(Values.SameBits<float>(first, Run(convolver, signal, random)));
    }

    [Fact]
    public void ANonFiniteSampleSpoilsOnlyTheOutputsThatItEnters()
    {
        Random random = new(1);
        for (int trial = 0; trial < 60; trial++)
        {
            (int taps, int latency) = (Length(random, 12), trial % 3 == 0 ? 0 : Length(random, 12));
            using StreamingConvolver<double> convolver = new(Values.Random<double>(taps, random), latency);
            double[] signal = Values.Random<double>(12_000, random);
            int[] places = [.. Enumerable.Range(0, 1 + (trial % 6)).Select(_ => random.Next(signal.Length))];
            Array.ForEach(places, place => signal[place] = 0);
            double[] expected = Run(convolver, signal, random);
            foreach (int place in places)
            {
                signal[place] = (place % 3) switch { 0 => double.NaN, 1 => double.PositiveInfinity, _ => double.NegativeInfinity };
                expected.AsSpan(place + latency, taps).Fill(double.NaN);
            }

            Assert.True(Values.SameBits<double>(expected, Run(convolver, signal, random)), $"{taps} taps, latency {latency}");
        }
    }

    /// <summary>A length up to a power of two, as likely in any octave as in any other.</summary>
    private static int Length(Random random, int octaves) => (int)Math.Pow(2, octaves * random.NextDouble());

    /// <summary>Streams a signal in random chunks, of which some are empty and some in place, and flushes.</summary>
    private static T[] Run<T>(StreamingConvolver<T> convolver, ReadOnlySpan<T> signal, Random random)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Fenced<T> output = new(signal.Length + convolver.TailLength, random.Next(16));
        for (int start = 0, length; start < signal.Length; start += length)
        {
            length = Math.Min(Length(random, 13) - 1, signal.Length - start);
            Span<T> chunk = output.Span.Slice(start, length);
            ReadOnlySpan<T> input = signal.Slice(start, length);
            if (random.Next(2) == 0)
            {
                input.CopyTo(chunk);
                input = chunk;
            }

            convolver.Process(input, chunk);
        }

        convolver.Flush(output.Span[signal.Length..]);
        Assert.True(output.IsIntact);
        return output.Span.ToArray();
    }

    private static void Check<T>(Case problem, int latency)
        where T : unmanaged, IFloatingPointIeee754<T> => Check<T>(problem, latency, (signal, kernel) =>
        {
            using StreamingConvolver<T> convolver = new(kernel, latency);
            Assert.Equal(latency, convolver.Latency);
            return Run(convolver, signal, new Random(problem.Seed));
        });

    private static unsafe void Check<T>(Partitioning partitioning, InstructionSet[] sets)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Check<T>(new Case([20_000], [(int)partitioning.Delays.Length]), (int)partitioning.Delays.Start, (signal, kernel) =>
        {
            T[] samples = [.. signal, .. new T[partitioning.Delays.End - 1]];
            fixed (T* start = samples, taps = kernel)
            {
                using PartitionedStream<T> stream = new(taps, new(1, 1), 1, partitioning, sets);
                stream.Process(start, start, samples.Length);
            }

            return samples;
        });

    private static void Check<T>(Case problem, int latency, Func<ReadOnlySpan<T>, ReadOnlySpan<T>, T[]> run)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        Checker.Check<T>(problem, $"latency {latency}", [problem.Signal[0] + problem.Kernel[0] - 1], (signal, kernel, output) =>
        {
            T[] result = run(signal, kernel);
            double scale = Values.Norm(Values.Widen(signal.ToArray())) * Values.Norm(Values.Widen(kernel.ToArray()));
            Assert.InRange(Values.Norm(Values.Widen(result[..latency])), 0, Values.Tolerance<T>() * scale);
            Assert.Equal(latency + output.Length, result.Length);
            result.AsSpan(latency).CopyTo(output);
        });
}
