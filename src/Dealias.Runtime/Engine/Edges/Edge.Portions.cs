using System.Numerics;

namespace Dealias.Engine;

// The edge of an array in any layout: with boundaries, strides, reversal or folds.
internal sealed unsafe partial class Edge<T>
{
    /// <summary>The packets of a row for which a call of the codelet costs less than copying them.</summary>
    private const int LongRow = 4;

    /// <summary>The same for a row whose ends must still be staged.</summary>
    private const int LongRaggedRow = 24;

    /// <summary>A portion at a time, points each slot at the array, at zeros, at waste or at the stage.</summary>
    private void RunInPortions(in Sweep sweep, nint start, nint end, Worker<T> worker)
    {
        ref readonly ArrayMap map = ref *sweep.Map;
        nint* offsets = stackalloc nint[_slots];
        T* array = sweep.Array, buffer = sweep.Buffer, stage = StageFor(map.HasPlainColumns ? array : null, worker, out nint absent);
        bool byRows = HasLongRows(map);
        for (nint packets; start < end; start += packets)
        {
            // Blocks are whole slices, so every slot is at the same place in its row.
            RowCursor cursor = new(map, start * _arrayStep);
            Portion portion = Portion.Mixed;
            packets =
                Math.Min(end - start, byRows ? InRow(map, cursor.Column, out portion) : end - start <= _staged ? _staged : InOrder(map, start));
            nint scalars = packets * _arrayStep;
            long inRow = cursor.Column + (map.View.Columns.Shift * map.View.ElementScalars);
            for (nint step = 0; step < _steps; step++)
            {
                nint* blocks = _offsets.Start + (step * _slots);
                nint* indices = blocks + (_steps * _slots);
                uint staged = 0;
                for (int slot = 0; slot < _slots; slot++)
                {
                    long first = _origin + blocks[slot] + (start * _arrayStep);
                    if (portion == Portion.Dead || first >= map.Live.End || first + scalars <= map.Live.Start)
                    {
                        offsets[slot] = absent;
                    }
                    else if (portion == Portion.Interior)
                    {
                        offsets[slot] = cursor.Moved(map, indices[slot], 0).TryOffset(map, out long row)
                            ? (nint)(array + row + inRow - stage)
                            : absent;
                    }
                    else if (map.Direct.Start <= first && first + scalars <= map.Direct.End)
                    {
                        offsets[slot] = (nint)(array + map.DirectOffset + first - stage);
                    }
                    else
                    {
                        offsets[slot] = slot * _staged * _arrayStep;
                        staged |= 1u << slot;
                        if (sweep.Reads)
                        {
                            Staging<T>.Gather(
                                array,
                                map,
                                cursor.Moved(map, indices[slot], _origin + blocks[slot]),
                                scalars,
                                stage + offsets[slot]);
                        }
                    }
                }

                (step > 0 && _isInput ? _laterSteps! : sweep.Codelet).Run(
                    ref *stage, ref *offsets, ref buffer[start * _bufferStep], _stride, ref sweep.Twiddles[2 * _slots * step], (nuint)packets);
                for (; staged != 0 && !_isInput; staged &= staged - 1)
                {
                    int slot = BitOperations.TrailingZeroCount(staged);
                    Staging<T>.Scatter(
                        array, map, cursor.Moved(map, indices[slot], _origin + blocks[slot]), scalars, stage + offsets[slot]);
                }
            }

            HearWitness(buffer + (start * _bufferStep), worker);
        }
    }

    /// <summary>Whether it pays to use the interior of each row where it lies, in portions of its own.</summary>
    private bool HasLongRows(in ArrayMap map)
    {
        bool isRagged = ((map.Interior.Start - map.Columns.Start) | map.Interior.Length) % _arrayStep != 0;
        return map.Rank > 1 && map.HasPlainColumns && map.Direct.Length <= 0
            && map.Interior.Length >= (isRagged ? LongRaggedRow : LongRow) * _arrayStep;
    }

    /// <summary>The packets from a column on that lie in the interior, or else those up to the next interior.</summary>
    private nint InRow(in ArrayMap map, long column, out Portion portion)
    {
        int shift = BitOperations.Log2((uint)_arrayStep);
        if (column >= map.Interior.Start && column + _arrayStep <= map.Interior.End)
        {
            portion = Portion.Interior;
            return (nint)Math.Min((map.Interior.End - column) >> shift, _longest);
        }

        long next = column < map.Interior.Start ? map.Interior.Start : map.Interior.Start + map.Columns.Length;
        bool isDead = map.View.Boundary == ConvolutionBoundary.Zero && next - column >= _arrayStep && !map.Interior.Contains(column);
        portion = isDead ? Portion.Dead : Portion.Mixed;
        return (nint)Math.Min((next - column + (isDead ? 0 : _arrayStep - 1)) >> shift, _staged);
    }

    /// <summary>The packets for which no slot needs the stage, if they are more than it holds.</summary>
    private nint InOrder(in ArrayMap map, nint start)
    {
        // The generic loop visits the buffer once for each step, so its portions stay small enough for the cache.
        long scalars = _steps == 1 ? _longest * _arrayStep : 0;
        for (int slot = 0; slot < _slots && scalars > 0; slot++)
        {
            scalars = Math.Min(scalars, map.UniformRun(_origin + _offsets.Start[slot] + (start * _arrayStep)));
        }

        return Math.Max(_staged, (nint)(scalars >> BitOperations.Log2((uint)_arrayStep)));
    }

    /// <summary>What is known of the columns of a portion.</summary>
    private enum Portion
    {
        Mixed,
        Interior,
        Dead,
    }
}
