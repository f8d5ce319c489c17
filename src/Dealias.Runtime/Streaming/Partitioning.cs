using Dealias.Model;

namespace Dealias.Streaming;

/// <summary>A part of a response that is cut into equal partitions. Partition p holds the delays from (p + 1)·B up to (p + 2)·B.</summary>
/// <param name="SectionLength">B, a power of two.</param>
/// <param name="Partitions">The numbers of the partitions that hold taps.</param>
internal readonly record struct Segment(int SectionLength, Extent Partitions);

/// <summary>How a response is cut up: a head that is summed directly, then segments with ever longer sections.</summary>
/// <remarks>
/// Tap k acts after a <em>delay</em> of k plus the latency. A section of B samples cannot be transformed until all have come, so it serves
/// only delays of B or more. Each segment therefore starts at the delay that is its section length, and ends where the next starts.
/// </remarks>
/// <param name="Delays">The delays of all the taps.</param>
/// <param name="Head">The delays that are summed directly. There may be none.</param>
/// <param name="Segments">The segments, shortest section first. There may be none.</param>
internal sealed record Partitioning(Extent Delays, Extent Head, Segment[] Segments)
{
    public const int ShortestSection = 32;

    /// <summary>This bounds the work that falls on one call.</summary>
    public const int LongestSection = 16384;

    // Costs for each sample, in units of one partition's product. They were fitted to timings on AMD's Zen 5.
    private const double TapCost = 0.25;
    private const double TransformCost = 10;
    private const double CallCost = 600;

    /// <summary>Long sections leave the nearer caches, which costs one more unit for each so many samples of a section.</summary>
    private const double SamplesPerCacheCost = 2048;

    /// <summary>The partitioning with the least work for each sample.</summary>
    public static Partitioning Choose(int taps, int latency)
    {
        Extent delays = new(latency, (long)latency + taps);

        // From the longest section down: the cheapest way to serve all delays from each section's length on.
        List<(int[] Sections, double Cost)> tails = [([], 0)];
        for (int section = LongestSection; section >= ShortestSection; section /= 2)
        {
            if (section < delays.End)
            {
                tails.Add(tails.Where(tail => Start(tail.Sections, delays) > latency)
                    .Select(tail => Prepend(section, tail)).MinBy(tail => tail.Cost));
            }
        }

        // The history is moved along in frames as long as a head reaches back, so that is bounded as a section is.
        tails.RemoveAll(tail => Start(tail.Sections, delays) > LongestSection);
        return Of(delays, tails.MinBy(tail => tail.Cost + (TapCost * HeadOf(tail.Sections, delays).Length)).Sections);

        (int[] Sections, double Cost) Prepend(int section, (int[] Sections, double Cost) tail) =>
            ([section, .. tail.Sections], tail.Cost + Cost(Cut(section, tail.Sections, delays)));
    }

    /// <summary>The partitioning with some section lengths, which rise, and each of which is left some taps.</summary>
    public static Partitioning Of(Extent delays, int[] sections) =>
        new(delays, HeadOf(sections, delays), [.. sections.Select((section, index) => Cut(section, sections[(index + 1)..], delays))]);

    private static double Cost(Segment segment) =>
        segment.Partitions.Length + TransformCost + (CallCost / segment.SectionLength) + (segment.SectionLength / SamplesPerCacheCost);

    private static long Start(int[] sections, Extent delays) => sections.Length > 0 ? sections[0] : delays.End;

    private static Extent HeadOf(int[] sections, Extent delays) => delays with { End = Math.Max(delays.Start, Start(sections, delays)) };

    private static Segment Cut(int section, int[] longer, Extent delays) =>
        new(section, new Extent(section, Start(longer, delays)).Within(delays).InRunsOf(section).Shifted(-1));
}
