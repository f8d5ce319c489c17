using System.Diagnostics;

namespace Dealias.Scheduling;

/// <summary>The work and the span of consecutive runs, of one <see cref="ParallelLoop"/> or of several.</summary>
/// <remarks>
/// Times are elapsed times, so an item that loses its core counts as a long one: trace on one thread for the truest figures.
/// An item's time includes the runs nested in it, so give a trace to one level of nesting only.
/// </remarks>
internal sealed class LoopTrace
{
    private long _workTicks;
    private long _spanTicks;

    /// <summary>The sum of the times of all items.</summary>
    public TimeSpan Work => Stopwatch.GetElapsedTime(0, Volatile.Read(ref _workTicks));

    /// <summary>The sum, over runs, of the time of the longest item: what the runs would take on unlimited threads.</summary>
    public TimeSpan Span => Stopwatch.GetElapsedTime(0, Volatile.Read(ref _spanTicks));

    /// <summary>Adds one item, in <see cref="Stopwatch"/> ticks. Many threads may do so at once.</summary>
    /// <param name="ticks">The item's time.</param>
    /// <param name="longestOfRun">The longest time so far in the item's run, zero at its start. The span grows as this does.</param>
    public void Add(long ticks, ref long longestOfRun)
    {
        Interlocked.Add(ref _workTicks, ticks);
        for (long longest = Volatile.Read(ref longestOfRun); ticks > longest; longest = Volatile.Read(ref longestOfRun))
        {
            if (Interlocked.CompareExchange(ref longestOfRun, ticks, longest) == longest)
            {
                Interlocked.Add(ref _spanTicks, ticks - longest);
            }
        }
    }
}
