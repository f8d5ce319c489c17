using Dealias.Planning;

namespace Dealias.Scheduling;

/// <summary>A loop whose indices may run on several threads. One instance serves many runs, one run at a time.</summary>
/// <remarks>
/// A run on several threads opens the loop's <see cref="Team"/> and posts it on the <see cref="TeamBoard"/> of a
/// <see cref="WorkerPool"/>. The caller takes seat 0 and starts on the indices at once. The pool's workers take the other seats as
/// they arrive, and <see cref="RangeSplitter"/> shares the indices out. <see cref="IdleWorkers"/> says when workers sleep and wake.
/// </remarks>
internal abstract class ParallelLoop
{
    /// <summary>The most threads that one run uses, however many it asks for.</summary>
    public const int MaxThreads = Constraints.MostThreads;

    private Team? _team;
    private bool _running;

    /// <summary>The pool that lends the threads, or null for <see cref="WorkerPool.Shared"/>.</summary>
    public WorkerPool? Pool { get; init; }

    /// <summary>Runs <see cref="Execute"/> once for each index in [0, count), and returns when all have finished.</summary>
    /// <param name="count">The number of indices.</param>
    /// <param name="threads">The most threads to use, the caller among them. It may exceed the number of cores.</param>
    /// <remarks>
    /// Every index sees what the caller wrote before the run, and the caller then sees what every index wrote.
    /// When an index throws, no more are started, and the first exception is rethrown once the running ones have returned.
    /// A run allocates only when min(count, threads) is larger than in every earlier run of this loop.
    /// </remarks>
    /// <exception cref="InvalidOperationException">This loop is running already.</exception>
    public virtual void Run(int count, int threads)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(count);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(threads);
        if (_running)
        {
            throw new InvalidOperationException("This loop is running already. A nested or concurrent run needs a loop of its own.");
        }

        _running = true;
        try
        {
            int seats = Math.Min(Math.Min(count, threads), MaxThreads);
            if (seats > 1)
            {
                RunOnTeam(count, seats);
                return;
            }

            for (int index = 0; index < count; index++)
            {
                Execute(index, seat: 0);
            }
        }
        finally
        {
            _running = false;
        }
    }

    /// <summary>The body of the loop.</summary>
    /// <param name="index">The index, in [0, count).</param>
    /// <param name="seat">Picks the worker's scratch. It is below both threads and count, and no two running calls share it.</param>
    protected internal abstract void Execute(int index, int seat);

    private void RunOnTeam(int count, int seats)
    {
        if (_team is null || _team.Capacity < seats)
        {
            _team = new Team(Pool ?? WorkerPool.Shared, seats);
        }

        _team.Run(this, count, seats);
    }
}
