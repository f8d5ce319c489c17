using System.Runtime.CompilerServices;
using Dealias.Requests;
using static System.FormattableString;

namespace Dealias;

/// <summary>The full convolution of integers, exactly or modulo a number.</summary>
internal static class ExactConvolution
{
    public const long LargestModulus = 1L << 62;
    private const int LongestInput = 1 << 30;

    /// <summary>A shorter input of up to this many values is summed directly. So many products of two residues about zero fit 128 bits.</summary>
    private const int MostDirectTerms = 25;

    /// <param name="signal">The signal.</param>
    /// <param name="kernel">The kernel.</param>
    /// <param name="modulus">The modulus, or 0 for none.</param>
    public static long[] Run(ReadOnlySpan<long> signal, ReadOnlySpan<long> kernel, long modulus)
    {
        CheckLength(signal.Length, nameof(signal));
        CheckLength(kernel.Length, nameof(kernel));
        ReadOnlySpan<long> left = modulus == 0 ? signal : AboutZero(signal, modulus), right = modulus == 0 ? kernel : AboutZero(kernel, modulus);
        (Magnitude leftSize, Magnitude rightSize) = (Magnitude.Of(left), Magnitude.Of(right));
        if (leftSize.Norm * rightSize.Norm == 0)
        {
            return new long[left.Length - 1 + right.Length];
        }

        long[] result = GC.AllocateUninitializedArray<long>(left.Length - 1 + right.Length);
        if (Math.Min(left.Length, right.Length) <= MostDirectTerms)
        {
            SumDirectly(left, right, result, modulus);
            return result;
        }

        using LimbProduct product = new(left, leftSize, right, rightSize, Processor.InstructionSets[0]);
        if (modulus == 0)
        {
            product.Join(result, fits: leftSize.Norm * rightSize.Norm < long.MaxValue);
        }
        else
        {
            product.Join(result, modulus);
        }

        return result;
    }

    /// <exception cref="OverflowException">The output does not fit.</exception>
    public static long Narrowed(Int128 value, int index) => value == (long)value ? (long)value
        : throw new OverflowException(Invariant($"Output {index} of the convolution does not fit in 64 bits."));

    private static void CheckLength(int length, string name)
    {
        if (length is < 1 or > LongestInput)
        {
            throw new ArgumentException(Invariant($"The {name} has {length} elements, but it should have 1 to {LongestInput}."), name);
        }
    }

    /// <summary>The residues of least magnitude.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static long[] AboutZero(ReadOnlySpan<long> values, long modulus)
    {
        long[] residues = GC.AllocateUninitializedArray<long>(values.Length);
        for (int index = 0; index < residues.Length; index++)
        {
            long residue = (ulong)values[index] < (ulong)modulus ? values[index] : ((values[index] % modulus) + modulus) % modulus;
            residues[index] = residue - ((((modulus >> 1) - residue) >> 63) & modulus);
        }

        return residues;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SumDirectly(ReadOnlySpan<long> left, ReadOnlySpan<long> right, Span<long> result, long modulus)
    {
        for (int index = 0; index < result.Length; index++)
        {
            // The sum may wrap around 128 bits. A rough one tells whether it has.
            (Int128 sum, double rough) = (0, 0);
            for (int j = Math.Max(0, index - right.Length + 1); j <= Math.Min(index, left.Length - 1); j++)
            {
                (sum, rough) = (sum + Math.BigMul(left[j], right[index - j]), rough + ((double)left[j] * right[index - j]));
            }

            result[index] = modulus > 0 ? ((long)(sum % modulus) + modulus) % modulus : Narrowed(Math.Abs(rough) < 1e30 ? sum : Int128.MaxValue, index);
        }
    }
}
