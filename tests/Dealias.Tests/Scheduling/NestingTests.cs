using System.Collections.Concurrent;
using Dealias.Scheduling;

namespace Dealias.Tests.Scheduling;

public class NestingTests
{
    [Theory]
    [InlineData(1, 2)]
    [InlineData(1, 8)]
    [InlineData(6, 2)]
    [InlineData(6, 8)]
    public void NestedAndConcurrentRunsShareTheSameWorkers(int callers, int threads)
    {
        const int Count = 6;
        const int Rounds = 60;
        var pool = new WorkerPool();
        var seen = new ConcurrentDictionary<Thread, bool>();
        int leaves = 0;

        Threads.Together(callers, _ =>
        {
            CheckedLoop loop = Nest(depth: 3);
            for (int round = 0; round < Rounds; round++)
            {
                loop.RunAndCheck(Count, threads);
            }
        });

        Assert.Equal(callers * Rounds * Count * Count * Count, leaves);
        Assert.Equal(Math.Min(Count, threads) - 1, pool.WorkerCount);
        Assert.InRange(seen.Count, callers, callers + pool.WorkerCount);
        Threads.WaitUntilAsleep(pool);

        // The inner loops are per-seat scratch, as they are in a convolution.
        CheckedLoop Nest(int depth)
        {
            CheckedLoop[] inner = depth == 1 ? [] : [.. Enumerable.Range(0, threads).Select(_ => Nest(depth - 1))];
            return new CheckedLoop(depth == 1 ? Leaf : (_, seat) => inner[seat].RunAndCheck(Count, threads)) { Pool = pool };
        }

        void Leaf(int index, int seat)
        {
            seen.TryAdd(Thread.CurrentThread, true);
            Threads.Dawdle(Interlocked.Increment(ref leaves));
        }
    }

    [Fact]
    public void ASleepingCallerWakesToHelpARunNestedInItsOwn()
    {
        var pool = new WorkerPool();
        Thread caller = Thread.CurrentThread;
        Thread? guest = null;

        Threads.RunOnAll(pool, 2, outerSeat =>
        {
            if (outerSeat == 1)
            {
                Threads.WaitUntilBlocked(caller);
                Threads.RunOnAll(pool, 2, seat => Interlocked.CompareExchange(ref guest, seat == 1 ? Thread.CurrentThread : null, null));
            }
        });

        Assert.Same(caller, guest);
    }

    [Fact]
    public void AWaitingCallerLeavesAStrangersRunAlone()
    {
        var pool = new WorkerPool();
        Thread caller = Thread.CurrentThread;
        bool strangerStarted = false;
        bool callerFinished = false;
        var stranger = new CheckedLoop((index, seat) =>
        {
            Assert.Equal(0, seat);
            if (index == 0)
            {
                Volatile.Write(ref strangerStarted, true);
                Threads.WaitUntil(() => Volatile.Read(ref callerFinished));
                Threads.WaitUntilBlocked(caller);
            }
        })
        { Pool = pool };

        // The only worker is held in seat 1, so the caller is the one thread that could take the stranger's other indices.
        Threads.RunOnAll(pool, 2, seat =>
        {
            if (seat == 0)
            {
                Threads.WaitUntil(() => Volatile.Read(ref strangerStarted));
                Volatile.Write(ref callerFinished, true);
            }
            else
            {
                Threads.Together(1, _ => stranger.RunAndCheck(1000, 2));
            }
        });
    }

    [Fact]
    public void RunsFinishWhenTheBoardIsFull()
    {
        var pool = new WorkerPool();

        // With the worker held, all the runs of the chain are open at once.
        bool finished = false;
        Threads.RunOnAll(pool, 2, seat =>
        {
            if (seat == 0)
            {
                Descend(ParallelLoop.MaxThreads + 10);
                Volatile.Write(ref finished, true);
            }

            Threads.WaitUntil(() => Volatile.Read(ref finished));
        });

        Threads.RunOnAll(pool, 2);

        void Descend(int depth) =>
            new CheckedLoop((index, _) => Descend(index == 0 ? depth - 1 : 0)) { Pool = pool }.RunAndCheck(depth > 0 ? 2 : 0, 2);
    }
}
