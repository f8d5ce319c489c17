using System.Numerics;

namespace Dealias.Tests.Api;

public class MisuseTests
{
    public static TheoryData<int[], int[], string, string> BadShapes => new()
    {
        { [], [], "signalShape", "no axes" },
        { [0], [3], "signalShape", "(0)" },
        { [3, 3], [3, -1], "kernelShape", "(3, -1)" },
        { [3, 3], [3], "kernelShape", "(3, 3)" },
        { [2, 2, 2, 2], [2, 2, 2, 2], "signalShape", "4 axes" },
        { [65536, 32768], [1, 1], "signalShape", "2147483648 elements" },
        { [int.MaxValue], [2], "signalShape", "2147483648 elements" },
        { [40000, 1], [1, 60000], "signalShape", "2400000000 elements" },
    };

    public static TheoryData<ConvolutionOptions, string> BadOptions => new()
    {
        { new() { Mode = (ConvolutionMode)9 }, "Mode is 9" },
        { new() { Method = (ConvolutionMethod)99 }, "Method is 99" },
        { new() { Boundary = (ConvolutionBoundary)9 }, "Boundary is 9" },
        { new() { Method = ConvolutionMethod.Hybrid }, "for complex data" },
        { new() { MaxThreads = 0 }, "MaxThreads" },
        { new() { FftLengths = [11] }, "nearest m that would do is 12" },
        { new() { FftLengths = [0] }, "nearest m that would do is 1" },
        { new() { FftLengths = [8, 8] }, "FftLengths has 2 entries" },
        { new() { FftLengths = [64], Method = ConvolutionMethod.Explicit }, "nearest m that would do is 120" },
        { new() { FftLengths = [32], Method = ConvolutionMethod.ExplicitRcm }, "nearest m that would do is 60" },
        { new() { PaddedLengths = [118] }, "at least 119" },
        { new() { Window = [0..200] }, "within 0..119" },
        { new() { Window = [5..5] }, "not empty" },
        { new() { Window = [0..5], Mode = ConvolutionMode.Same }, "should be Full" },
        { new() { Mode = ConvolutionMode.Circular, Boundary = ConvolutionBoundary.Edge }, "no boundary" },
        { new() { Recipe = Recipe.Parse("hybrid-rcm scalar; m=8 p=1 q=2 D=2 radices=2*8") }, "pads to 32, but the problem needs at least 119" },
        { new() { Recipe = Recipe.Parse("hybrid-rcm scalar; m=11 p=1 q=8 D=8 radices=8*11") }, "no leaf of radix 11" },
        { new() { Recipe = Recipe.Parse("hybrid-cs scalar; m=63 p=1 q=2 D=1 radices=3*3*7") }, "multiple of 2" },
        { new() { Recipe = Recipe.Parse("hybrid-rcm scalar; m=8 p=1 q=8 D=8 radices=8*8"), Method = ConvolutionMethod.HybridCs }, "should agree" },
    };

    [Theory]
    [MemberData(nameof(BadShapes))]
    public void BadShapesAreNamed(int[] signal, int[] kernel, string parameter, string cause) =>
        Refuses(parameter, cause, () => new ConvolutionPlan<double>(signal, kernel).Dispose());

    [Theory]
    [MemberData(nameof(BadOptions), DisableDiscoveryEnumeration = true)]
    public void BadOptionsAreNamed(ConvolutionOptions options, string cause) =>
        Refuses("options", cause, () => new ConvolutionPlan<double>([100], [20], options).Dispose());

    [Theory]
    [InlineData(ConvolutionMethod.HybridCs)]
    [InlineData(ConvolutionMethod.HybridRcm)]
    [InlineData(ConvolutionMethod.ExplicitRcm)]
    [InlineData(ConvolutionMethod.RightAngle)]
    public void RealMethodsRefuseComplexData(ConvolutionMethod method) =>
        Refuses("options", "for real data", () => new ConvolutionPlan<Complex>([8], [8], new() { Method = method }).Dispose());

    [Fact]
    public void OtherElementTypesAreRefused() =>
        Assert.Contains("Int32", Assert.Throws<NotSupportedException>(() => new ConvolutionPlan<int>([8], [8])).Message, StringComparison.Ordinal);

    [Fact]
    public void OneCallNamesItsOwnParameters()
    {
        Refuses("signal", "(0)", () => Convolution.Convolve(Array.Empty<double>(), [1]));
        Refuses("kernel", "(0, 2)", () => Convolution.Convolve(new double[2, 2], new double[0, 2]));
        Refuses("kernel", "null", () => Convolution.Convolve(new double[2, 2], null));
        Refuses("options", "null", () => Convolution.Convolve([1], [1], null));
        Refuses("mode", "Full", () => Convolution.Convolve([1], [1], (ConvolutionMode)9));
        Refuses("kernel", "(2, 3) and (3, 2)", () => Convolution.Convolve(new double[2, 3], new double[3, 2], ConvolutionMode.Valid));
    }

    [Fact]
    public void WrongArraysAreRefusedBeforeAnyWork()
    {
        using ConvolutionPlan<double> plan = new([2, 3], [2, 2]);
        double[] output = [.. Enumerable.Repeat(7.0, 12)];
        Refuses("signal", "has 5 elements, but the plan needs 6", () => plan.Convolve(new double[5], new double[4], output));
        Refuses("kernel", "has 5 elements, but the plan needs 4", () => plan.Convolve(new double[6], new double[5], output));
        Refuses("output", "has 11 elements, but the plan needs 12", () => plan.Convolve(new double[6], new double[4], output.AsSpan(1)));
        Refuses("signal", "(3, 2), but the plan needs (2, 3)", () => plan.Convolve(new double[3, 2], new double[2, 2], new double[3, 4]));
        Refuses("signal", "(1, 2, 3)", () => plan.Convolve(new double[1, 2, 3], new double[1, 2, 2], new double[1, 3, 4]));
        Refuses("output", "overlaps the signal", () => plan.Convolve(output.AsSpan(0, 6), new double[4], output));
        Refuses("output", "overlaps the kernel", () => plan.Convolve(new double[6], output.AsSpan(8), output));
        Assert.All(output, value => Assert.Equal(7, value));
    }

    [Fact]
    public void ADisposedPlanRefusesCalls()
    {
        ConvolutionPlan<double> plan = new([2], [2]);
        plan.Dispose();
        plan.Dispose();
        Assert.Throws<ObjectDisposedException>(() => plan.Convolve([1, 2], [3, 4], new double[3]));
    }

    private static void Refuses(string parameter, string cause, Action misuse)
    {
        ArgumentException error = Assert.ThrowsAny<ArgumentException>(misuse);
        Assert.Equal(parameter, error.ParamName);
        Assert.Contains(cause, error.Message, StringComparison.Ordinal);
    }
}
