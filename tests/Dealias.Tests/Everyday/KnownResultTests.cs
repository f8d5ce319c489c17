using System.Numerics;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Everyday;

/// <summary>Small results that can be worked out on paper, by every method.</summary>
public class KnownResultTests
{
    private static readonly ConvolutionOptions _same = new() { Mode = ConvolutionMode.Same };

    [Fact]
    public void SameIsCentredAsInSciPy() =>
        Expect(new Case([7], [4], _same), [-1, 2, 3, -2, 0, 1, 2], [2, 4, -1, 1], [0, 15, 5, -9, 7, 6, 7]);

    [Fact]
    public void OneSignalMeetsABankOfFilters() =>
        Expect(new Case([1, 3], [2, 3], _same with { Axes = [1] }), [1, 2, 3], [1, 0, 0, 0, 0, 1], [2, 3, 0, 0, 1, 2]);

    [Fact]
    public void AnAxisOfLengthOneIsStillConvolved()
    {
        foreach ((Case forced, ConvolutionPlan<double> plan) in Plans.ByEveryMethod<double>(new Case([4, 7, 1], [3, 3, 3])))
        {
            Assert.Equal([6, 9, 3], plan.OutputShape.ToArray());
            Checker.Check(forced, plan);
        }
    }

    [Fact]
    public void ValidNamesBothShapesWhenNeitherHoldsTheOther()
    {
        foreach (ConvolutionMethod method in Enum.GetValues<ConvolutionMethod>())
        {
            ConvolutionOptions options = new() { Mode = ConvolutionMode.Valid, Method = method };
            string message =
                Assert.Throws<ArgumentException>(() => Convolution.Convolve(new double[2, 3], new double[3, 2], options)).Message;
            Assert.Contains("(2, 3) and (3, 2)", message, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void ThePeakOfACorrelationIsAtTheDelay()
    {
        Expect(new Case([4], [2]) { Correlates = true }, [0, 0, 1, 0], [1, 0], [0, 0, 0, 1, 0]);
        Assert.Equal(2, Convolution.Lags(4, 2)[3]);
        Expect(new Case([3], [2], _same) { Correlates = true }, [0, 1, 0], [1, 0], [0, 0, 1]);
        Assert.Equal([-1, 0, 1], Convolution.Lags(3, 2, ConvolutionMode.Same));
    }

    [Fact]
    public void ACorrelationConjugatesTheKernel() =>
        Expect<Complex>(new Case([1], [1]) { Correlates = true }, [1], [Complex.ImaginaryOne], [-Complex.ImaginaryOne]);

    [Theory]
    [InlineData(ConvolutionBoundary.Zero, new double[] { 0, 0, 1, 2 })]
    [InlineData(ConvolutionBoundary.Edge, new double[] { 1, 1, 1, 2 })]
    [InlineData(ConvolutionBoundary.Symmetric, new double[] { 2, 1, 1, 2 })]
    [InlineData(ConvolutionBoundary.Mirror, new double[] { 3, 2, 1, 2 })]
    [InlineData(ConvolutionBoundary.Periodic, new double[] { 3, 4, 1, 2 })]
    public void ABoundaryExtendsTheSignal(ConvolutionBoundary boundary, double[] expected) =>
        Expect(new Case([4], [5], _same with { Boundary = boundary }), [1, 2, 3, 4], [0, 0, 0, 0, 1], expected);

    [Fact]
    public void ANaNSpoilsOnlyItsOwnSumsAndNotTheNextCall()
    {
        foreach ((_, ConvolutionPlan<double> plan) in Plans.ByEveryMethod<double>(new Case([5], [2])))
        {
            double[] output = new double[6];
            plan.Convolve([1, double.NaN, 1, 1, 1], [1, 1], output);
            Assert.Equal([1, double.NaN, double.NaN, 2, 2, 1], output.Select(value => Math.Round(value, 12)));
            plan.Convolve([1, 1, 1, 1, 1], [1, 1], output);
            Assert.Equal([1, 2, 2, 2, 2, 1], output.Select(value => Math.Round(value, 12)));
        }
    }

    [Fact]
    public void ACircularKernelIsFolded()
    {
        Case problem = new([3], [7], ConvolutionMode.Circular);
        Expect(problem, [1, 2, 3], [1, 0, 0, 0, 10, 0, 1], [32, 14, 26]);
        Expect(problem with { Correlates = true }, [1, 2, 3], [1, 0, 0, 0, 10, 0, 1], [22, 34, 16]);
    }

    private static void Expect(Case problem, double[] signal, double[] kernel, double[] expected)
    {
        Complex[][] wide = [Values.Widen(signal), Values.Widen(kernel), Values.Widen(expected)];
        Expect<double>(problem, wide[0], wide[1], wide[2]);
        Expect<float>(problem, wide[0], wide[1], wide[2]);
        Expect<Complex>(problem, wide[0], wide[1], wide[2]);
    }

    private static void Expect<T>(Case problem, Complex[] signal, Complex[] kernel, Complex[] expected)
        where T : unmanaged
    {
        double bound = Values.Tolerance<T>() * Math.Max(Values.Norm(expected), Values.Norm(signal) * Values.Norm(kernel));
        foreach ((Case forced, ConvolutionPlan<T> plan) in Plans.ByEveryMethod<T>(problem))
        {
            var output = new T[expected.Length];
            Checker.Run<T>(forced, plan, Array.ConvertAll(signal, Values.From<T>), Array.ConvertAll(kernel, Values.From<T>), output);
            double error = Values.Norm(Values.Widen(output).Zip(expected, Complex.Subtract));
            Assert.True(error <= bound, $"'{plan.Recipe}' gave {string.Join(", ", output)}");
        }
    }
}
