using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Codelets;
using Dealias.Model;

namespace Dealias;

/// <summary>The convolution of two arrays of integers, as the limbs of each output. They are doubles within one half of whole numbers.</summary>
internal sealed class LimbProduct : IDisposable
{
    /// <summary>The largest tile, after a split of radix 8.</summary>
    private const int ShortestLength = 512;

    /// <summary>With so few terms, a quotient in double precision is off by less than one half.</summary>
    private const int TermsAtOnce = 8;

    /// <summary>The inputs' limbs, and then the sums.</summary>
    private readonly double[][] _arrays;

    public LimbProduct(ReadOnlySpan<long> left, Magnitude leftSize, ReadOnlySpan<long> right, Magnitude rightSize, InstructionSet set)
    {
        Length = (int)BitOperations.RoundUpToPowerOf2((uint)Math.Max(ShortestLength, Math.Max(left.Length, right.Length)));
        (int length, Limbs limbs) = (Length, Limbs = Limbs.Choose(leftSize, rightSize, Length));
        int inputs = limbs.Left + limbs.Right;
        _arrays = Arrays.Tabulate(inputs + limbs.Sums, array => ArrayPool<double>.Shared.Rent(Size(array)));
        limbs.Cut(left, _arrays.AsSpan(0, limbs.Left), length);
        limbs.Cut(right, _arrays.AsSpan(limbs.Left..inputs), length);
        Operand<double>[] operands = Arrays.Tabulate(_arrays.Length, array => (Operand<double>)_arrays[array].AsMemory(0, Size(array)));
        PlanCache.Shared.General(length, inputs, limbs.Sums, new() { Recipe = InPowersOfTwo(length, set) })
            .Convolve(operands.AsSpan(0, inputs), operands.AsSpan(inputs), limbs);

        int Size(int array) => array < inputs ? length : (2 * length) - 1;
    }

    public Limbs Limbs { get; }

    /// <summary>The length of the transforms.</summary>
    public int Length { get; }

    /// <summary>The limbs of the outputs, the lowest first.</summary>
    public ReadOnlySpan<double[]> Sums => _arrays.AsSpan(^Limbs.Sums);

    /// <summary>Puts each output together.</summary>
    /// <param name="result">The outputs.</param>
    /// <param name="fits">Whether all are known to fit, so that the arithmetic may wrap around on the way.</param>
    /// <exception cref="OverflowException">One does not fit.</exception>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Join(Span<long> result, bool fits)
    {
        ReadOnlySpan<double[]> sums = Sums;
        int bits = Limbs.Bits;
        for (int index = 0; fits && index < result.Length; index++)
        {
            long value = 0;
            for (int limb = sums.Length - 1; limb >= 0; limb--)
            {
                value = (value << bits) + Nearest(sums[limb][index]);
            }

            result[index] = value;
        }

        for (int index = 0; !fits && index < result.Length; index++)
        {
            // Once the upper limbs pass 2⁶⁴, no lower ones can bring the value back.
            Int128 value = 0;
            for (int limb = sums.Length - 1; limb >= 0 && Int128.Abs(value) <= ulong.MaxValue; limb--)
            {
                value = (value << bits) + Nearest(sums[limb][index]);
            }

            result[index] = ExactConvolution.Narrowed(value, index);
        }
    }

    /// <summary>The same modulo a number. The quotient is estimated in doubles, and the small remainder is exact though its terms wrap around.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Join(Span<long> result, long modulus)
    {
        ReadOnlySpan<double[]> sums = Sums;
        long[] weights = Arrays.Tabulate(sums.Length, limb => (long)BigInteger.ModPow(2, limb * Limbs.Bits, modulus));
        double[] shares = Array.ConvertAll(weights, weight => (double)weight / modulus);
        for (int first = 0; first < sums.Length; first += TermsAtOnce)
        {
            for (int index = 0, end = Math.Min(first + TermsAtOnce, sums.Length); index < result.Length; index++)
            {
                (long sum, double quotient) = (0, 0);
                for (int limb = first; limb < end; limb++)
                {
                    double whole = Math.Round(sums[limb][index]);
                    (sum, quotient) = (sum + (double.ConvertToIntegerNative<long>(whole) * weights[limb]), quotient + (whole * shares[limb]));
                }

                sum -= Nearest(quotient) * modulus;
                sum += ((sum >> 63) & modulus) + (first == 0 ? 0 : result[index]) - modulus;
                result[index] = sum + ((sum >> 63) & modulus);
            }
        }
    }

    public void Dispose() => Array.ForEach(_arrays, array => ArrayPool<double>.Shared.Return(array));

    private static long Nearest(double value) => double.ConvertToIntegerNative<long>(Math.Round(value));

    /// <summary>The recipe that the bound is proven for: right-angle packing in one group, with no odd radix.</summary>
    private static Recipe InPowersOfTwo(int length, InstructionSet set)
    {
        VectorTarget target = new(set, IsSingle: false);
        int leaf = CodeletSet.LargestLeaf * target.Lanes;
        AxisRecipe axis = new(length / 8, 1, Factorization.Compose(8, length / 8 / leaf, leaf, target)) { IsTiled = target.Lanes > 1 };
        return new Recipe(ConvolutionMethod.RightAngle, set, [axis]);
    }
}
