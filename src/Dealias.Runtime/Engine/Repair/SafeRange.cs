using System.Numerics;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias.Engine;

/// <summary>The exponents between which the largest value of each input keeps a convolution's transforms from underflow and overflow.</summary>
/// <example>
/// Take 2000 and 500 doubles. Their spectra may be 2¹¹ and 2⁹ times their largest values, and the inverse sums 2¹² products. With a margin
/// of 2¹², that leaves (1023 − 44) / 2 = 489 for each. So 1e306, whose exponent is 1016, is scaled by 2⁻⁵²⁷, and the result back.
/// </example>
internal readonly record struct SafeRange<T>(int Least, int Most)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The exponent that stands for an input of zeros. Sums of a few of them still fit.</summary>
    public const int OfZeros = -1 << 20;

    /// <summary>What lies between the least normal number and a faint one, so that subnormal roundings stay far below the others.</summary>
    private const int Footroom = 16;

    /// <summary>These cover a witness's sum; and a factor's mantissa, its complex parts, and the sums that packing real data takes.</summary>
    private const int Headroom = 6, HeadroomPerFactor = 3;

    public static int MostExponent => typeof(T) == typeof(float) ? 127 : 1023;

    /// <param name="request">The convolution.</param>
    /// <param name="recipe">How it is computed.</param>
    /// <param name="terms">How many such convolutions are added.</param>
    public static SafeRange<T> Of(Request request, Recipe recipe, int terms = 1)
    {
        int factors = request.Kind.Degree;
        double gain = Headroom + Math.Log2(terms) + request.PaddedLengths(recipe).Sum(length => Math.Log2(length));
        for (int factor = 0; factor < factors; factor++)
        {
            gain += HeadroomPerFactor + Math.Log2(ShortKernels.Volume(request.Problem.Inputs[factor % request.InputLengths.Length]));
        }

        // A faint input's partner may be huge, but the product of all the other inputs must not underflow before it meets that.
        return new((1 - MostExponent + Footroom) / Math.Max(1, factors - 1), (int)Math.Floor((MostExponent - gain) / factors));
    }

    /// <summary>The exponent of the largest finite value of an array.</summary>
    public static unsafe int Exponent(in Region<T> region, T* array) =>
        region.Largest(array, T.PositiveInfinity) is var largest && largest > T.Zero ? T.ILogB(largest) : OfZeros;

    public bool Contains(int exponent) => exponent == OfZeros || (Least <= exponent && exponent <= Most);
}
