using Dealias.CompilerServices;
using Microsoft.CodeAnalysis;

namespace Dealias.Plans.Tests;

/// <summary>A library that was built with one release of Dealias may run in a program that has another.</summary>
public class ReleaseTests
{
    [Fact]
    public void TheNumberFollowsTheVersion()
    {
        Version version = typeof(Release).Assembly.GetName().Version;
        Assert.Equal((1_000_000 * version.Major) + (1_000 * version.Minor) + version.Build, Release.Number);
    }

    [Theory]
    [InlineData(OptimizationLevel.Release)]
    [InlineData(OptimizationLevel.Debug)]
    public void APlanOfAnotherReleaseIsPlannedAnewWithItsOptions(OptimizationLevel level)
    {
        const string Source = """
            [ConvolutionPlan(L = 3, Mode = ConvolutionMode.Truncated, Method = ConvolutionMethod.HybridCs, FftLengths = [5])]
            public static partial class Filter
            {
                public static double[] Run()
                {
                    double[] output = new double[3];
                    Convolve([1, 2, 3], [1, 10, 100], output);
                    return output;
                }
            }
            """;

        // The recipes are spoilt too, so that using what was compiled would throw.
        Type filter = new Build(Source, level)
            .Load(text => text.Replace("Release.Number == ", "Release.Number == -").Replace("\"hybrid-cs ", "\"unknown "))
            .GetType("Filter");
        Assert.Equal([1, 12, 123], (double[])filter.GetMethod("Run").Invoke(null, null), (a, b) => Math.Abs(a - b) < 1e-12);
        Assert.Matches("^hybrid-cs .*; m=5 ", filter.GetProperty("Recipe").GetValue(null).ToString());
    }
}
