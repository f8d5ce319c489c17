using System.Numerics;
using System.Runtime.InteropServices;

namespace Dealias.Engine;

/// <summary>The product of some factors: one for each input, or all of them the only input, which is then transformed once.</summary>
internal readonly struct ProductMultiplier(int factors) : IMultiplier, IRealMultiplier
{
    public void Multiply<T>(SpectrumBlock<T> block)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Span<Vector<T>> real = MemoryMarshal.Cast<T, Vector<T>>(block.OutputReal(0));
        Span<Vector<T>> imaginary = MemoryMarshal.Cast<T, Vector<T>>(block.OutputImaginary(0));
        ReadOnlySpan<Vector<T>> a = Vectors(block.InputReal(0));
        ReadOnlySpan<Vector<T>> b = Vectors(block.InputImaginary(0));
        if (factors == 1)
        {
            a.CopyTo(real);
            b.CopyTo(imaginary);
        }

        for (int factor = 1; factor < factors; factor++)
        {
            ReadOnlySpan<Vector<T>> c = Vectors(block.InputReal(factor % block.InputCount));
            ReadOnlySpan<Vector<T>> d = Vectors(block.InputImaginary(factor % block.InputCount));
            for (int index = 0; index < real.Length; index++)
            {
                (real[index], imaginary[index]) =
                    ((a[index] * c[index]) - (b[index] * d[index]), (a[index] * d[index]) + (b[index] * c[index]));
            }

            a = real;
            b = imaginary;
        }
    }

    public void Multiply(RealBlock block)
    {
        Span<Vector<double>> product = MemoryMarshal.Cast<double, Vector<double>>(block.Output(0));
        ReadOnlySpan<Vector<double>> left = Vectors(block.Input(0));
        if (factors == 1)
        {
            left.CopyTo(product);
        }

        for (int factor = 1; factor < factors; factor++)
        {
            ReadOnlySpan<Vector<double>> right = Vectors(block.Input(factor % block.InputCount));
            for (int index = 0; index < product.Length; index++)
            {
                product[index] = left[index] * right[index];
            }

            left = product;
        }
    }

    private static ReadOnlySpan<Vector<T>> Vectors<T>(ReadOnlySpan<T> values)
        where T : unmanaged => MemoryMarshal.Cast<T, Vector<T>>(values);
}
