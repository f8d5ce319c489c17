using System.Numerics;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Reads a view that <see cref="ArrayView.Folds"/>.</summary>
internal static unsafe class Folding<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The scalars whose sums grow together, so that each visit to a period uses whole cache lines.</summary>
    private const int Together = 128;

    /// <param name="source">The row's first element, in the first period.</param>
    /// <param name="view">The array.</param>
    /// <param name="plane">The index of the row's plane.</param>
    /// <param name="row">The row's own.</param>
    /// <param name="wanted">Live scalars of the row.</param>
    /// <param name="target">Where the first of them goes.</param>
    public static void Gather(T* source, in ArrayView view, long plane, long row, Extent wanted, T* target)
    {
        // There may be any number of periods, so the sums are compensated.
        T* errors = stackalloc T[Together];
        for (long first = wanted.Start; first < wanted.End; first += Together, target += Together)
        {
            Extent scalars = new(first, Math.Min(first + Together, wanted.End));
            Scalars.Clear(target, scalars.Length);
            Scalars.Clear(errors, scalars.Length);
            for (long planes = 0; plane + planes < view.Planes.Length; planes += view.Planes.Live.Length)
            {
                for (long rows = 0; row + rows < view.Rows.Length; rows += view.Rows.Live.Length)
                {
                    AddPeriods(source + (planes * view.Planes.Stride) + (rows * view.Rows.Stride), view, scalars, target, errors);
                }
            }
        }
    }

    private static void AddPeriods(T* row, in ArrayView view, Extent scalars, T* sums, T* errors)
    {
        (int shift, long stride) = (view.ElementScalars - 1, view.Columns.Stride);
        (long period, long length) = (view.Columns.Live.Length << shift, view.Columns.Length << shift);
        for (long first = scalars.Start; first < length; first += period)
        {
            for (long index = 0, count = Math.Min(scalars.Length, length - first); index < count; index++)
            {
                T value = row[(((first + index) >> shift) * stride) + (index & shift)];
                T term = (view.Conjugates && (index & 1) == 1 ? -value : value) - errors[index];
                T sum = sums[index] + term;
                (sums[index], errors[index]) = (sum, sum - sums[index] - term);
            }
        }
    }
}
