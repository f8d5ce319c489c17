using System.Numerics;
using Dealias.Codelets;
using Dealias.Requests;

namespace Dealias.Tests.Everyday;

public class ExactTests
{
    private const long Huge = 1L << 62;

    /// <summary>Zeros after the inputs take them from the direct sum to the transform.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(100)]
    public void TheEndsOfTheRangeAreExactOrRefused(int zeros)
    {
        Assert.Equal([4611686014132420609, 4294967294, 1], Exact([int.MaxValue, 1], [int.MaxValue, 1]));
        Assert.Equal([Huge, 0, -Huge], Exact([Huge, Huge], [1, -1]));
        Assert.Equal([long.MinValue, -1, long.MaxValue], Exact([long.MinValue, long.MaxValue], [1, 1]));
        Assert.Equal([0, 0], Exact([long.MaxValue, 1], [0]));
        Assert.Contains("Output 1 ", Assert.Throws<OverflowException>(() => Exact([Huge, Huge], [1, 1])).Message, StringComparison.Ordinal);
        Assert.Throws<OverflowException>(() => Exact([long.MinValue], [-1]));
        Assert.Throws<OverflowException>(() => Exact([long.MinValue], [long.MinValue]));
        Assert.Equal(6, Convolution.ConvolveModulo([-1, .. new long[zeros]], [1, .. new long[zeros]], 7)[0]);
        Assert.Throws<ArgumentException>("kernel", () => Convolution.ConvolveExact([1], []));
        Assert.All([0, -1, Huge + 1], wrong => Assert.Throws<ArgumentOutOfRangeException>("modulus", () => Convolution.ConvolveModulo([1], [1], wrong)));

        long[] Exact(long[] a, long[] b) => Convolution.ConvolveExact([.. a, .. new long[zeros]], [.. b, .. new long[zeros]])[..^(2 * zeros)];
    }

    [Fact]
    public void SeededInputsOfAnyWidthsEqualBigIntegerSums()
    {
        Random random = new(1);
        for (int trial = 0; trial < 300; trial++)
        {
            (long[] a, long[] b) = (Draw(), Draw());
            BigInteger[] sums = [.. Enumerable.Range(0, a.Length + b.Length - 1).Select(index => At(a, b, index))];
            long modulus = (trial % 10) switch { 0 => 1, 1 => Huge, 2 => Huge - 1, _ => 1 + random.NextInt64(Huge >> random.Next(62)) };
            Assert.Equal(sums.Select(sum => (long)(((sum % modulus) + modulus) % modulus)), Convolution.ConvolveModulo(a, b, modulus));
            if (sums.All(sum => sum >= long.MinValue && sum <= long.MaxValue))
            {
                Assert.Equal(sums.Select(sum => (long)sum), Convolution.ConvolveExact(a, b));
            }
            else
            {
                Assert.Throws<OverflowException>(() => Convolution.ConvolveExact(a, b));
            }
        }

        long[] Draw()
        {
            int shift = random.Next(64);
            return [.. Enumerable.Range(0, (int)Math.Pow(600, random.NextDouble())).Select(_ => random.NextInt64(long.MinValue, long.MaxValue) >> shift)];
        }
    }

    [Theory]
    [InlineData("constant")]
    [InlineData("alternating")]
    [InlineData("tone")]
    public void TheWorstLongInputsAreExactAndRoundWithinTheBound(string kind)
    {
        // These are the largest values whose sums fit, and then the largest residues.
        long[] values = Worst(kind, 1 << 20, 2_965_820), residues = Worst(kind, 1 << 20, 500_000_003);
        (long[] exact, long[] reduced) = (Convolution.ConvolveExact(values, values), Convolution.ConvolveModulo(residues, residues, 1_000_000_007));
        foreach (int index in (int[])[0, 12_345, (1 << 20) - 1, 1 << 20, 2_000_001])
        {
            Assert.Equal(At(values, values, index), exact[index]);
            Assert.Equal(((At(residues, residues, index) % 1_000_000_007) + 1_000_000_007) % 1_000_000_007, reduced[index]);
        }

        AssertRoundsWithinTheBound(values, Processor.InstructionSets[0]);
        foreach (InstructionSet set in Processor.InstructionSets)
        {
            Assert.All([40_000, 0x0888_8888_8888_8888, long.MaxValue], largest => AssertRoundsWithinTheBound(Worst(kind, 1 << 12, largest), set));
        }
    }

    private static void AssertRoundsWithinTheBound(long[] values, InstructionSet set)
    {
        var size = Magnitude.Of(values);
        using LimbProduct product = new(values, size, values, size, set);
        double distance = product.Sums.ToArray().Max(sums => sums.Take((2 * values.Length) - 1).Max(sum => Math.Abs(sum - Math.Round(sum))));
        Assert.InRange(product.Limbs.Bound(size, size, product.Length), distance, 0.5);
    }

    private static long[] Worst(string kind, int length, long largest) => [.. Enumerable.Range(0, length).Select(index => kind switch
    {
        "constant" => largest,
        "alternating" => index % 2 == 0 ? largest : -largest,
        _ => (long)(largest * double.CosPi(4321.5 * index / length)),
    })];

    private static BigInteger At(long[] a, long[] b, int index)
    {
        BigInteger sum = 0;
        for (int j = Math.Max(0, index - b.Length + 1); j <= Math.Min(index, a.Length - 1); j++)
        {
            sum += (BigInteger)a[j] * b[index - j];
        }

        return sum;
    }
}
