using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class RoomSection : Section
{
    private const int Taps = 96_000;
    private const int Block = 64;
    private const int Cycle = StreamingSection.Cycle;

    public override string Name => "room";

    public override string Description => "A stream of 2 × 2 responses of 96,000 taps in `float`, in blocks of 64 with no latency: ratios of times.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        float[] kernels = Workload.Noise<float>(4 * Taps, seed: 2), input = Workload.Noise<float>(2 * Cycle, seed: 1), output = new float[2 * Cycle];
        using MultichannelConvolver<float> room = new([2, 2, Taps], kernels), one = new([1, 1, Taps], kernels.AsSpan(0, Taps));
        double[] times = [.. Turns.Medians(seconds, () => RunCycle(room), () => RunCycle(one)).Select(time => time * Block / Cycle)];
        yield return Figure.Ratio("A block, over one channel's", times) with { AtMost = 3 };
        yield return Evenness("The slowest block, over the mean", room) with { AtMost = 5 };
        yield return Evenness("The same for one channel", one);

        void RunBlock(MultichannelConvolver<float> stream, int start) =>
            stream.Process(input.AsSpan(start * stream.InputCount, Block * stream.InputCount), output.AsSpan(0, Block * stream.OutputCount));

        void RunCycle(MultichannelConvolver<float> stream)
        {
            for (int start = 0; start < Cycle; start += Block)
            {
                RunBlock(stream, start);
            }
        }

        Figure Evenness(string name, MultichannelConvolver<float> stream)
        {
            double[] blocks = StreamingSection.BlockTimes(start => RunBlock(stream, start), Block);
            return Figure.Ratio(name, [blocks.Max(), blocks.Average()]);
        }
    }
}
