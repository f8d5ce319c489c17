using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dealias;

/// <summary>How two inputs are cut into digits of either sign, so that the transform's error provably rounds away. docs/accuracy.md has the proof.</summary>
/// <param name="Left">The limbs of the first input.</param>
/// <param name="Right">Those of the second.</param>
/// <param name="Bits">The bits from one limb to the next. The top limb has all that is left.</param>
internal readonly record struct Limbs(int Left, int Right, int Bits) : IMultiplier
{
    /// <summary>A limb of more bits could not meet the bound.</summary>
    private const int MostBits = 45;

    /// <summary>The limbs of the product.</summary>
    public int Sums => Left + Right - 1;

    /// <summary>The fewest limbs whose bound is below one half.</summary>
    public static Limbs Choose(Magnitude left, Magnitude right, int length)
    {
        for (int total = 2; ; total++)
        {
            for (int first = 1; first < total; first++)
            {
                for (int bits = 1; bits <= Math.Min(MostBits, 64 / Math.Max(1, Math.Max(first, total - first) - 1)); bits++)
                {
                    if (new Limbs(first, total - first, bits) is var limbs && limbs.Bound(left, right, length) < 0.5)
                    {
                        return limbs;
                    }
                }
            }
        }
    }

    /// <summary>The most that any output can be off, with transforms of a length that is a power of two.</summary>
    public double Bound(Magnitude left, Magnitude right, int length)
    {
        double largest = 0;
        for (int sum = 0; sum < Sums; sum++)
        {
            double norms = 0;
            for (int limb = Math.Max(0, sum - Right + 1); limb <= Math.Min(sum, Left - 1); limb++)
            {
                norms += left.OfLimb(limb, Left, Bits) * right.OfLimb(sum - limb, Right, Bits);
            }

            largest = Math.Max(largest, norms);
        }

        return Math.ScaleB(largest * ((16 * BitOperations.Log2((uint)length)) + 48 + Math.Min(Left, Right)), -53);
    }

    /// <summary>Writes the limbs of some values, with zeros after them up to a length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cut(ReadOnlySpan<long> values, ReadOnlySpan<double[]> limbs, int length)
    {
        int bits = Bits;
        for (int index = 0; index < values.Length; index++)
        {
            long rest = values[index];
            for (int limb = 0; limb < limbs.Length - 1; limb++)
            {
                limbs[limb][index] = (rest << (64 - bits)) >> (64 - bits);
                rest = (rest >> bits) + ((rest >> (bits - 1)) & 1);
            }

            limbs[^1][index] = rest;
        }

        foreach (double[] limb in limbs)
        {
            limb.AsSpan(values.Length..length).Clear();
        }
    }

    /// <summary>Output k is the sum of the products of left limb i and right limb k − i.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Multiply<T>(SpectrumBlock<T> block)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int sum = 0; sum < Sums; sum++)
        {
            Span<Vector<T>> real = MemoryMarshal.Cast<T, Vector<T>>(block.OutputReal(sum));
            Span<Vector<T>> imaginary = MemoryMarshal.Cast<T, Vector<T>>(block.OutputImaginary(sum));
            real.Clear();
            imaginary.Clear();
            for (int limb = Math.Max(0, sum - Right + 1); limb <= Math.Min(sum, Left - 1); limb++)
            {
                ReadOnlySpan<Vector<T>> a = Vectors(block.InputReal(limb)), b = Vectors(block.InputImaginary(limb));
                ReadOnlySpan<Vector<T>> c = Vectors(block.InputReal(Left + sum - limb)), d = Vectors(block.InputImaginary(Left + sum - limb));
                for (int index = 0; index < real.Length; index++)
                {
                    real[index] += (a[index] * c[index]) - (b[index] * d[index]);
                    imaginary[index] += (a[index] * d[index]) + (b[index] * c[index]);
                }
            }
        }

        static ReadOnlySpan<Vector<T>> Vectors(ReadOnlySpan<T> values) => MemoryMarshal.Cast<T, Vector<T>>(values);
    }
}
