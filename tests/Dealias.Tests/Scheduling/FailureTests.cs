using System.Runtime.CompilerServices;
using Dealias.Scheduling;

namespace Dealias.Tests.Scheduling;

public class FailureTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(16)]
    public void TheLoopWorksAfterEachException(int threads)
    {
        const int Count = 200;
        var random = new Random(3);
        int firstBad = 0;
        var loop = new CheckedLoop((index, _) =>
        {
            Threads.Dawdle(index);
            if (index >= firstBad)
            {
                Fail();
            }
        });

        for (int run = 0; run < 100; run++)
        {
            firstBad = random.Next(Count);
            Assert.Throws<ArithmeticException>(() => loop.RunAndCheck(Count, threads));
            firstBad = Count;
            loop.RunAndCheck(Count, threads);
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void AnExceptionWaitsForRunningIndicesAndKeepsItsStackTrace(int failingSeat)
    {
        Thread caller = Thread.CurrentThread;
        bool thrown = false;
        bool returned = false;

        var exception = Assert.Throws<ArithmeticException>(() => Threads.RunOnAll(new WorkerPool(), 3, seat =>
        {
            if (seat == failingSeat)
            {
                Volatile.Write(ref thrown, true);
                Fail();
            }
            else if (seat == 2)
            {
                Threads.WaitUntil(() => Volatile.Read(ref thrown));
                Threads.WaitUntilBlocked(caller);
                returned = true;
            }
        }));

        Assert.True(returned);
        Assert.Contains($"{nameof(FailureTests)}.{nameof(Fail)}(", exception.StackTrace);
    }

    [Fact]
    public void NoIndexStartsAfterAnException()
    {
        var pool = new WorkerPool();
        int started = 0;
        var loop = new DelegateLoop((_, seat) =>
        {
            Interlocked.Increment(ref started);
            if (seat != 0)
            {
                Fail();
            }

            // The worker sleeps only after it has recorded its exception and left.
            Threads.WaitUntil(() => Volatile.Read(ref started) > 1);
            Threads.WaitUntilAsleep(pool);
        })
        { Pool = pool };

        // The largest count also fills the deques to their greatest depth.
        Assert.Throws<ArithmeticException>(() => loop.Run(int.MaxValue, 2));
        Assert.Equal(2, started);
    }

    [Fact]
    public void AnExceptionPassesThroughNestedRuns()
    {
        var outer = new CheckedLoop((_, _) => new CheckedLoop((_, _) => Fail()).RunAndCheck(8, 4));

        Assert.Throws<ArithmeticException>(() => outer.RunAndCheck(8, 4));
    }

    [Fact]
    public void AnInterruptIsPutOffUntilTheRunHasEnded() => Threads.Together(1, _ =>
    {
        var pool = new WorkerPool();
        Thread caller = Thread.CurrentThread;
        bool interrupted = false;

        Threads.RunOnAll(pool, 2, seat =>
        {
            if (seat == 0)
            {
                caller.Interrupt();
                Volatile.Write(ref interrupted, true);
            }
            else
            {
                Threads.WaitUntil(() => Volatile.Read(ref interrupted));
                Threads.WaitUntilBlocked(caller);
            }
        });

        Assert.Throws<ThreadInterruptedException>(() => Thread.Sleep(1));
    });

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void Fail() => throw new ArithmeticException();
}
