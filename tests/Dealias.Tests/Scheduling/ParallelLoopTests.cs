using Dealias.Scheduling;

namespace Dealias.Tests.Scheduling;

public class ParallelLoopTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(8)]
    [InlineData(64)]
    public void EveryIndexRunsOnceInASeatOfItsOwn(int threads)
    {
        var loop = new CheckedLoop((index, _) => Threads.Dawdle(index));
        foreach (int count in Enumerable.Range(0, 70).Concat([1000, 4097, 30_000]))
        {
            loop.RunAndCheck(count, threads);
        }
    }

    [Fact]
    public void OneLoopServesManyShortRunsOfChangingWidth()
    {
        var random = new Random(2);
        var loop = new CheckedLoop((index, _) => Threads.Dawdle(index));
        for (int run = 0; run < 20_000; run++)
        {
            loop.RunAndCheck(random.Next(20), random.Next(1, 10));
        }
    }

    [Fact]
    public void EachRunSeesThePlainWritesOfTheRunBefore()
    {
        const int Count = 16;
        const int Runs = 10_000;
        int[] source = new int[Count];
        int[] target = new int[Count];
        var loop = new DelegateLoop((index, _) => target[index] = source[Count - 1 - index] + 1);
        for (int run = 0; run < Runs; run++)
        {
            loop.Run(Count, 4);
            (source, target) = (target, source);
        }

        Assert.All(source, value => Assert.Equal(Runs, value));
    }

    [Theory]
    [InlineData(100, 1)]
    [InlineData(1, 8)]
    [InlineData(0, 8)]
    public void ASerialRunStaysOnTheCallerAndStartsNoThread(int count, int threads)
    {
        var pool = new WorkerPool();
        var calls = new List<(int Index, int Seat, Thread Thread)>();
        new DelegateLoop((index, seat) => calls.Add((index, seat, Thread.CurrentThread))) { Pool = pool }.Run(count, threads);

        Assert.Equal(Enumerable.Range(0, count).Select(index => (index, 0, Thread.CurrentThread)), calls);
        Assert.Equal(0, pool.WorkerCount);
    }

    [Fact]
    public void ALongIndexHoldsUpNoOther()
    {
        const int Count = 100;
        int finished = 0;
        var loop = new CheckedLoop((index, _) =>
        {
            Threads.WaitUntil(() => index != 0 || Volatile.Read(ref finished) == Count - 1);
            Interlocked.Increment(ref finished);
        })
        { Pool = new WorkerPool() };

        loop.RunAndCheck(Count, 2);
    }

    [Theory]
    [InlineData(-1, 2, "count")]
    [InlineData(4, 0, "threads")]
    public void BadArgumentsAreNamed(int count, int threads, string name) =>
        Assert.Throws<ArgumentOutOfRangeException>(name, () => new CheckedLoop().Run(count, threads));

    [Theory]
    [InlineData(1)]
    [InlineData(4)]
    public void ALoopCannotRunInsideItself(int threads)
    {
        DelegateLoop? loop = null;
        loop = new DelegateLoop((_, _) => loop!.Run(0, threads));

        Assert.Contains("running already", Assert.Throws<InvalidOperationException>(() => loop.Run(8, threads)).Message);
    }
}
