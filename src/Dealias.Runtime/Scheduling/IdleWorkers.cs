namespace Dealias.Scheduling;

/// <summary>Decides when the workers of a pool sleep and wake.</summary>
/// <remarks>
/// <para>
/// A worker is busy (a guest of some team), searching (polling the board, or woken and on its way there), or asleep.
/// Waking one is a system call, so whoever shares a range wakes sleepers only if too few workers are searching.
/// That leaves a duty with the searchers: <em>each looks at the board once more after it has stopped being counted</em>.
/// One that is going to sleep stays awake if it sees work. One that has joined a team wakes a successor if it sees more.
/// So a team that wants a guest always has a searcher coming, unless every worker is busy.
/// </para>
/// <para>
/// A waker moves the woken worker from one count to the other, a little late. Until then the counts show too few searchers and too
/// many sleepers, which can cause a needless wake-up but cannot lose one.
/// </para>
/// </remarks>
internal sealed class IdleWorkers(TeamBoard board)
{
    // Each waker wakes at most two, so that a large pool wakes as a tree, and the caller soon gets to its own first index.
    private const int WakesAtOnce = 2;

    // More searchers than spare cores would only take time from the threads that have work.
    private static readonly int _mostSearchers = Math.Max(1, Environment.ProcessorCount - 1);

    private readonly Sleeper?[] _sleepers = new Sleeper?[ParallelLoop.MaxThreads - 1];
    private PaddedInt _searching;
    private PaddedInt _sleeping;

    /// <summary>How many workers are asleep, or just about to be.</summary>
    public int Sleeping => Volatile.Read(ref _sleeping.Value);

    /// <summary>Whether a searcher, which counts itself, has a core to spin on.</summary>
    public bool MaySpin => Searching <= _mostSearchers;

    private int Searching => Volatile.Read(ref _searching.Value);

    /// <summary>Makes a worker known, before its thread starts. Workers are numbered from 0 with no gaps.</summary>
    public void Add(int worker) => Volatile.Write(ref _sleepers[worker], new Sleeper());

    public void StartSearching() => Interlocked.Increment(ref _searching.Value);

    /// <summary>Called by a searcher that has joined a team.</summary>
    public void StopSearching()
    {
        // Full fence: the look at the board must not move above the decrement, or it could miss a range whose sharer counted on us.
        if (Interlocked.Decrement(ref _searching.Value) <= 0 && Sleeping > 0 && board.Find() is not null)
        {
            Summon(1);
        }
    }

    /// <summary>Called by a searcher that has found nothing. It is a searcher again when this returns.</summary>
    public void Sleep(int worker)
    {
        Sleeper sleeper = _sleepers[worker]!;
        Interlocked.Increment(ref _sleeping.Value);
        Interlocked.Decrement(ref _searching.Value);
        sleeper.Announce();
        if (board.Find() is not null)
        {
            TryWake(sleeper);
        }

        sleeper.Sleep();
    }

    /// <summary>Wakes workers for work that wants this many. A full fence must lie between showing that work and this call.</summary>
    public void Summon(int wanted)
    {
        if (Sleeping <= 0)
        {
            return;
        }

        // Low numbers go first, so that a pool larger than its load keeps using the same threads, whose caches are warm.
        int missing = Math.Min(WakesAtOnce, Math.Min(wanted, _mostSearchers) - Searching);
        for (int worker = 0; missing > 0 && worker < _sleepers.Length && Volatile.Read(ref _sleepers[worker]) is { } sleeper; worker++)
        {
            if (TryWake(sleeper))
            {
                missing--;
            }
        }
    }

    private bool TryWake(Sleeper sleeper)
    {
        if (!sleeper.TryWake())
        {
            return false;
        }

        Interlocked.Decrement(ref _sleeping.Value);
        StartSearching();
        return true;
    }
}
