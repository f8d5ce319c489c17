using System.Numerics;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Transforms;

public class FieldTests
{
    public static TheoryData<int[]> Shapes => [[1], [2], [7], [8], [5, 6], [6, 5], [4, 1], [4, 6, 8], [3, 5, 7], [6, 3, 2]];

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ACenteredFieldIsTheSumOfItsModes(int[] shape)
    {
        using CenteredConvolutionPlan plan = new(shape);
        using CenteredConvolutionPlan<ComplexSingle> single = new(shape);
        ComplexSingle[] narrow = Values.Random<ComplexSingle>(plan.OutputLength, new Random(1));
        Complex[] modes = Values.Widen(narrow), field = new Complex[modes.Length], back = new Complex[modes.Length];
        Complex[] expected = Sum(shape, modes.Select((mode, place) => (Wavenumbers(place, shape, shape), mode)));
        plan.ToField(modes, field);
        AssertNear(expected, field);
        plan.ToModes(field, back);
        AssertNear(modes, back);
        single.ToField(narrow, narrow);
        AssertNear(expected, narrow);
        single.ToModes(narrow, narrow);
        AssertNear(modes, narrow);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AHermitianFieldIsTheSumOfTheModesThatCount(int[] shape)
    {
        using HermitianConvolutionPlan plan = new(shape);
        using HermitianConvolutionPlan<ComplexSingle> single = new(shape);
        int[] stored = [.. plan.OutputShape];
        int[][] wavenumbers = [.. Enumerable.Range(0, plan.OutputLength).Select(place => Wavenumbers(place, stored, [.. shape[..^1], 0]))];
        bool[] counts = Array.ConvertAll(wavenumbers, k => k.Zip(shape).All(axis => 2 * Math.Abs(axis.First) < axis.Second));
        ComplexSingle[] narrow = [.. Values.Random<ComplexSingle>(counts.Length, new Random(1)).Zip(counts, (mode, kept) => kept ? mode : new(float.NaN, 0))];
        Complex[] modes = Values.Widen(narrow), back = new Complex[modes.Length];
        Complex[] expected = [.. Sum(shape, wavenumbers.Zip(modes, (k, mode) => (k, (k[^1] == 0 ? 1 : 2) * mode)).Where((_, place) => counts[place]))
            .Select(value => (Complex)value.Real)];
        (double[] field, float[] floats) = (new double[expected.Length], new float[expected.Length]);
        plan.ToField(modes, field);
        single.ToField(narrow, floats);
        AssertNear(expected, field);
        AssertNear(expected, floats);
        Assert.True(Values.SameBits<Complex>(Values.Widen(narrow), modes));

        plan.Symmetrize(modes);
        single.Symmetrize(narrow);
        AssertNear(modes, narrow);
        plan.ToModes(field, back);
        single.ToModes(floats, narrow);
        AssertNear(modes, back);
        AssertNear(modes, narrow);

        plan.ToModes(Values.Random<double>(field.Length, new Random(2)), back);
        Assert.Equal(counts, back.Select(mode => mode != 0));
    }

    /// <summary>Euler's equations in rotational form, du/dt = P(u × ω), by the classical Runge-Kutta method.</summary>
    [Fact]
    public void ATaylorGreenVortexKeepsItsEnergy()
    {
        int[] shape = [32, 32, 32];
        using HermitianConvolutionPlan plan = new(shape, inputCount: 6, outputCount: 3);
        int[][] k = [.. Enumerable.Range(0, plan.OutputLength).Select(place => Wavenumbers(place, [32, 32, 17], [32, 32, 0]))];
        double[][] points = [.. Enumerable.Range(0, 32 * 32 * 32).Select(place => Array.ConvertAll(Dft.Indices(place, shape), j => Math.Tau * j / 32))];
        Complex[][] start = Vector((_, _) => 0);
        plan.ToModes(Array.ConvertAll(points, x => Math.Sin(x[0]) * Math.Cos(x[1]) * Math.Cos(x[2])), start[0]);
        plan.ToModes(Array.ConvertAll(points, x => -Math.Cos(x[0]) * Math.Sin(x[1]) * Math.Cos(x[2])), start[1]);
        Assert.Equal(1.0 / 8, HalfMeanSquare(start), 1e-15);
        Assert.Equal(3.0 / 8, HalfMeanSquare(Curl(start)), 1e-14);

        // At t = 1 the vortex has stretched. Halving the step cuts the drift as a method of fourth order should.
        (Complex[][] coarse, Complex[][] fine) = (Advance(5), Advance(10));
        Assert.InRange(HalfMeanSquare(Curl(fine)), 0.41, 0.42);
        Assert.Equal(1.0 / 8, HalfMeanSquare(fine), 1e-8);
        Assert.InRange(Math.Abs((HalfMeanSquare(coarse) - 0.125) / (HalfMeanSquare(fine) - 0.125)), 12, 64);

        Complex[][] Vector(Func<int, int, Complex> mode) => [.. Enumerable.Range(0, 3).Select(axis => k.Select((_, place) => mode(axis, place)).ToArray())];

        double HalfMeanSquare(Complex[][] u) => u.Sum(part => part.Select((mode, at) => (k[at][2] == 0 ? 0.5 : 1) * Math.Pow(mode.Magnitude, 2)).Sum());

        Complex[][] Curl(Complex[][] u) =>
            Vector((i, at) => Complex.ImaginaryOne * ((k[at][(i + 1) % 3] * u[(i + 2) % 3][at]) - (k[at][(i + 2) % 3] * u[(i + 1) % 3][at])));

        Complex[][] Slope(Complex[][] u)
        {
            (Complex[][] w, Complex[][] f) = (Curl(u), Vector((_, _) => 0));
            plan.Convolve([u[0], u[1], u[2], w[0], w[1], w[2]], [f[0], f[1], f[2]], default(Cross));
            return Vector((i, at) => f[i][at]
                - (k[at][i] * ((k[at][0] * f[0][at]) + (k[at][1] * f[1][at]) + (k[at][2] * f[2][at])) / Math.Max(1, k[at].Sum(part => part * part))));
        }

        Complex[][] Advance(int steps) => Enumerable.Range(0, steps).Aggregate(start, (u, _) =>
        {
            Complex[][] a = Slope(u), b = Slope(Moved(a, 0.5)), c = Slope(Moved(b, 0.5)), d = Slope(Moved(c, 1));
            return Moved(Vector((i, at) => a[i][at] + (2 * (b[i][at] + c[i][at])) + d[i][at]), 1.0 / 6);

            Complex[][] Moved(Complex[][] slope, double part) => Vector((i, at) => u[i][at] + (part / steps * slope[i][at]));
        });
    }

    [Fact]
    public void MisuseIsRefused()
    {
        HermitianConvolutionPlan plan = new([4, 6]);
        using CenteredConvolutionPlan centered = new([4]);
        var modes = new Complex[16];
        Assert.Contains("should be double", Assert.Throws<ArgumentException>(() => plan.ToModes(new float[24], modes)).Message, StringComparison.Ordinal);
        Assert.Equal("field", Assert.Throws<ArgumentException>(() => plan.ToField(modes, new double[6, 4])).ParamName);
        Assert.Equal("modes", Assert.Throws<ArgumentException>(() => centered.ToModes(modes.AsMemory(0, 4), modes.AsMemory(1, 4))).ParamName);
        Assert.Throws<NotSupportedException>(() => new HermitianConvolutionPlan<double>([4]));
        plan.Dispose();
        Assert.Throws<ObjectDisposedException>(() => plan.ToField(modes, new double[24]));
    }

    [Fact]
    public void ComplexSingleHasComplexArithmeticAndItsOwnCalls()
    {
        (ComplexSingle a, ComplexSingle b, ComplexSingle huge) = (new(1, 2), new(3, -4), new(3e38f, 3e38f));
        Assert.Equal([new(4, -2), new(-2, 6), new(11, 2), new(-0.2f, 0.4f), new(1, 0)], new[] { a + b, a - b, a * b, a / b, huge / huge });
        Assert.True(a == (ComplexSingle)new Complex(1, 2) && a != b && a.Equals((object)a) && a.GetHashCode() != b.GetHashCode());
        Assert.Equal("<3; -4>", b.ToString().Replace('\u2212', '-'));
        ComplexSingle[] pair = [a, b];
        Assert.Equal([a * a, (a * b) + (a * b), b * b], Assert.IsType<ComplexSingle[]>(Convolution.Convolve(pair, pair)));
        Assert.Equal(new(30, 0), Convolution.Correlate(new[,] { { a, b } }, new[,] { { a, b } }, ConvolutionMode.Valid)[0, 0]);
        Assert.IsType<Complex[]>(Convolution.Convolve([Complex.One, new(1, 2)], [new(3, 4)]));
    }

    private static int[] Wavenumbers(int place, int[] stored, int[] centered) =>
        [.. Dft.Indices(place, stored).Zip(centered, (index, length) => index - (length / 2))];

    private static Complex[] Sum(int[] shape, IEnumerable<(int[] K, Complex Mode)> modes) =>
    [
        .. Enumerable.Range(0, Values.Count(shape)).Select(place => Dft.Indices(place, shape)).Select(point => modes.Aggregate(Complex.Zero, (sum, term) =>
        {
            int count = Values.Count(shape), turn = shape.Select((length, axis) => count / length * term.K[axis] * point[axis]).Sum() % count;
            return sum + (term.Mode * new Complex(double.CosPi(2.0 * turn / count), double.SinPi(2.0 * turn / count)));
        })),
    ];

    private static void AssertNear<T>(Complex[] expected, T[] actual) =>
        Assert.InRange(Values.Error([.. Values.Widen(actual).Zip(expected)], expected.Length, 0), 0, Values.Tolerance<T>());

    private readonly struct Cross : IRealMultiplier
    {
        public void Multiply(RealBlock block)
        {
            for (int axis = 0; axis < 3; axis++)
            {
                (int next, int last) = ((axis + 1) % 3, (axis + 2) % 3);
                for (int at = 0; at < block.Length; at++)
                {
                    block.Output(axis)[at] = (block.Input(next)[at] * block.Input(3 + last)[at]) - (block.Input(last)[at] * block.Input(3 + next)[at]);
                }
            }
        }
    }
}
