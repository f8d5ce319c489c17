using System.Diagnostics;

namespace Dealias.Scheduling;

/// <summary>The short time for which a waiting thread polls before it sleeps: first holding its core, then yielding it.</summary>
internal readonly struct SpinBudget
{
    // Outlasts the wait for another thread's long item. Sleeping there is dear, as Linux may queue a woken thread behind its waker
    // for milliseconds. On two cores, runs with waits of 300 to 500 µs were 4 to 9% faster with this than with 100 µs.
    private const int TotalMicroseconds = 1000;

    // On one core, whatever the thread is waiting for cannot happen while it spins.
    private static readonly long TicksPerMicrosecond = Environment.ProcessorCount > 1 ? Stopwatch.Frequency / 1_000_000 : 0;

    private readonly long yieldFrom;
    private readonly long deadline;

    private SpinBudget(int microsecondsBeforeYielding)
    {
        long now = Stopwatch.GetTimestamp();
        yieldFrom = now + (microsecondsBeforeYielding * TicksPerMicrosecond);
        deadline = now + (TotalMicroseconds * TicksPerMicrosecond);
    }

    /// <summary>A worker holds its core only over the gap between back-to-back runs, since the caller may need that core.</summary>
    public static SpinBudget ForWorker() => new(microsecondsBeforeYielding: 5);

    /// <summary>A caller holds its core for longer, since on a busy machine a yield can delay its result by a whole time slice.</summary>
    public static SpinBudget ForCaller() => new(microsecondsBeforeYielding: 100);

    /// <summary>Pauses for a moment, or returns false if no time is left.</summary>
    public bool TrySpin()
    {
        long now = Stopwatch.GetTimestamp();
        if (now >= deadline)
        {
            return false;
        }

        if (now >= yieldFrom)
        {
            Thread.Yield();
        }
        else
        {
            Thread.SpinWait(1);
        }

        return true;
    }
}
