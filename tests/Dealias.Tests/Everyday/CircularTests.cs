using System.Numerics;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Everyday;

public class CircularTests
{
    [Theory]
    [InlineData(new[] { 4096 }, new[] { 4096 }, true)]
    [InlineData(new[] { 1024 }, new[] { 5000 }, true)]
    [InlineData(new[] { 64, 96 }, new[] { 70, 50 }, true)]
    [InlineData(new[] { 16, 24, 32 }, new[] { 16, 50, 20 }, true)]
    [InlineData(new[] { 1009 }, new[] { 3000 }, false)]
    [InlineData(new[] { 20_000 }, new[] { 3 }, false)]
    public void TheTransformIsOfJustNWhereThatIsCheaper(int[] signal, int[] kernel, bool isCyclic)
    {
        Case problem = new(signal, kernel, ConvolutionMode.Circular);
        using ConvolutionPlan<double> plan = new(signal, kernel, problem.Options);
        Assert.Equal(isCyclic, plan.PaddedLengths.SequenceEqual(Array.ConvertAll(signal, length => (long)length)));
        using ConvolutionPlan<double> again = new(signal, kernel, problem.Options with { Recipe = Recipe.Parse(plan.Recipe.ToString()) });
        Checker.CheckSameBits(problem with { Correlates = true }, plan, again);
        Checker.Check<float>(problem);
        Checker.Check<Complex>(problem with { Correlates = true });
    }

    [Fact]
    public void EveryShortLengthByEveryMethod()
    {
        foreach (int length in Enumerable.Range(1, 36))
        {
            Case problem = new([length], [(5 * length % 47) + 1], ConvolutionMode.Circular) { Correlates = length % 3 == 0, Seed = length };
            foreach ((Case forced, ConvolutionPlan<double> plan) in Plans.ByEveryMethod<double>(problem))
            {
                Checker.Check(forced, plan);
            }
        }
    }

    [Fact]
    public void FoldingManyPeriodsKeepsTheErrorBound() => Checker.Check<float>(new Case([3], [300_000], ConvolutionMode.Circular));

    [Fact]
    public void RightAngleIsRefused()
    {
        using ConvolutionPlan<double> linear =
            new([199], [100], new() { Mode = ConvolutionMode.Valid, Method = ConvolutionMethod.RightAngle });
        ConvolutionOptions[] refused = [new() { Method = ConvolutionMethod.RightAngle }, new() { Recipe = linear.Recipe }];
        foreach (ConvolutionOptions options in refused)
        {
            Exception refusal = Assert.Throws<ArgumentException>(
                () => new ConvolutionPlan<double>([100], [100], options with { Mode = ConvolutionMode.Circular }));
            Assert.Contains("change of sign", refusal.Message, StringComparison.Ordinal);
        }
    }
}
