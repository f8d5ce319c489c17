using Dealias.Planning;

namespace Dealias.Streaming;

/// <summary>A part of a response that is cut into equal partitions. Partition p holds the delays from (p + 1)·B up to (p + 2)·B.</summary>
/// <param name="BlockLength">B, a power of two.</param>
/// <param name="Partitions">The numbers of the partitions that hold taps.</param>
internal readonly record struct Segment(int BlockLength, Extent Partitions);

/// <summary>How a response is cut up: a head that is summed directly, then segments with ever longer blocks.</summary>
/// <remarks>
/// Tap k acts after a <em>delay</em> of k plus the latency. A block of B samples cannot be transformed until all have come, so it serves
/// only delays of B or more. Each segment therefore starts at the delay that is its block length, and ends where the next starts.
/// </remarks>
/// <param name="Delays">The delays of all the taps.</param>
/// <param name="Head">The delays that are summed directly. There may be none.</param>
/// <param name="Segments">The segments, shortest block first. There may be none.</param>
internal sealed record Partitioning(Extent Delays, Extent Head, Segment[] Segments)
{
    public const int ShortestBlock = 32;

    /// <summary>This bounds the work that falls on one call.</summary>
    public const int LongestBlock = 16384;

    // Costs for each sample, in units of one partition's product. They were fitted to timings on AMD's Zen 5.
    private const double TapCost = 0.25;
    private const double TransformCost = 10;
    private const double CallCost = 600;

    /// <summary>Long blocks leave the nearer caches, which costs one more unit for each so many samples of a block.</summary>
    private const double SamplesPerCacheCost = 2048;

    /// <summary>The partitioning with the least work for each sample.</summary>
    public static Partitioning Choose(int taps, int latency)
    {
        Extent delays = new(latency, (long)latency + taps);

        // From the longest block down: the cheapest way to serve all delays from each block's length on.
        List<(int[] Blocks, double Cost)> tails = [([], 0)];
        for (int block = LongestBlock; block >= ShortestBlock; block /= 2)
        {
            if (block < delays.End)
            {
                tails.Add(tails.Where(tail => Start(tail.Blocks, delays) > latency)
                    .Select(tail => Prepend(block, tail)).MinBy(tail => tail.Cost));
            }
        }

        // The history is moved along in frames as long as a head reaches back, so that is bounded as a block is.
        tails.RemoveAll(tail => Start(tail.Blocks, delays) > LongestBlock);
        return Of(delays, tails.MinBy(tail => tail.Cost + (TapCost * HeadOf(tail.Blocks, delays).Length)).Blocks);

        (int[] Blocks, double Cost) Prepend(int block, (int[] Blocks, double Cost) tail) =>
            ([block, .. tail.Blocks], tail.Cost + Cost(Cut(block, tail.Blocks, delays)));
    }

    /// <summary>The partitioning with some block lengths, which rise, and each of which is left some taps.</summary>
    public static Partitioning Of(Extent delays, int[] blocks) =>
        new(delays, HeadOf(blocks, delays), [.. blocks.Select((block, index) => Cut(block, blocks[(index + 1)..], delays))]);

    private static double Cost(Segment segment) =>
        segment.Partitions.Length + TransformCost + (CallCost / segment.BlockLength) + (segment.BlockLength / SamplesPerCacheCost);

    private static long Start(int[] blocks, Extent delays) => blocks.Length > 0 ? blocks[0] : delays.End;

    private static Extent HeadOf(int[] blocks, Extent delays) => delays with { End = Math.Max(delays.Start, Start(blocks, delays)) };

    private static Segment Cut(int block, int[] longer, Extent delays) =>
        new(block, new Extent(block, Start(longer, delays)).Within(delays).InRunsOf(block).Shifted(-1));
}
