using System.Numerics;

namespace Dealias.Engine;

/// <summary>The product, which also sorts each input's spectrum into natural order (the paper's discussion, section 6.3).</summary>
/// <param name="product">The product.</param>
/// <param name="transforms">Where each input's transform is pinned.</param>
/// <param name="lengths">M for each axis.</param>
/// <param name="isReal">Whether the data is real, so that the last axis keeps only the wavenumbers from 0 to ⌊M/2⌋.</param>
internal readonly unsafe struct TransformRecorder(ProductMultiplier product, Complex** transforms, long[] lengths, bool isReal)
    : IMultiplier
{
    public void Multiply<T>(SpectrumBlock<T> block)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Record(block, sign: 1);

        // Where a residue holds both k and −k, each writes only itself. Two writers could differ in rounding, and race.
        if (isReal && block.Place.Wavenumbers.OmitsConjugates(block.Place.Worker))
        {
            Record(block, sign: -1);
        }

        product.Multiply(block);
    }

    /// <summary>Stores each value at its wavenumber, or its conjugate at the opposite one.</summary>
    private void Record<T>(SpectrumBlock<T> block, int sign)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<long> wavenumbers = stackalloc long[block.Length];
        Span<long> places = stackalloc long[block.Length];
        places.Clear();
        for (int axis = 0; axis < lengths.Length; axis++)
        {
            long length = lengths[axis];
            long kept = isReal && axis == lengths.Length - 1 ? (length / 2) + 1 : length;
            block.Place.Wavenumbers.Fill(axis, block.Place, wavenumbers);
            for (int value = 0; value < places.Length; value++)
            {
                long index = sign * wavenumbers[value];
                index += index < 0 ? length : 0;
                places[value] = index < kept ? (places[value] * kept) + index : -1;
            }
        }

        for (int input = 0; input < block.InputCount; input++)
        {
            ReadOnlySpan<T> real = block.InputReal(input);
            ReadOnlySpan<T> imaginary = block.InputImaginary(input);
            for (int value = 0; value < places.Length; value++)
            {
                if (places[value] >= 0)
                {
                    transforms[input][places[value]] =
                        new(double.CreateTruncating(real[value]), sign * double.CreateTruncating(imaginary[value]));
                }
            }
        }
    }
}
