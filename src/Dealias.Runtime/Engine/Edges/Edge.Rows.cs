using System.Runtime.Intrinsics;
using Dealias.Model;

namespace Dealias.Engine;

// The edge of an array whose rows are used where they lie, though they do not fill whole vectors. The last vector of a row spills into the
// next. A split clears the lanes that it got from there. A merge writes that row afterwards, or if it adds, puts back what the row held.
// With rows of 7 and vectors of 4, row 0 takes the scalars 0 to 7, and row 1 takes 7 to 14. A row with none after it goes by the stage.
internal sealed unsafe partial class Edge<T>
{
    /// <summary>The most scalars in a packet.</summary>
    private const int LongestPacket = 32;

    /// <summary>Whether each row is a run of memory that is short of whole vectors by less than one, and may spill by that much.</summary>
    private bool HasWholeRows(in ArrayMap map)
    {
        ref readonly ArrayView view = ref map.View;
        long spill = map.Columns.End - map.Interior.End;
        return map.Rank > 1 && map.HasPlainColumns && map.Interior.Start == map.Columns.Start && spill < Math.Min(_arrayStep, map.Interior.Length)
            && view.Rows.Stride >= spill && map.Columns.Length <= 3 * _longest * _arrayStep
            && (view.Boundary == ConvolutionBoundary.Zero || (view.Boundary == ConvolutionBoundary.Periodic && view.Columns.Interior == view.Columns.Live))
            && (_isInput ? spill % _elementScalars == 0 : spill == 0 || view.Rows.Stride == map.Interior.Length);
    }

    private void RunByRows(in Sweep sweep, nint start, nint end, Worker<T> worker)
    {
        ref readonly ArrayMap map = ref *sweep.Map;
        (nint perRow, int spare) = ((nint)map.Columns.Length / _arrayStep, map.Columns.End > map.Interior.End ? 1 : 0);
        for (nint next; start < end; start = next)
        {
            // What follows the range is another block's or another thread's, so a merge must not spill into it.
            RowCursor cursor = new(map, start * _arrayStep);
            long most = cursor.Column == map.Columns.Start ? ((end - start) / perRow) - (_isInput ? 0 : spare) : 0;
            nint rows = (nint)EvenRows(map, cursor, _steps == 1 ? most : Math.Min(most, (_longest / perRow) + 1), spare);
            if (rows > 0)
            {
                next = start + (rows * perRow);
                RunRows(sweep, cursor, sweep.Buffer + (start * _bufferStep), rows, perRow, worker);
            }
            else
            {
                next = Math.Min(end, start - (start % perRow) + perRow);
                RunInPortions(sweep, start, next, worker);
            }
        }
    }

    /// <summary>For how many rows each block stays dead, or moves on by a row and has some spare ones left after that.</summary>
    private long EvenRows(in ArrayMap map, RowCursor cursor, long rows, int spare)
    {
        ref readonly AxisView view = ref map.View.Rows;
        Extent live = map.View.Boundary == ConvolutionBoundary.Zero ? view.Interior : view.Live;
        rows = map.Rank == 3 ? Math.Min(rows, map.Rows.End - cursor.Row) : rows;
        for (nint block = 0, blocks = _steps * _slots; block < (map.Rank == 3 ? 1 : blocks) && rows > 0; block++)
        {
            long row = cursor.Moved(map, _offsets.Start[blocks + block], 0).Row;
            if (row < live.Start)
            {
                rows = Math.Min(rows, live.Start - row);
            }
            else if (row < live.End)
            {
                Stretch stretch = view.StretchAt(row, map.View.Boundary);
                rows = stretch.Direction == 1 ? Math.Min(rows, Math.Min(stretch.Length, live.End - row) - spare) : 0;
            }
        }

        return rows;
    }

    private void RunRows(in Sweep sweep, RowCursor cursor, T* buffer, nint rows, nint perRow, Worker<T> worker)
    {
        ref readonly ArrayMap map = ref *sweep.Map;
        (nint length, nint spill) = ((nint)map.Interior.Length, (nint)(map.Columns.End - map.Interior.End));
        T* stage = StageFor(sweep.Array, worker, out nint absent), first = sweep.Array + cursor.Column + (map.View.Columns.Shift * map.View.ElementScalars);
        nint* offsets = stackalloc nint[32];
        nint* pitches = offsets + 16;
        nint kept = sweep.Reads && !_isInput ? spill : 0;
        for (nint step = 0; step < _steps; step++)
        {
            for (int slot = 0; slot < _slots; slot++)
            {
                bool isLive = cursor.Moved(map, _offsets.Start[((_steps + step) * _slots) + slot], 0).TryOffset(map, out long offset);
                (offsets[slot], pitches[slot]) = isLive ? ((nint)(first + offset - stage), (nint)map.View.Rows.Stride) : (absent, 0);
            }

            EdgeCodelet<T> codelet = step > 0 && _isInput ? _laterSteps! : sweep.Codelet;
            T* twiddles = sweep.Twiddles + (2 * _slots * step);
            for (T* row = buffer; row < buffer + (rows * perRow * _bufferStep); row += perRow * _bufferStep)
            {
                for (int slot = 0; slot < _slots && kept > 0; slot++)
                {
                    Moves<T>.Copy(stage + offsets[slot] + length, stage + (slot * LongestPacket), kept);
                }

                codelet.Run(ref *stage, ref *offsets, ref *row, _stride, ref *twiddles, (nuint)perRow);
                for (int slot = 0; slot < _slots && kept > 0; slot++)
                {
                    Moves<T>.Copy(stage + (slot * LongestPacket), stage + offsets[slot] + length, kept);
                }

                for (int slot = 0; slot < _slots; slot++)
                {
                    offsets[slot] += pitches[slot];
                }

                HearWitness(row, worker);
            }
        }

        if (_isInput && spill > 0)
        {
            ClearSpill(buffer + ((perRow - 1) * _bufferStep), rows, perRow * _bufferStep, spill / _elementScalars);
        }
    }

    /// <summary>Clears some last lanes of a packet in each row of each residue.</summary>
    private void ClearSpill(T* packets, nint rows, nint pitch, nint spilled)
    {
        nint lanes = _arrayStep / _elementScalars;
        T* mask = stackalloc T[LongestPacket];
        for (int scalar = 0; scalar < _bufferStep; scalar++)
        {
            mask[scalar] = (scalar & (lanes - 1)) < lanes - spilled ? Vector128<T>.AllBitsSet.ToScalar() : T.Zero;
        }

        for (nint part = 0; part < _bufferStep; part += Vector128<T>.Count)
        {
            Vector128<T> keep = Vector128.Load(mask + part);
            for (nint residue = 0; residue < _radix && keep.AsByte() != Vector128<byte>.AllBitsSet; residue++)
            {
                T* place = packets + (residue * (nint)_stride) + part;
                for (nint row = 0; row < rows; row++, place += pitch)
                {
                    (Vector128.Load(place) & keep).Store(place);
                }
            }
        }
    }
}
