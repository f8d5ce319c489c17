using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Sums again, scaled down, the outputs of a direct sum that overflowed on the way. The others keep their bits.</summary>
/// <param name="layout">The layout.</param>
/// <param name="input">The input of one patch.</param>
/// <param name="taps">The dense kernel, which is finite.</param>
internal readonly unsafe struct OverflowedSums<T>(DirectLayout layout, PatchMemory<T> input, T* taps)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// What each factor is scaled by, as a double. Then 2³² of the largest terms fit, and any term that underflows is far below the
    /// rounding error of a sum that overflowed.
    /// </summary>
    private static readonly double _scale = typeof(T) == typeof(float) ? 1 : Math.ScaleB(1, -530);

    public void Mend(in PatchMemory<T> output, in Box patch, Call<T> call)
    {
        int element = layout.Element;
        for (long row = 0, rows = CouldOverflow(patch) ? patch.Rows.Length : 0; row < rows; row++)
        {
            for (long scalar = 0; scalar < patch.Columns.Length * element; scalar++)
            {
                T* sum = output.Row(0, row) + scalar;
                if (!T.IsFinite(*sum))
                {
                    call.ThrowIfCancelled();

                    // A part of a complex sum has the terms of the same part with the real taps, and of the other with the imaginary ones.
                    double scaled = Sum(row, scalar, taps);
                    scaled += layout.TapScalars == 1 ? 0 : (scalar & 1) == 0 ? -Sum(row, scalar + 1, taps + 1) : Sum(row, scalar - 1, taps + 1);
                    *sum = T.CreateTruncating(scaled / _scale / _scale);
                }
            }
        }
    }

    /// <summary>If not, the outputs that are not finite owe that to the signal.</summary>
    private bool CouldOverflow(in Box patch)
    {
        (Box kernel, T largest, long terms) = (layout.Kernel, T.Zero, layout.Taps * layout.TapScalars);
        for (long plane = 0; plane < kernel.Planes.Length; plane++)
        {
            for (long row = 0; row < patch.Rows.Length + kernel.Rows.Length - 1; row++)
            {
                largest = T.Max(largest, Samples<T>.Largest(input.Row(plane, row), (patch.Columns.Length + kernel.Columns.Length - 1) * layout.Element));
            }
        }

        return !T.IsFinite(largest * Samples<T>.Largest(taps, terms) * T.CreateTruncating(2 * terms));
    }

    private double Sum(long firstRow, long firstScalar, T* firstTap)
    {
        (Box kernel, double sum, int element) = (layout.Kernel, 0, layout.Element);
        T* tap = firstTap + (layout.Taps * layout.TapScalars);
        for (long line = 0; line < kernel.Planes.Length * kernel.Rows.Length; line++)
        {
            T* values = input.Row(line / kernel.Rows.Length, firstRow + (line % kernel.Rows.Length)) + firstScalar;
            for (long column = 0; column < kernel.Columns.Length; column++)
            {
                (double value, double factor) = (double.CreateTruncating(values[column * element]), double.CreateTruncating(*(tap -= layout.TapScalars)));
                sum += double.IsFinite(value) ? value * _scale * (factor * _scale) : value * factor;
            }
        }

        return sum;
    }
}
