using System.Numerics;

namespace Dealias.Tests.General;

/// <summary>A multiplier whose output b is the product of the inputs that list b names.</summary>
internal readonly struct Monomials(int[][] factors) : IMultiplier, IRealMultiplier
{
    public int[][] Factors => factors;

    public static Monomials Random(int inputs, int outputs, int degree, Random random) => new(
    [
        .. Enumerable.Range(0, outputs).Select(output =>
            Enumerable.Range(0, output == 0 ? degree : random.Next(1, degree + 1)).Select(_ => random.Next(inputs)).ToArray()),
    ]);

    public void Multiply<T>(SpectrumBlock<T> block)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Assert.True(block.Length % (16 / (typeof(T) == typeof(float) ? 1 : 2)) == 0 && block.OutputCount == factors.Length);
        for (int output = 0; output < factors.Length; output++)
        {
            Span<T> a = block.OutputReal(output);
            Span<T> b = block.OutputImaginary(output);
            a.Fill(T.One);
            b.Clear();
            foreach (int input in factors[output])
            {
                ReadOnlySpan<T> c = block.InputReal(input);
                ReadOnlySpan<T> d = block.InputImaginary(input);
                for (int index = 0; index < block.Length; index++)
                {
                    Assert.True(T.IsFinite(c[index]) && T.IsFinite(d[index]));
                    (a[index], b[index]) = ((a[index] * c[index]) - (b[index] * d[index]), (a[index] * d[index]) + (b[index] * c[index]));
                }
            }
        }
    }

    public void Multiply(RealBlock block)
    {
        Assert.True(block.Length % 8 == 0 && block.OutputCount == factors.Length);
        for (int output = 0; output < factors.Length; output++)
        {
            Span<double> product = block.Output(output);
            product.Fill(1);
            foreach (int input in factors[output])
            {
                ReadOnlySpan<double> factor = block.Input(input);
                for (int index = 0; index < block.Length; index++)
                {
                    Assert.True(double.IsFinite(factor[index]));
                    product[index] *= factor[index];
                }
            }
        }
    }
}
