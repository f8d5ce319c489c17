using System.Numerics;
using System.Runtime.InteropServices;
using Dealias.Model;
using Dealias.Requests;
using static System.FormattableString;

namespace Dealias;

/// <summary>The product of some factors: one for each input, or all of them the only input, which is then transformed once.</summary>
internal readonly struct ProductMultiplier(int factors) : IMultiplier, IRealMultiplier
{
    /// <exception cref="InvalidOperationException">The request's counts describe no plain convolution.</exception>
    public static ProductMultiplier Of(Request request)
    {
        (int inputs, int outputs, int degree) = (request.InputShapes.Length, request.Kind.OutputCount, request.Kind.Degree);
        return outputs == 1 && (inputs == 1 || inputs == degree) ? new(degree) : throw new InvalidOperationException(
            Invariant($"The plan has {inputs} inputs, {outputs} outputs and degree {degree}, so it needs a multiplier. ")
                + "A plain convolution has one output, and one input or as many as its degree.");
    }

    /// <summary>Whether the leaves' own product serves in its place. It cannot take a power, or drop the points that an odd Hermitian M has too many.</summary>
    public static bool IsFused(Request request, ReadOnlySpan<long> paddedLengths) =>
        request.InputShapes.Length > 1 && !(request.Problem.Domain == Domain.Hermitian && paddedLengths[^1] % 2 == 1);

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
