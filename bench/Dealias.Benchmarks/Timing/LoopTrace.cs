using System.Diagnostics;

namespace Dealias.Benchmarks.Timing;

/// <summary>The time of each item of consecutive runs of parallel loops.</summary>
internal sealed class LoopTrace
{
    private readonly List<long[]> _runs = [];

    /// <summary>The sum of the times of all items.</summary>
    public TimeSpan Work => Stopwatch.GetElapsedTime(0, _runs.Sum(run => run.Sum()));

    /// <summary>The sum, over runs, of the time of the longest item: what the runs would take on unlimited threads.</summary>
    public TimeSpan Span => Stopwatch.GetElapsedTime(0, _runs.Sum(run => run.DefaultIfEmpty().Max()));

    /// <summary>
    /// Each item's median over traces of the same runs. Times are elapsed times, and in any one trace, the longest of many short items is
    /// the one that an interrupt fell on.
    /// </summary>
    public static LoopTrace Median(LoopTrace[] traces)
    {
        LoopTrace median = new();
        for (int run = 0; run < traces[0]._runs.Count; run++)
        {
            long[] ticks = median.AddRun(traces[0]._runs[run].Length);
            for (int item = 0; item < ticks.Length; item++)
            {
                ticks[item] = traces.Select(trace => trace._runs[run][item]).Order().ElementAt(traces.Length / 2);
            }
        }

        return median;
    }

    /// <summary>Returns room for the times of a run's items, in <see cref="Stopwatch"/> ticks.</summary>
    public long[] AddRun(int count)
    {
        _runs.Add(new long[count]);
        return _runs[^1];
    }
}
