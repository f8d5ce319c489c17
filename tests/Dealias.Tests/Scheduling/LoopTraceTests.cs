using System.Diagnostics;
using Dealias.Benchmarks.Timing;
using Dealias.Requests;
using Dealias.Tests.Checking;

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

    // The trace's clock readings lie within the call's, so these bounds hold however slow the machine is.
    [Fact]
    public void ATracedCallGivesItsResultAndTimesThatFitWithinIt()
    {
        Case problem = new([20_000], [20_000]);
        using ConvolutionPlan<double> plan = Plans.On<double>(problem, Processor.InstructionSets[0], threads: 8);
        long start = Stopwatch.GetTimestamp();
        LoopTrace trace = TracedCall.Traces(plan, () => Checker.Check(problem, plan), 1)[0];
        Assert.InRange(trace.Work.Ticks, trace.Span.Ticks + 1, Stopwatch.GetElapsedTime(start).Ticks);
        Assert.True(trace.Span.Ticks > 0);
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
