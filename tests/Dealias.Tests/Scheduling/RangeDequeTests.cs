using Dealias.Scheduling;

namespace Dealias.Tests.Scheduling;

public class RangeDequeTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(int.MaxValue - 20)]
    [InlineData(-20)]
    public void BehavesAsAListAcrossTheWrapAround(int firstPosition)
    {
        var random = new Random(1);
        var deque = new RangeDeque(firstPosition);
        var model = new List<IndexRange>();
        for (int step = 0; step < 5000; step++)
        {
            int choice = random.Next(4);
            if (choice >= 2 && model.Count < RangeDeque.Capacity)
            {
                model.Add(new IndexRange(step, step + 1));
                deque.Push(model[^1]);
            }
            else
            {
                bool taken = choice == 0 ? deque.TrySteal(out IndexRange range) : deque.TryPop(out range);
                Assert.Equal(model.Count > 0, taken);
                if (taken)
                {
                    Assert.Equal(choice == 0 ? model[0] : model[^1], range);
                    model.Remove(range);
                }
            }

            Assert.Equal(model.Count > 0, deque.HasRanges);
        }
    }

    [Fact]
    public void RefusesToOverwriteARange()
    {
        var deque = new RangeDeque(int.MaxValue - 3);
        for (int start = 0; start < RangeDeque.Capacity; start++)
        {
            deque.Push(new IndexRange(start, 1));
        }

        Assert.Throws<InvalidOperationException>(() => deque.Push(default));
        Assert.True(deque.TrySteal(out IndexRange oldest));
        Assert.Equal(new IndexRange(0, 1), oldest);
    }

    // At depth 1 every pop is a race for the last range. At depths 2 and 3 thieves can catch up with a pop that does not swap.
    [Theory]
    [InlineData(1, 0)]
    [InlineData(1, int.MaxValue - 1000)]
    [InlineData(2, -1000)]
    [InlineData(3, int.MaxValue - 1000)]
    [InlineData(RangeDeque.Capacity, int.MaxValue - 1000)]
    public void EachRangeGoesToExactlyOneTaker(int depth, int firstPosition)
    {
        const int Thieves = 3;
        var deque = new RangeDeque(firstPosition);
        int[] takers = new int[960_000];
        using var start = new Barrier(Thieves + 1);
        bool finished = false;

        Threads.Together(Thieves + 1, thread =>
        {
            Threads.Meet(start);
            if (thread == 0)
            {
                Own();
            }

            while (!Volatile.Read(ref finished))
            {
                if (deque.TrySteal(out IndexRange range))
                {
                    Take(range);
                }
            }
        });

        Assert.Equal(-1, takers.AsSpan().IndexOfAnyExcept(1));

        void Take(IndexRange range)
        {
            Assert.True(range.Length == ~range.Start, "A range was torn.");
            Interlocked.Increment(ref takers[range.Start]);
        }

        void Own()
        {
            try
            {
                for (int next = 0; next < takers.Length;)
                {
                    for (int pushed = 0; pushed < depth; pushed++, next++)
                    {
                        deque.Push(new IndexRange(next, ~next));
                    }

                    while (deque.TryPop(out IndexRange range))
                    {
                        Take(range);
                    }
                }
            }
            finally
            {
                Volatile.Write(ref finished, true);
            }
        }
    }
}
