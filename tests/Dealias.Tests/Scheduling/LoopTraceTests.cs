using System.Diagnostics;
using Dealias.Scheduling;

namespace Dealias.Tests.Scheduling;

public class LoopTraceTests
{
    [Fact]
    public void WorkSumsAllItemsAndSpanTheLongestOfEachRun()
    {
        LoopTrace trace = OfSeconds([2, 5, 1, 5], [3, 1], [], [4]);

        Assert.Equal(21, trace.Work.TotalSeconds, 1e-6);
        Assert.Equal(12, trace.Span.TotalSeconds, 1e-6);
    }

    [Fact]
    public void TheMedianDropsADelayThatMovesAndKeepsAnItemThatIsAlwaysLong()
    {
        var median = LoopTrace.Median([OfSeconds([30, 1, 1], [7, 2]), OfSeconds([1, 30, 1], [8, 2]), OfSeconds([1, 1, 30], [9, 2])]);

        Assert.Equal(13, median.Work.TotalSeconds, 1e-6);
        Assert.Equal(9, median.Span.TotalSeconds, 1e-6);
    }

    // The trace's clock readings enclose the item's own, so these bounds hold however slow the machine is.
    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void ATraceCoversTheTimesThatItemsMeasureThemselves(int threads)
    {
        var trace = new LoopTrace();
        var times = new TimeSpan[8];
        var loop = new DelegateLoop((index, _) =>
        {
            long start = Stopwatch.GetTimestamp();
            Thread.SpinWait(200 * (index + 1));
            times[index] = Stopwatch.GetElapsedTime(start);
        })
        { Trace = trace };

        long longest = 0;
        long others = 0;
        long begin = Stopwatch.GetTimestamp();
        for (int run = 0; run < 5; run++)
        {
            loop.Run(times.Length, threads);
            longest += times.Max().Ticks;
            others += times.Sum(time => time.Ticks) - times.Max().Ticks;
        }

        long elapsed = Stopwatch.GetElapsedTime(begin).Ticks;
        Assert.InRange(trace.Span.Ticks, longest, elapsed);
        Assert.InRange(trace.Work.Ticks, trace.Span.Ticks + others - 1, threads * elapsed);
    }

    private static LoopTrace OfSeconds(params int[][] runs)
    {
        var trace = new LoopTrace();
        foreach (int[] run in runs)
        {
            Array.ConvertAll(run, seconds => seconds * Stopwatch.Frequency).CopyTo(trace.AddRun(run.Length), 0);
        }

        return trace;
    }
}
