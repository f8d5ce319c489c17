using System.Numerics;
using Dealias.Codelets;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Methods;

/// <summary>Sweeps (L, M, m, D). Every candidate is run, and not just the winner, since another machine picks another.</summary>
public class ForcedLengthTests
{
    [Theory]
    [InlineData(new[] { 37 }, new[] { 1, 2, 3, 5, 7, 12, 35, 48 })]
    [InlineData(new[] { 700 }, new[] { 10, 128, 384 })]
    [InlineData(new[] { 11, 13 }, new[] { 1, 4, 7 })]
    [InlineData(new[] { 5, 3, 7 }, new[] { 2, 3 })]
    public void EveryGroupSizeOfEveryForcedLength(int[] shape, int[] fftLengths)
    {
        foreach (InstructionSet set in Processor.InstructionSets)
        {
            foreach (int m in fftLengths)
            {
                // The least padding, and a padding that makes q one greater.
                foreach (int more in new[] { 0, m })
                {
                    Case problem = new(shape, shape, new ConvolutionOptions
                    {
                        Mode = more == 0 ? ConvolutionMode.Full : ConvolutionMode.Truncated,
                        FftLengths = [.. shape.Select(_ => m)],
                        PaddedLengths = [.. shape.Select(length => (2 * length) - 1 + more)],
                    });
                    CheckCandidates<Complex>(problem, ConvolutionMethod.Hybrid, set);
                    CheckCandidates<double>(problem, ConvolutionMethod.HybridCs, set);
                    CheckCandidates<double>(problem, ConvolutionMethod.HybridRcm, set);
                    CheckCandidates<float>(problem, ConvolutionMethod.RightAngle, set);
                }
            }
        }
    }

    [Theory]
    [InlineData(new[] { 900 }, new[] { 333 })]
    [InlineData(new[] { 19, 40 }, new[] { 8, 31 })]
    [InlineData(new[] { 6, 5, 9 }, new[] { 3, 5, 4 })]
    public void EveryCandidateOfThePlanner(int[] signal, int[] kernel)
    {
        foreach (InstructionSet set in Processor.InstructionSets)
        {
            int checkedRecipes = Plans.RealMethods.Sum(method => CheckCandidates<double>(new Case(signal, kernel, ConvolutionMode.Same), method, set))
                + Plans.ComplexMethods.Sum(method => CheckCandidates<Complex>(new Case(signal, kernel), method, set));
            Assert.True(checkedRecipes > 50, $"{checkedRecipes}");
        }
    }

    [Theory]
    [InlineData(ConvolutionMethod.HybridRcm)]
    [InlineData(ConvolutionMethod.HybridCs)]
    [InlineData(ConvolutionMethod.RightAngle)]
    public void AnySmoothLengthIsKept(ConvolutionMethod method)
    {
        foreach (int m in Enumerable.Range(1, 260).Where(m => Integers.IsSmooth(m)))
        {
            Case problem = new([301], [123], new ConvolutionOptions { Method = method, FftLengths = [m] });
            using ConvolutionPlan<double> plan = new(problem.Signal, problem.Kernel, problem.Options);
            Assert.Equal(m, plan.Recipe.Axes[0].FftLength);
            Checker.Check(problem, plan);
        }
    }

    [Fact]
    public void ShortFftsOfLongArraysTakeTheInnerLoop()
    {
        Case problem = new([6000], [6000], new ConvolutionOptions { Method = ConvolutionMethod.Hybrid, FftLengths = [4] });
        using ConvolutionPlan<Complex> plan = new(problem.Signal, problem.Kernel, problem.Options);
        Assert.Equal(1500, plan.Recipe.Axes[0].BlockCount);
        Assert.True(plan.Recipe.Axes[0].GroupSize >= 1500, $"{plan.Recipe}");
        Checker.Check(problem, plan);
    }

    [Theory]
    [InlineData(ConvolutionMethod.Explicit, 210)]
    [InlineData(ConvolutionMethod.ExplicitRcm, 105)]
    public void ExplicitPaddingTakesOneFftOfAForcedLength(ConvolutionMethod method, int m)
    {
        Case problem = new([101], [99], new ConvolutionOptions { Method = method, FftLengths = [m] });
        using ConvolutionPlan<double> plan = new(problem.Signal, problem.Kernel, problem.Options);
        Assert.Equal((m, 1, 210), (plan.Recipe.Axes[0].FftLength, plan.Recipe.Axes[0].ResidueCount, plan.PaddedLengths[0]));
        Checker.Check(problem, plan);
    }

    /// <summary>Checks each candidate of each axis beside the best of the others, in turn in and out of place, packed and not, and on 1 to 3 threads.</summary>
    private static int CheckCandidates<T>(Case problem, ConvolutionMethod method, InstructionSet set)
        where T : unmanaged
    {
        Request request = Plans.Request<T>(problem);
        RecipeSearch search = Planner.Search(request.Problem, new Recipe(method, set, []), request.Constraints);
        Case free = problem with { Options = problem.Options with { FftLengths = null } };
        int count = 0;
        foreach (List<Ranked<AxisRecipe>>[] rankings in search.LastAxisKinds.Select(search.Axes).Where(rankings => rankings[0].Count > 0))
        {
            foreach ((int axis, AxisRecipe choice) in rankings.SelectMany((ranking, axis) => ranking.Select(ranked => (axis, ranked.Choice))))
            {
                AxisRecipe[] axes = [.. rankings.Select(ranking => ranking[0].Choice)];
                axes[axis] = choice with { InPlace = ++count % 2 == 0 };
                Recipe packed = new(method, set, axes) { PacksRealResidues = method == ConvolutionMethod.HybridCs && count % 4 < 2 };
                Recipe recipe = MethodRules.Fault(request.Problem, packed) is null ? packed : new Recipe(method, set, axes);
                using ConvolutionPlan<T> plan =
                    Plans.By<T>(free, Recipe.Parse(recipe.With([.. axes.Select(each => each with { BlockCount = 1 })]).ToString()), 1 + (count % 3));
                Checker.Check(free, plan);
            }
        }

        return count;
    }
}
