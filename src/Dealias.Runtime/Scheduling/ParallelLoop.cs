using System.Diagnostics;

namespace Dealias.Scheduling;

/// <summary>A loop whose indices may run on several threads. One instance serves many runs, one run at a time.</summary>
internal abstract class ParallelLoop
{
    private long longestItemTicks;

    /// <summary>When set, receives the time of each index. Change it only between runs.</summary>
    public LoopTrace? Trace { get; set; }

    /// <summary>Runs <see cref="Execute"/> once for each index in [0, count), and returns when all have finished.</summary>
    /// <param name="count">The number of indices.</param>
    /// <param name="threads">The most threads to use, the caller among them.</param>
    public void Run(int count, int threads)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        longestItemTicks = 0;
        for (int index = 0; index < count; index++)
        {
            RunIndex(index, slot: 0);
        }
    }

    /// <summary>Executes one index, and times it if there is a trace. For the scheduler alone.</summary>
    internal void RunIndex(int index, int slot)
    {
        if (Trace is not { } trace)
        {
            Execute(index, slot);
            return;
        }

        long start = Stopwatch.GetTimestamp();
        Execute(index, slot);
        trace.Add(Stopwatch.GetTimestamp() - start, ref longestItemTicks);
    }

    /// <summary>The body of the loop.</summary>
    /// <param name="index">The index, in [0, count).</param>
    /// <param name="slot">Picks the worker's scratch. It is below both threads and count, and no two running calls share it.</param>
    protected abstract void Execute(int index, int slot);
}
