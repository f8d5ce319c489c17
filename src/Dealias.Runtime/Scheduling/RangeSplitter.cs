namespace Dealias.Scheduling;

/// <summary>Shares out the indices of a run among its workers, each of which owns the deque of its seat.</summary>
/// <remarks>
/// <para>
/// A run starts as one range, and a range is split only when a worker takes it. The worker pushes the upper half, then the upper
/// half of the rest, and so on until it holds one index. So it walks its own indices in rising order, a thief gets the largest and
/// farthest range, and an index that has not started is never hidden behind one that is running.
/// </para>
/// <para>A worker steals only when its own deque is empty. It visits every deque once, starting from a random victim.</para>
/// </remarks>
internal sealed class RangeSplitter
{
    private readonly RangeDeque[] _deques;
    private readonly PaddedInt[] _randomStates;

    public RangeSplitter(int capacity)
    {
        _deques = new RangeDeque[capacity];
        _randomStates = new PaddedInt[capacity];
        for (int seat = 0; seat < capacity; seat++)
        {
            _deques[seat] = new RangeDeque();
            _randomStates[seat].Value = seat;
        }
    }

    /// <summary>Whether one of the first <paramref name="seats"/> deques seems to hold a range.</summary>
    public bool HasRanges(int seats)
    {
        foreach (RangeDeque deque in _deques.AsSpan(0, seats))
        {
            if (deque.HasRanges)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>Pushes all of a range but its first index onto the deque of <paramref name="seat"/>.</summary>
    public void ShareAllButFirst(IndexRange range, int seat)
    {
        for (int length = range.Length; length > 1; length /= 2)
        {
            int kept = length / 2;
            _deques[seat].Push(new IndexRange(range.Start + kept, length - kept));
        }
    }

    /// <summary>Takes a range for <paramref name="seat"/>. When this returns false, that seat's deque is empty.</summary>
    public bool TryTake(int seat, int seats, out IndexRange range)
    {
        if (_deques[seat].TryPop(out range))
        {
            return true;
        }

        int victim = RandomBelow(seats, ref _randomStates[seat].Value);
        for (int visited = 0; visited < seats; visited++)
        {
            if (_deques[victim].TrySteal(out range))
            {
                return true;
            }

            victim = victim + 1 == seats ? 0 : victim + 1;
        }

        return false;
    }

    // A linear congruential generator modulo 2³². The product keeps its high bits, which are the random ones.
    private static int RandomBelow(int bound, ref int state)
    {
        state = (state * 1664525) + 1013904223;
        return (int)(((long)(uint)state * bound) >> 32);
    }
}
