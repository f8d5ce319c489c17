using System.Numerics;
using Dealias.Codelets;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Everyday;

/// <summary>Auto sums small problems directly, so that whole numbers stay whole.</summary>
public class SmallProblemTests
{
    [Fact]
    public void WholeNumbersAreExactOnEveryInstructionSet()
    {
        double[] numbers = [.. Enumerable.Range(0, 64).Select(number => (double)number)];
        foreach (InstructionSet set in Processor.InstructionSets)
        {
            (double[] picture, double[] sums) = (new double[64], new double[13]);
            using ConvolutionPlan<double> identity = Plans.On<double>(new Case([8, 8], [3, 3], ConvolutionMode.Same), set);
            using ConvolutionPlan<double> pairs = Plans.On<double>(new Case([12], [2]), set);
            identity.Convolve(numbers, [0, 0, 0, 0, 1, 0, 0, 0, 0], picture);
            pairs.Convolve(numbers.AsSpan(1, 12), [1, 1], sums);
            Assert.Equal(numbers, picture);
            Assert.Equal([1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 12], sums);
        }
    }

    [Theory]
    [InlineData(new[] { 100_000 }, new[] { 25 }, ConvolutionMode.Full)]
    [InlineData(new[] { 5, 5 }, new[] { 700, 700 }, ConvolutionMode.Full)]
    [InlineData(new[] { 32 }, new[] { 32 }, ConvolutionMode.Full)]
    [InlineData(new[] { 32 }, new[] { 32 }, ConvolutionMode.Circular)]
    [InlineData(new[] { 44 }, new[] { 44 }, ConvolutionMode.Truncated)]
    [InlineData(new[] { 32, 32 }, new[] { 32, 32 }, ConvolutionMode.Valid)]
    [InlineData(new[] { 3, 3, 3 }, new[] { 3, 3, 4 }, ConvolutionMode.Full)]
    [InlineData(new[] { 16 }, new[] { 500 }, ConvolutionMode.Circular)]
    public void AShortInputOrFewTermsAreSummed(int[] signal, int[] kernel, ConvolutionMode mode)
    {
        foreach (InstructionSet set in Processor.InstructionSets)
        {
            Case problem = new(signal, kernel, mode);
            Assert.All(
                [Plans.On<double>(problem, set).Recipe, Plans.On<float>(problem, set).Recipe, Plans.On<Complex>(problem, set).Recipe],
                recipe => Assert.Equal(ConvolutionMethod.Direct, recipe.Method));
        }
    }

    [Fact]
    public void ARecipeATableOrFixedLengthsOverruleThat()
    {
        Recipe transform = new ConvolutionPlan<double>([12], [2], new() { Method = ConvolutionMethod.RightAngle }).Recipe;
        var table = TuningTable.Parse(
            $$"""
            { "format": 1, "entries": [{ "problem": "real double 12 * 2 -> 13 M=13", "method": "auto", "microseconds": 1,
                "processor": "any", "recipe": "{{transform}}" }] }
            """);
        ConvolutionOptions[] overruling =
            [new() { Recipe = transform }, new() { TuningTable = table }, new() { FftLengths = [16] }, new() { PaddedLengths = [16] }];
        Assert.All(overruling, options => Assert.NotEqual(ConvolutionMethod.Direct, new ConvolutionPlan<double>([12], [2], options).Recipe.Method));
    }
}
