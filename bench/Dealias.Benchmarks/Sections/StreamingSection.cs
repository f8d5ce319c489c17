using System.Diagnostics;
using System.Numerics;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;
using Dealias.Streaming;
using NAudio.Dsp;

namespace Dealias.Benchmarks.Sections;

/// <summary>The streaming convolver against NAudio's, on one channel of audio.</summary>
internal sealed class StreamingSection : Section
{
    private const int SampleRate = 48_000;

    /// <summary>A timed call takes this many samples, so that it holds every kind of block in its due proportion.</summary>
    internal const int Cycle = Partitioning.LongestSection;

    public override string Name => "streaming";

    public override string Description =>
        "Times faster than NAudio's `PartitionedConvolver`, which works in `float` and is one block late, at 48 kHz.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        yield return Compare<float>(2, block: 256, latency: 256, seconds) with { AtLeast = 5 };
        yield return Compare<float>(2, block: 256, latency: 0, seconds);
        yield return Compare<double>(2, block: 256, latency: 256, seconds);
        yield return Compare<float>(2, block: 64, latency: 64, seconds);
        yield return Compare<float>(0.05, block: 256, latency: 256, seconds);
        yield return Compare<float>(10, block: 1024, latency: 1024, seconds);
    }

    private static Figure Compare<T>(double responseSeconds, int block, int latency, double seconds)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        float[] response = Workload.Noise<float>((int)(responseSeconds * SampleRate), seed: 2);
        float[] signal = Workload.Noise<float>(Cycle, seed: 1);
        PartitionedConvolver peer = new(response, block);
        using StreamingConvolver<T> convolver = new(Array.ConvertAll(response, T.CreateChecked), latency);
        T[] input = Array.ConvertAll(signal, T.CreateChecked);
        (T[] output, float[] peerOutput) = (new T[Cycle], new float[Cycle]);

        // The check runs until every tap has acted.
        (List<double> ours, List<double> theirs) = ([], []);
        while (ours.Count < response.Length + Cycle)
        {
            RunOurs();
            RunTheirs();
            ours.AddRange(output.Select(double.CreateChecked));
            theirs.AddRange(peerOutput.Select(double.CreateChecked));
        }

        int lead = peer.LatencySamples - convolver.Latency;
        Workload.RequireAgreement("NAudio", [.. ours.SkipLast(lead)], [.. theirs.Skip(lead)], tolerance: 1e-5);
        double[] times = [.. Turns.Medians(seconds, RunOurs, RunTheirs).Select(time => time * block / Cycle)];
        return new Figure(
            $"{responseSeconds} s, blocks of {block}, latency {latency}, `{(typeof(T) == typeof(float) ? "float" : "double")}`",
            times[1] / times[0],
            $"{times[0]:0.00} µs a block, and {BlockTimes(RunBlock, block).Max():0.0} for the slowest; NAudio {times[1]:0.0}");

        void RunBlock(int start) => convolver.Process(input.AsSpan(start, block), output.AsSpan(start, block));

        void RunOurs()
        {
            for (int start = 0; start < Cycle; start += block)
            {
                RunBlock(start);
            }
        }

        void RunTheirs()
        {
            for (int index = 0; index < Cycle; index++)
            {
                peerOutput[index] = peer.Process(signal[index]);
            }
        }
    }

    /// <summary>The microseconds of each block of the cycle. Each is a median, which leaves out interruptions.</summary>
    internal static double[] BlockTimes(Action<int> runBlock, int block)
    {
        List<double>[] times = [.. Enumerable.Range(0, Cycle / block).Select(_ => new List<double>())];
        for (int call = 0; call < 31 * times.Length; call++)
        {
            long start = Stopwatch.GetTimestamp();
            runBlock(call % times.Length * block);
            times[call % times.Length].Add(1e6 * (Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency);
        }

        return Array.ConvertAll(times, Turns.Median);
    }
}
