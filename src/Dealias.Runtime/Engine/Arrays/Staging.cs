using System.Numerics;
using Dealias.Planning;

namespace Dealias.Engine;

/// <summary>Copies runs of an array's scalars to and from a dense stage.</summary>
internal static unsafe class Staging<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Reads a run, with zeros and boundary values filled in.</summary>
    public static void Gather(T* array, in ArrayMap map, long start, long count, T* stage)
    {
        for (RowCursor cursor = new(map, start); count > 0; cursor.NextRow(map))
        {
            long piece = cursor.Available(map, count);
            if (cursor.TryOffset(map, out long row))
            {
                GatherRow(array + row, map, new Extent(cursor.Column, cursor.Column + piece), stage - cursor.Column);
            }
            else
            {
                Scalars.Clear(stage, piece);
            }

            stage += piece;
            count -= piece;
        }
    }

    /// <summary>Writes the wanted scalars of a run.</summary>
    public static void Scatter(T* array, in ArrayMap map, long start, long count, T* stage)
    {
        (AxisView columns, int element) = (map.View.Columns, map.View.ElementScalars);
        Extent interior = columns.Interior.Times(element);
        for (RowCursor cursor = new(map, start); count > 0; cursor.NextRow(map))
        {
            long piece = cursor.Available(map, count);
            Extent wanted = interior.Within(new Extent(cursor.Column, cursor.Column + piece));
            if (wanted.Length > 0 && cursor.TryOffset(map, out long row))
            {
                T* target = array + row + (((wanted.Start >> (element - 1)) + columns.Shift) * columns.Stride);
                Move(stage + (wanted.Start - cursor.Column), element, target, columns.Stride, wanted.Length, element);
            }

            stage += piece;
            count -= piece;
        }
    }

    /// <param name="row">The row's first element.</param>
    /// <param name="map">The array.</param>
    /// <param name="wanted">The scalars to read.</param>
    /// <param name="stage">Where scalar 0 of the row would go.</param>
    private static void GatherRow(T* row, in ArrayMap map, Extent wanted, T* stage)
    {
        (AxisView columns, int element) = (map.View.Columns, map.View.ElementScalars);
        Extent interior = Clamp(columns.Interior.Times(element), wanted);
        if (interior.Length > 0)
        {
            Move(row + (((interior.Start >> (element - 1)) + columns.Shift) * columns.Stride), columns.Stride, stage + interior.Start, element, interior.Length, element);
        }

        Extent live = interior;
        if (map.View.Boundary != ConvolutionBoundary.Zero)
        {
            live = Clamp(columns.Live.Times(element), wanted);
            Extend(row, map.View, live.Start, Math.Min(interior.Start, live.End), stage);
            Extend(row, map.View, Math.Max(interior.End, live.Start), live.End, stage);
        }

        Scalars.Clear(stage + wanted.Start, live.Start - wanted.Start);
        Scalars.Clear(stage + live.End, wanted.End - live.End);
        for (long scalar = live.Start + 1; map.View.Conjugates && scalar < live.End; scalar += 2)
        {
            stage[scalar] = -stage[scalar];
        }
    }

    private static void Extend(T* row, in ArrayView view, long start, long end, T* stage)
    {
        int shift = view.ElementScalars - 1;
        for (long scalar = start; scalar < end; scalar++)
        {
            view.Columns.TryOffset(scalar >> shift, view.Boundary, out long offset);
            stage[scalar] = row[offset + (scalar & shift)];
        }
    }

    private static void Move(T* source, long sourceStride, T* target, long targetStride, long scalars, int element)
    {
        if (sourceStride == element && targetStride == element)
        {
            Scalars.Copy(source, target, scalars);
            return;
        }

        for (; scalars > 0; scalars -= element, source += sourceStride, target += targetStride)
        {
            target[0] = source[0];
            target[element - 1] = source[element - 1];
        }
    }

    /// <summary>The part of an extent within bounds, or an empty extent within them.</summary>
    private static Extent Clamp(Extent extent, Extent bounds)
    {
        long start = Math.Min(Math.Max(extent.Start, bounds.Start), bounds.End);
        return new Extent(start, Math.Max(start, Math.Min(extent.End, bounds.End)));
    }
}
