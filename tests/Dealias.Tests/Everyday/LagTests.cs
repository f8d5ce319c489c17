using Dealias.Tests.Checking;

namespace Dealias.Tests.Everyday;

public class LagTests
{
    [Fact]
    public void EachOutputOfACorrelationIsTheSumAtItsLag()
    {
        foreach (Case problem in Cases.WithEveryOption(1, 12).Draw(100))
        {
            (int n, int k) = (problem.Signal[0], problem.Kernel[0]);
            ConvolutionOptions options = problem.Options with { Boundary = ConvolutionBoundary.Zero };
            using ConvolutionPlan<double> plan = new([n], [k], options);
            Assert.Equal(Convolution.Lags(n, k, options.Mode)[options.Window?[0] ?? Range.All], plan.Lags());
            (double[] signal, double[] kernel) = (Values.Random<double>(n, new Random(1)), Values.Random<double>(k, new Random(2)));
            IEnumerable<double> expected = plan.Lags().Select(lag => kernel.Select((tap, index) =>
                tap * signal.ElementAtOrDefault(options.Mode == ConvolutionMode.Circular ? (index + lag) % n : index + lag)).Sum());
            Assert.Equal(expected, Convolution.Correlate(signal, kernel, options), (left, right) => Math.Abs(left - right) < 1e-14);
        }
    }

    [Fact]
    public void APlanHasLagsForEachAxisThatItConvolves()
    {
        using ConvolutionPlan<float> plan = new([4, 2, 6], [3, 1, 2], new() { Axes = [2, 0], Window = [1..3, ^2..] });
        Assert.Equal([2, 3], plan.Lags(0));
        Assert.Equal([0, 1], plan.Lags(2));
        Assert.Equal("axis", Assert.Throws<ArgumentOutOfRangeException>(() => plan.Lags(1)).ParamName);
        Assert.Equal("kernelLength", Assert.Throws<ArgumentException>(() => Convolution.Lags(3, 0)).ParamName);
    }
}
