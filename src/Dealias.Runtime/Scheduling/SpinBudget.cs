using System.Diagnostics;

namespace Dealias.Scheduling;

/// <summary>The short time for which a waiting thread polls before it sleeps: first holding its core, then yielding it.</summary>
internal readonly struct SpinBudget
{
    // Outlasts the wait for another thread's long item. Sleeping there is dear, as Linux may queue a woken thread behind its waker
    // for milliseconds. On two cores, runs with waits of 300 to 500 µs were 4 to 9% faster with this than with 100 µs.
    private const int TotalMicroseconds = 1000;

    // On one core, whatever the thread is waiting for cannot happen while it spins.
    private static readonly long _ticksPerMicrosecond = Environment.ProcessorCount > 1 ? Stopwatch.Frequency / 1_000_000 : 0;

    private readonly long _yieldFrom;
    private readonly long _deadline;

    private SpinBudget(int microsecondsBeforeYielding)
    {
        long now = Stopwatch.GetTimestamp();
        _yieldFrom = now + (microsecondsBeforeYielding * _ticksPerMicrosecond);
        _deadline = now + (TotalMicroseconds * _ticksPerMicrosecond);
    }

    /// <summary>A worker holds its core only over the gap between back-to-back runs, since the caller may need that core.</summary>
    public static SpinBudget ForWorker() => new(microsecondsBeforeYielding: 5);

    /// <summary>A caller holds its core for longer, since on a busy machine a yield can delay its result by a whole time slice.</summary>
    public static SpinBudget ForCaller() => new(microsecondsBeforeYielding: 100);

    /// <summary>Pauses for a moment, or returns false if no time is left.</summary>
    public bool TrySpin()
    {
        long now = Stopwatch.GetTimestamp();
        if (now >= _deadline)
        {
            return false;
        }

        if (now >= _yieldFrom)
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
