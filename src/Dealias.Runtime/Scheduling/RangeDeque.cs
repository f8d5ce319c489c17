using System.Runtime.CompilerServices;

namespace Dealias.Scheduling;

/// <summary>A Chase-Lev deque of ranges. Its one owner pushes and pops at the bottom, and any thread steals from the top.</summary>
/// <remarks>
/// <para>
/// The ranges are at positions [top, bottom) of a ring. Only the owner writes bottom. Top only rises, by compare-and-swap, and
/// whoever raises it has won the range that was there. The owner pops without that swap while another range lies between it and
/// the thieves. For the last range it races them on top.
/// </para>
/// <para>
/// Positions wrap around, so only their differences are compared. A stalled thief could be fooled only by 2³² rises of top. A run has
/// fewer indices than that, and does not end while the thief is in it.
/// </para>
/// </remarks>
/// <param name="firstPosition">Where both ends start.</param>
internal sealed class RangeDeque(int firstPosition = 0)
{
    /// <summary>The ring never grows: halving fewer than 2³¹ indices down to one leaves at most 30 ranges behind.</summary>
    public const int Capacity = 32;

    private PaddedInt _top = new() { Value = firstPosition };
    private PaddedInt _bottom = new() { Value = firstPosition };
    private Ring _ring;

    /// <summary>Whether there seems to be a range to take. It may have gone by the time this returns.</summary>
    public bool HasRanges => Volatile.Read(ref _bottom.Value) - Volatile.Read(ref _top.Value) > 0;

    /// <summary>Adds a range at the bottom. For the owner alone.</summary>
    public void Push(IndexRange range)
    {
        int position = _bottom.Value;

        // Acquire: the store to the cell must not move above this load, which shows that the cell's last thief has read it.
        if (position - Volatile.Read(ref _top.Value) >= Capacity)
        {
            throw new InvalidOperationException($"A deque holds at most {Capacity} ranges.");
        }

        Cell(position) = range;

        // Release: the store to the cell must not move below this store, or a thief would read the cell's old range.
        Volatile.Write(ref _bottom.Value, position + 1);
    }

    /// <summary>Takes the newest range, or returns false if there is none. For the owner alone.</summary>
    public bool TryPop(out IndexRange range)
    {
        range = default;
        if (!HasRanges)
        {
            return false;
        }

        int position = _bottom.Value - 1;
        Volatile.Write(ref _bottom.Value, position);

        // Store-load: the load of top must not move above the store to bottom. Thieves could otherwise steal their way down to
        // this range, while the owner takes it too, believing that others still lie above it.
        Interlocked.MemoryBarrier();
        int rangesAbove = position - Volatile.Read(ref _top.Value);

        range = Cell(position);
        if (rangesAbove > 0)
        {
            return true;
        }

        bool won = rangesAbove == 0 && Interlocked.CompareExchange(ref _top.Value, position + 1, position) == position;

        // Release: the rise of top must not move below this store, or the range that has just been taken would show again.
        Volatile.Write(ref _bottom.Value, position + 1);
        return won;
    }

    /// <summary>Takes the oldest range, or returns false if there is none. A thief that loses a race tries for the next range.</summary>
    public bool TrySteal(out IndexRange range)
    {
        while (HasRanges)
        {
            int position = Volatile.Read(ref _top.Value);

            // Pairs with the fence in TryPop: the load of bottom must not move above the load of top, nor above the store that
            // gave top this value. An old bottom beside a new top would offer a range that the owner has popped.
            Interlocked.MemoryBarrier();

            // Acquire: the load of the cell must not move above this load, which shows that the cell has been filled.
            if (Volatile.Read(ref _bottom.Value) - position > 0)
            {
                range = Cell(position);

                // Full fence: the load of the cell must not move below the swap, after which the owner may refill the cell.
                // A load that was stale or torn is harmless, because top has then moved and the swap fails.
                if (Interlocked.CompareExchange(ref _top.Value, position + 1, position) == position)
                {
                    return true;
                }
            }
        }

        range = default;
        return false;
    }

    private ref IndexRange Cell(int position) => ref _ring[position & (Capacity - 1)];

    [InlineArray(Capacity)]
    private struct Ring
    {
        private IndexRange _first;
    }
}
