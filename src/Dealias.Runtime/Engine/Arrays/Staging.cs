using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Copies runs of an array's scalars to and from a dense stage.</summary>
internal static unsafe class Staging<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Reads a run, with zeros and boundary values filled in.</summary>
    public static void Gather(T* array, in ArrayMap map, long start, long count, T* stage) =>
        Gather(array, map, new RowCursor(map, start), count, stage);

    /// <inheritdoc cref="Gather(T*, in ArrayMap, long, long, T*)"/>
    public static void Gather(T* array, in ArrayMap map, RowCursor cursor, long count, T* stage)
    {
        ref readonly ArrayView view = ref map.View;
        Extent live = view.Boundary == ConvolutionBoundary.Zero ? map.Interior : view.Columns.Live.Times(view.ElementScalars);
        bool isCopy = map.HasPlainColumns && live == map.Interior;
        long shift = view.Columns.Shift * view.ElementScalars;
        for (; count > 0; cursor.NextRow(map))
        {
            long inRow = cursor.Available(map, count);
            (long first, long end) = (Math.Max(live.Start, cursor.Column), Math.Min(live.End, cursor.Column + inRow));
            if (first < end && cursor.TryOffset(map, out long row))
            {
                T* target = stage + (first - cursor.Column);
                Scalars.Clear(stage, first - cursor.Column);
                Scalars.Clear(target + (end - first), cursor.Column + inRow - end);
                if (isCopy)
                {
                    Moves<T>.Copy(array + row + shift + first, target, end - first);
                }
                else
                {
                    GatherRow(Conversion<T>.At(array, view, row), view, cursor.Plane, cursor.Row, new Extent(first, end), target);
                }
            }
            else
            {
                Scalars.Clear(stage, inRow);
            }

            stage += inRow;
            count -= inRow;
        }
    }

    /// <summary>Reads a box of elements, with zeros and boundary values filled in. What lies between the stage's rows may be cleared.</summary>
    public static void Gather(T* array, in ArrayMap map, in Box box, in PatchMemory<T> stage)
    {
        ref readonly ArrayView view = ref map.View;
        Extent columns = box.Columns.Times(view.ElementScalars);
        Extent live = columns.Within(view.Boundary == ConvolutionBoundary.Zero ? map.Interior : view.Columns.Live.Times(view.ElementScalars));
        Extent rows = box.Rows.Within(view.Boundary == ConvolutionBoundary.Zero ? view.Rows.Interior : view.Rows.Live);
        for (long plane = box.Planes.Start; plane < box.Planes.End; plane++)
        {
            T* target = stage.Start + ((plane - box.Planes.Start) * stage.PlanePitch);
            bool isLive = view.Planes.TryOffset(plane, view.Boundary, out long planeOffset) && live.Length > 0;
            Scalars.Clear(target, isLive && live == columns && rows == box.Rows ? 0 : ((box.Rows.Length - 1) * stage.RowPitch) + columns.Length);
            target += ((rows.Start - box.Rows.Start) * stage.RowPitch) + live.Start - columns.Start;
            T* source = Conversion<T>.At(array, view, view.Origin + planeOffset);
            if (isLive && !view.Folds && !view.Conjugates)
            {
                GatherRows(source, view, rows, box.Columns.Within(view.Boundary == ConvolutionBoundary.Zero ? view.Columns.Interior : view.Columns.Live),
                    target, stage.RowPitch);
                continue;
            }

            for (long row = rows.Start; isLive && row < rows.End; row++, target += stage.RowPitch)
            {
                _ = view.Rows.TryOffset(row, view.Boundary, out long rowOffset);
                GatherRow(source + rowOffset, view, plane, row, live, target);
            }
        }
    }

    /// <summary>Writes a box of wanted elements.</summary>
    public static void Scatter(T* array, in ArrayView view, in Box box, in PatchMemory<T> stage)
    {
        long scalars = box.Columns.Length * view.ElementScalars;
        for (long plane = 0; plane < box.Planes.Length; plane++)
        {
            long offset = view.Offset(box.Planes.Start + plane, box.Rows.Start, box.Columns.Start);
            for (long row = 0; row < box.Rows.Length; row++, offset += view.Rows.Stride)
            {
                Conversion<T>.Write(stage.Row(plane, row), view, Conversion<T>.At(array, view, offset), scalars);
            }
        }
    }

    /// <summary>Writes the wanted scalars of a run.</summary>
    public static void Scatter(T* array, in ArrayMap map, long start, long count, T* stage) =>
        Scatter(array, map, new RowCursor(map, start), count, stage);

    /// <inheritdoc cref="Scatter(T*, in ArrayMap, long, long, T*)"/>
    public static void Scatter(T* array, in ArrayMap map, RowCursor cursor, long count, T* stage)
    {
        ref readonly AxisView columns = ref map.View.Columns;
        int element = map.View.ElementScalars;
        for (; count > 0; cursor.NextRow(map))
        {
            long inRow = cursor.Available(map, count);
            (long first, long end) = (Math.Max(map.Interior.Start, cursor.Column), Math.Min(map.Interior.End, cursor.Column + inRow));
            if (first < end && cursor.TryOffset(map, out long row))
            {
                T* target = Conversion<T>.At(array, map.View, row + (((first >> (element - 1)) + columns.Shift) * columns.Stride));
                Conversion<T>.Write(stage + (first - cursor.Column), map.View, target, end - first);
            }

            stage += inRow;
            count -= inRow;
        }
    }

    /// <summary>Reads live elements of a plane. Each stretch of columns is found once, for all the rows.</summary>
    private static void GatherRows(T* plane, in ArrayView view, Extent rows, Extent columns, T* target, nint pitch)
    {
        for (long column = columns.Start, count; column < columns.End; column += count, target += count * view.ElementScalars)
        {
            Stretch stretch = view.Columns.StretchAt(column, view.Boundary);
            count = Math.Min(stretch.Length, columns.End - column);
            (long first, long stride, long scalars) =
                (stretch.Place * view.Columns.Stride, stretch.Direction * view.Columns.Stride, count * view.ElementScalars);
            T* line = target;
            for (long row = rows.Start; row < rows.End; row++, line += pitch)
            {
                _ = view.Rows.TryOffset(row, view.Boundary, out long offset);
                Conversion<T>.Read(Conversion<T>.At(plane, view, first + offset), stride, view, line, scalars);
            }
        }
    }

    /// <summary>Reads live scalars of a row, a stretch at a time: the interior, and each image of it beyond the ends.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void GatherRow(T* source, in ArrayView view, long plane, long row, Extent wanted, T* target)
    {
        if (view.Folds)
        {
            Folding<T>.Gather(source, view, plane, row, wanted, target);
            return;
        }

        (int element, long stride, long first, long end) = (view.ElementScalars, view.Columns.Stride, wanted.Start, wanted.End);
        for (long scalar = first, scalars; scalar < end; scalar += scalars)
        {
            Stretch stretch = view.Columns.StretchAt(element <= 2 ? scalar >> (element - 1) : scalar / element, view.Boundary);
            scalars = Math.Min(stretch.Length * element, end - scalar);
            Conversion<T>.Read(Conversion<T>.At(source, view, stretch.Place * stride), stretch.Direction * stride, view, target + (scalar - first), scalars);
        }

        for (long imaginary = 1; view.Conjugates && imaginary < end - first; imaginary += 2)
        {
            target[imaginary] = -target[imaginary];
        }
    }
}
