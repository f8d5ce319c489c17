using System.Diagnostics;

namespace Dealias.Scheduling;

/// <summary>The short time for which a thread with nothing to do polls before it sleeps.</summary>
internal readonly struct SpinBudget
{
    // A few times what it takes to wake a sleeper, so that a wait that ends in sleep is long beside the cost of the wake-up.
    private const int TotalMicroseconds = 100;

    // Covers the gap between back-to-back runs.
    private const int MicrosecondsBeforeYielding = 5;

    // On one core, whatever the thread is waiting for cannot happen while it spins.
    private static readonly long TicksPerMicrosecond = Environment.ProcessorCount > 1 ? Stopwatch.Frequency / 1_000_000 : 0;

    private readonly long start;

    private SpinBudget(long start) => this.start = start;

    public static SpinBudget Start() => new(Stopwatch.GetTimestamp());

    /// <summary>Pauses for a moment, or returns false if no time is left.</summary>
    /// <param name="mayYield">
    /// Whether to offer the core to other threads. An idle worker does: on a busy machine it may share the caller's core, and
    /// spinning there was measured to double the time of 30 µs runs. A caller does not, since it could lose a whole time slice.
    /// </param>
    public bool TrySpin(bool mayYield)
    {
        long elapsed = Stopwatch.GetTimestamp() - start;
        if (elapsed >= TotalMicroseconds * TicksPerMicrosecond)
        {
            return false;
        }

        if (mayYield && elapsed >= MicrosecondsBeforeYielding * TicksPerMicrosecond)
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
