using System.Numerics;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>The elements of an array that a view reads or writes, as runs of scalars in the order of memory.</summary>
/// <example>Rows 1 and 2 of a real 4×10 array are one run of 20 scalars at 10. Their first 7 columns are two runs of 7, which lie 10 apart.</example>
internal readonly unsafe struct Region<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly long _first;
    private readonly long _run;
    private readonly (long Count, long Stride) _planes, _rows, _columns;

    public Region(in ArrayView view)
    {
        (_first, _run) = (view.Origin, view.ElementScalars);
        Span<(long Count, long Stride)> axes = stackalloc (long, long)[3];
        for (int index = 2; index >= 0; index--)
        {
            // A fold, or a boundary that is reached, may bring in any element of the axis.
            AxisView axis = index == 0 ? view.Planes : index == 1 ? view.Rows : view.Columns;
            bool isWhole = view.Folds || (view.Boundary != ConvolutionBoundary.Zero && axis.Interior != axis.Live);
            Extent places = isWhole ? new Extent(0, axis.Length) : axis.Interior.Shifted(axis.Shift);
            (long count, long stride) = (places.Length, Math.Abs(axis.Stride));
            _first += Math.Min(places.Start * axis.Stride, (places.End - 1) * axis.Stride);
            Middle += count / 2 * stride;
            (axes[index], _run) = stride == _run ? ((1, 0), _run * count) : ((count, stride), _run);
        }

        (_planes, _rows, _columns, Middle) = (axes[0], axes[1], axes[2], _first + Middle);
    }

    /// <summary>The offset of the element in the middle.</summary>
    public long Middle { get; }

    /// <summary>The largest finite magnitude, or 0. The search may end at one that is enough.</summary>
    public T Largest(T* array, T enough)
    {
        T largest = T.Zero;
        for (Runs runs = new(this, array); largest < enough && runs.MoveNext();)
        {
            largest = T.MaxNative(largest, Samples<T>.Largest(runs.Current, _run, enough));
        }

        return largest;
    }

    public bool IsFinite(T* array)
    {
        for (Runs runs = new(this, array); runs.MoveNext();)
        {
            if (Samples<T>.FirstNonFinite(runs.Current, _run) < _run)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>Multiplies by a power of two.</summary>
    public void Scale(T* array, int exponent)
    {
        for (Runs runs = new(this, array); exponent != 0 && runs.MoveNext();)
        {
            Samples<T>.Scale(runs.Current, _run, exponent);
        }
    }

    private struct Runs(Region<T> region, T* array)
    {
        private long _plane, _row, _column = -1;

        public readonly T* Current =>
            array + region._first + (_plane * region._planes.Stride) + (_row * region._rows.Stride) + (_column * region._columns.Stride);

        public bool MoveNext()
        {
            if (++_column == region._columns.Count)
            {
                (_plane, _row, _column) = _row + 1 < region._rows.Count ? (_plane, _row + 1, 0L) : (_plane + 1, 0, 0);
            }

            return _plane < region._planes.Count;
        }
    }
}
