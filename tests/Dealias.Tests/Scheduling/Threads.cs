using Dealias.Scheduling;

namespace Dealias.Tests.Scheduling;

/// <summary>Ways to force an interleaving. They wait for a state, and their time limit only turns a hang into a failure.</summary>
internal static class Threads
{
    private static readonly TimeSpan _patience = TimeSpan.FromSeconds(60);

    public static void WaitUntil(Func<bool> condition) => Assert.True(SpinWait.SpinUntil(condition, _patience), "The wait never ended.");

    public static void WaitUntilAsleep(WorkerPool pool) => WaitUntil(() => pool.Idle.Sleeping == pool.WorkerCount);

    public static void WaitUntilBlocked(Thread thread) => WaitUntil(() => thread.ThreadState.HasFlag(ThreadState.WaitSleepJoin));

    public static void Meet(Barrier barrier) => Assert.True(barrier.SignalAndWait(_patience), "A thread never arrived.");

    /// <summary>Does a run that ends only if it gets all its threads at once, and calls <paramref name="body"/> with each seat.</summary>
    public static void RunOnAll(WorkerPool pool, int threads, Action<int>? body = null)
    {
        using var barrier = new Barrier(threads);
        int passed = 0;
        var loop = new CheckedLoop((_, seat) =>
        {
            Meet(barrier);

            // From here on, a caller that is blocked is no longer waiting at the barrier.
            Interlocked.Increment(ref passed);
            while (seat != 0 && Volatile.Read(ref passed) < threads)
            {
                Thread.Yield();
            }

            body?.Invoke(seat);
        })
        { Pool = pool };
        loop.RunAndCheck(threads, threads);
    }

    /// <summary>Calls <paramref name="body"/> on each of several new threads, and fails if one throws or hangs.</summary>
    public static void Together(int count, Action<int> body)
    {
        Task[] tasks = [.. Enumerable.Range(0, count).Select(number => Task.Factory.StartNew(
            () => body(number), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default))];
        Assert.True(Task.WaitAll(tasks, 2 * _patience), "A thread never finished.");
    }

    /// <summary>Spins, and sometimes gives up the core, so that other threads get in even on a busy machine.</summary>
    public static void Dawdle(int index)
    {
        Thread.SpinWait(index % 16);
        if (index % 1024 == 500)
        {
            Thread.Yield();
        }
    }
}
