using System.Runtime.CompilerServices;

namespace Dealias;

/// <summary>What the choice of limbs needs to know of an input.</summary>
/// <param name="Norm">The root of its sum of squares, rounded up.</param>
/// <param name="Support">The root of the number of its values that are not zero.</param>
internal readonly record struct Magnitude(double Norm, double Support)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Magnitude Of(ReadOnlySpan<long> values)
    {
        double squares = 0;
        foreach (double value in values)
        {
            squares += value * value;
        }

        return new(Math.Sqrt(squares) * (1 + 1e-6), Math.Sqrt(values.Length - values.Count(0)));
    }

    /// <summary>No less than the norm of one of some limbs. A lower limb is within ±2^(bits − 1), and the top one within 1 of its share of the value.</summary>
    public double OfLimb(int limb, int limbs, int bits) =>
        limb < limbs - 1 ? Math.ScaleB(Support, bits - 1) : Math.ScaleB(Norm, -bits * limb) + (limb == 0 ? 0 : Support);
}
