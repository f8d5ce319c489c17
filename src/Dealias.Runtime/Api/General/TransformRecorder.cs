using System.Numerics;
using Dealias.Engine;

namespace Dealias;

/// <summary>The product, which also sorts each input's spectrum into natural order (the paper's discussion, section 6.3).</summary>
/// <param name="product">The product.</param>
/// <param name="transforms">Where each input's transform is pinned.</param>
/// <param name="lengths">M for each axis.</param>
/// <param name="isReal">Whether the data is real, so that the last axis keeps only the wavenumbers from 0 to ⌊M/2⌋.</param>
internal readonly unsafe struct TransformRecorder(ProductMultiplier product, Complex** transforms, long[] lengths, bool isReal)
    : IMultiplier
{
    /// <summary>The wavenumbers of the outer axes repeat with each vector, and no vector has more lanes than this.</summary>
    private const int Period = 16;

    public void Multiply<T>(SpectrumBlock<T> block)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        // Axes of length 1 at the end are not transformed, so the columns belong to the last axis before them.
        BlockPlace<T> place = block.Place;
        int last = Math.Max(0, lengths.AsSpan().LastIndexOfAnyExcept(1));
        long length = lengths[last];
        long kept = isReal && last == lengths.Length - 1 ? (length / 2) + 1 : length;
        long* rows = stackalloc long[2 * Period];
        FindRows(place, last, kept, rows);
        Span<long> wavenumbers = stackalloc long[place.Values];
        place.Wavenumbers.Fill(last, place, wavenumbers);

        // Where a residue holds both k and −k, each writes only itself. Two writers could differ in rounding, and race.
        bool standsForOpposite = isReal && place.Wavenumbers.OmitsConjugates(place.Worker);
        for (int input = 0; input < block.InputCount; input++)
        {
            Complex* transform = transforms[input];
            ReadOnlySpan<T> real = block.InputReal(input);
            ReadOnlySpan<T> imaginary = block.InputImaginary(input);
            for (int index = 0; index < wavenumbers.Length; index++)
            {
                // Which half a value falls in follows no pattern, so a mask of all ones picks its opposite, without a branch.
                long column = Wrapped(wavenumbers[index], length);
                long opposite = Wrapped(-wavenumbers[index], length);
                long flips = (kept - 1 - column) >> 63;
                long lane = index & (Period - 1);
                Complex value = new(double.CreateTruncating(real[index]), (flips | 1) * double.CreateTruncating(imaginary[index]));
                if (standsForOpposite || flips == 0)
                {
                    transform[rows[lane + (flips & Period)] + column + (flips & (opposite - column))] = value;
                }

                if (standsForOpposite && ((column - kept) & (opposite - kept)) < 0)
                {
                    // Both are kept.
                    transform[rows[lane + Period] + opposite] = Complex.Conjugate(value);
                }
            }
        }

        product.Multiply(block);
    }

    private static long Wrapped(long wavenumber, long length) => wavenumber + ((wavenumber >> 63) & length);

    /// <summary>Finds where each lane's row starts in a transform, and then where each lane's opposite row does.</summary>
    private void FindRows<T>(in BlockPlace<T> place, int last, long rowLength, long* rows)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<long> wavenumbers = stackalloc long[Period];
        Scalars.Clear(rows, 2 * Period);
        for (int axis = last - 1; axis >= 0; rowLength *= lengths[axis--])
        {
            place.Wavenumbers.Fill(axis, place, wavenumbers);
            for (int lane = 0; lane < Period; lane++)
            {
                rows[lane] += Wrapped(wavenumbers[lane], lengths[axis]) * rowLength;
                rows[lane + Period] += Wrapped(-wavenumbers[lane], lengths[axis]) * rowLength;
            }
        }
    }
}
