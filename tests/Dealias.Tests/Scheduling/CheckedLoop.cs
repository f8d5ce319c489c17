using Dealias.Scheduling;

namespace Dealias.Tests.Scheduling;

/// <summary>A loop that checks the contract on every run: each index once, seats in range and exclusive, nothing left running.</summary>
internal sealed class CheckedLoop(Action<int, int>? body = null) : ParallelLoop
{
    private int[] _visits = [];
    private int[] _occupants = [];

    public void RunAndCheck(int count, int threads)
    {
        _visits = new int[count];
        _occupants = new int[Math.Min(count, threads)];
        try
        {
            Run(count, threads);
        }
        finally
        {
            Assert.Equal(-1, _occupants.AsSpan().IndexOfAnyExcept(0));
        }

        Assert.Equal(-1, _visits.AsSpan().IndexOfAnyExcept(1));
    }

    protected internal override void Execute(int index, int seat)
    {
        Assert.True(Interlocked.Increment(ref _occupants[seat]) == 1, "Two running indices share a seat.");
        try
        {
            body?.Invoke(index, seat);
            Interlocked.Increment(ref _visits[index]);
        }
        finally
        {
            Interlocked.Decrement(ref _occupants[seat]);
        }
    }
}
