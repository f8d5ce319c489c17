using System.Runtime.CompilerServices;
using Dealias.Scheduling;

namespace Dealias.Tests.Scheduling;

public class WorkerPoolTests
{
    private readonly WorkerPool _pool = new();

    [Fact]
    public void ThreadsStartOnlyAsNeededAndNeverPassTheCap()
    {
        var loop = new CheckedLoop { Pool = _pool };
        (int Count, int Threads, int Workers)[] steps =
            [(100, 2, 1), (3, 50, 2), (100, 9, 8), (100, 4, 8), (1000, int.MaxValue, ParallelLoop.MaxThreads - 1)];
        foreach ((int count, int threads, int workers) in steps)
        {
            loop.RunAndCheck(count, threads);
            Assert.Equal(workers, _pool.WorkerCount);
        }

        Threads.WaitUntilAsleep(_pool);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(9)]
    public void IdleWorkersBlockAndAllWakeAgain(int threads)
    {
        var bySeat = new Thread[threads];
        for (int round = 0; round < 10; round++)
        {
            Threads.RunOnAll(_pool, threads, seat => bySeat[seat] = Thread.CurrentThread);
            Threads.WaitUntilAsleep(_pool);

            Assert.Same(Thread.CurrentThread, bySeat[0]);
            foreach (Thread worker in bySeat[1..])
            {
                Assert.True(worker.IsBackground);
                Threads.WaitUntilBlocked(worker);
            }
        }
    }

    // Each run needs every worker, and the pauses between runs straddle the moment at which the workers stop spinning.
    [Theory]
    [InlineData(2)]
    [InlineData(4)]
    public void NoWakeUpIsLostWhileWorkersFallAsleep(int threads)
    {
        var random = new Random(4);
        for (int round = 0; round < 200; round++)
        {
            Threads.RunOnAll(_pool, threads);
            var spin = SpinBudget.ForCaller();
            while (_pool.Idle.Sleeping < _pool.WorkerCount && spin.TrySpin())
            {
                Thread.SpinWait(random.Next(8));
            }
        }

        Assert.Equal(threads - 1, _pool.WorkerCount);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void AWarmRunAllocatesOnNoThread(int threads)
    {
        var inner = Enumerable.Range(0, threads).Select(_ => new DelegateLoop((_, _) => { }) { Pool = _pool }).ToArray();
        var loop = new DelegateLoop((_, seat) => inner[seat].Run(4, threads)) { Pool = _pool };
        Array.ForEach(inner, each => each.Run(4, threads));
        loop.Run(64, threads);

        // Each thread reads its own counter, in a run that needs them all. They spin or sleep there without allocating.
        long[] bytes = new long[threads];
        int arrived = 0;
        var census = new DelegateLoop((_, seat) =>
        {
            bytes[seat] = GC.GetAllocatedBytesForCurrentThread();
            Interlocked.Increment(ref arrived);
            for (long start = Environment.TickCount64; Volatile.Read(ref arrived) % threads != 0; Thread.Sleep(1))
            {
                Assert.True(Environment.TickCount64 - start < 60_000, "A thread never arrived.");
            }
        })
        { Pool = _pool };

        TotalBytes();
        long before = TotalBytes();
        for (int run = 1; run <= 500; run++)
        {
            loop.Run(64, threads);
            if (run % 50 == 0)
            {
                Thread.Sleep(3);
            }
        }

        Assert.Equal(0, TotalBytes() - before);

        long TotalBytes()
        {
            census.Run(threads, threads);
            return bytes.Sum();
        }
    }

    [Fact]
    public void AFinishedLoopIsCollected()
    {
        WeakReference buffer = RunWithBuffer();
        GC.Collect();

        Assert.False(buffer.IsAlive);
    }

    [Fact]
    public void WorkersDoNotInheritTheCallersContext()
    {
        var local = new AsyncLocal<string> { Value = "caller" };
        string?[] seen = new string?[3];

        Threads.RunOnAll(_pool, 3, seat => seen[seat] = local.Value);

        Assert.Equal<string?>(["caller", null, null], seen.AsEnumerable());
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private WeakReference RunWithBuffer()
    {
        int[] buffer = new int[4];
        var loop = new DelegateLoop((index, _) =>
        {
            Volatile.Write(ref buffer[index], 1);
            Threads.WaitUntil(() => !buffer.Contains(0));
        })
        { Pool = _pool };
        loop.Run(buffer.Length, buffer.Length);
        return new WeakReference(buffer);
    }
}
