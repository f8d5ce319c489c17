using Dealias.Model;

namespace Dealias.Streaming;

/// <summary>A part of a response that is cut into equal partitions. Partition p holds B delays, from (p + 1)·B plus the slack on.</summary>
/// <param name="SectionLength">B, a power of two.</param>
/// <param name="Slack">The samples between the end of a section and the first output that needs it, over which its transforms are spread.</param>
/// <param name="Delays">The delays of its taps.</param>
internal readonly record struct Segment(int SectionLength, int Slack, Extent Delays)
{
    /// <summary>The numbers of the partitions that hold taps.</summary>
    public Extent Partitions { get; } = Delays.Shifted(-Slack).InRunsOf(SectionLength).Shifted(-1);
}

/// <summary>How a response is cut up: a head that is summed directly, then segments with ever longer sections.</summary>
/// <remarks>
/// Tap k acts after a <em>delay</em> of k plus the latency. A section of B samples cannot be transformed until all have come, so it serves
/// only delays of B or more. Each segment therefore starts at the delay that is its section length plus its slack, and ends where the next
/// starts. All but the first have the same slack, so that their cycles start together.
/// </remarks>
/// <param name="Delays">The delays of all the taps.</param>
/// <param name="Head">The delays that are summed directly. There may be none.</param>
/// <param name="Segments">The segments, shortest section first. There may be none.</param>
internal sealed record Partitioning(Extent Delays, Extent Head, Segment[] Segments)
{
    public const int ShortestSection = 32;

    /// <summary>This bounds the work that falls on one call. A new kernel is heard within twice as many samples.</summary>
    public const int LongestSection = 8192;

    // Costs for each sample, in units of one partition's product. They were fitted to timings on AMD's Zen 5.
    private const double TapCost = 0.25;
    private const double TransformCost = 10;
    private const double CallCost = 600;

    /// <summary>Long sections leave the nearer caches, which costs one more unit for each so many samples of a section.</summary>
    private const double SamplesPerCacheCost = 2048;

    /// <summary>The partitioning with the least work for each sample.</summary>
    public static Partitioning Choose(Extent delays, Channels channels)
    {
        // The responses share the transforms. The slack changes the costs too little to be weighed.
        (long latency, double transforms) = (delays.Start, (channels.Inputs + channels.Outputs) / (2.0 * channels.Inputs * channels.Outputs));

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

        // The history is as long as a head reaches back, so that is bounded as a section is.
        tails.RemoveAll(tail => Start(tail.Sections, delays) > LongestSection);
        return Of(delays, channels, tails.MinBy(tail => tail.Cost + (TapCost * HeadOf(tail.Sections, delays).Length)).Sections);

        (int[] Sections, double Cost) Prepend(int section, (int[] Sections, double Cost) tail) =>
            ([section, .. tail.Sections], tail.Cost + Cut(section, 0, Start(tail.Sections, delays), delays).Partitions.Length
                + (transforms * (TransformCost + (CallCost / section) + (section / SamplesPerCacheCost))));
    }

    /// <summary>The partitioning with some rising section lengths, each of which is left some taps. Any that the slack leaves none are dropped.</summary>
    public static Partitioning Of(Extent delays, Channels channels, int[] sections)
    {
        // One hop for each task of the longest section.
        int slack = sections.Length > 1 ? (int)Math.Min((channels.Tasks - 1L) * sections[0], sections[^1] / 2) : 0;
        long[] ends = [.. sections.Skip(1).Select(section => (long)section + slack), delays.End];
        return ends is [.., long last, _] && last >= delays.End ? Of(delays, channels, sections[..^1])
            : new(delays, HeadOf(sections, delays), [.. sections.Select((section, index) => Cut(section, index == 0 ? 0 : slack, ends[index], delays))]);
    }

    private static long Start(int[] sections, Extent delays) => sections.Length > 0 ? sections[0] : delays.End;

    private static Extent HeadOf(int[] sections, Extent delays) => delays with { End = Math.Max(delays.Start, Start(sections, delays)) };

    private static Segment Cut(int section, int slack, long end, Extent delays) => new(section, slack, new Extent(section + slack, end).Within(delays));
}
