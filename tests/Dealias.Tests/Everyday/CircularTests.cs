using System.Numerics;
using Dealias.Codelets;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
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

    [Theory]
    [InlineData(new[] { 88, 117, 124 }, new[] { true, true, true })]
    [InlineData(new[] { 28, 87, 13 }, new[] { true, true, true })]
    [InlineData(new[] { 64, 761 }, new[] { true, false })]
    [InlineData(new[] { 761, 64 }, new[] { false, true })]
    public void EachAxisIsCyclicOrExtendedByItself(int[] shape, bool[] isCyclic)
    {
        Case problem = new(shape, shape, ConvolutionMode.Circular);
        Request request = Plans.Request<double>(problem);
        foreach (InstructionSet set in new[] { InstructionSet.Avx2, InstructionSet.Avx512 })
        {
            // Without fused multiply-adds a prime's pass costs twice as much, and the choice may differ.
            Recipe recipe = Planner.Plan(request.Problem, request.PlanConstraints with { InstructionSets = InstructionSets.UpTo(set) }).Recipe;
            Assert.Equal(isCyclic, request.PaddedLengths(recipe).Zip(shape, (padded, length) => padded == length));
        }

        using ConvolutionPlan<double> plan = Plans.On<double>(problem, Processor.InstructionSets[0]);
        using ConvolutionPlan<double> again = Plans.By<double>(problem, Recipe.Parse(plan.Recipe.ToString()), threads: 3);
        Checker.CheckSameBits(problem with { Correlates = true }, plan, again);
    }

    [Fact]
    public void EveryFormAndMethodServesAwkwardShapes()
    {
        foreach (Case drawn in Cases.OfRank(2, 70).Draw(4, seed: 31).Concat(Cases.OfRank(3, 20).Draw(3, seed: 32)))
        {
            Case problem = drawn with { Options = new() { Mode = ConvolutionMode.Circular }, Correlates = drawn.Seed % 2 == 0 };
            Request request = Plans.Request<double>(problem);
            foreach (Problem form in request.PlanConstraints.Pair.CircularForms)
            {
                foreach (ConvolutionMethod method in Planner.Methods(form, ConvolutionMethod.Auto))
                {
                    Recipe outline = new(method, Processor.InstructionSets[0], []);
                    Assert.All(Planner.Search(form, outline, request.Constraints).Recipes().Take(2), ranked =>
                        Checker.CheckPrepared(problem, Plans.By<double>(problem, ranked.Choice, threads: 1 + (problem.Seed % 2))));
                }
            }
        }
    }

    [Fact]
    public void EverySummedPrimeIsAPassOnEveryInstructionSet()
    {
        foreach (int prime in Enumerable.Range(11, MethodRules.LargestSummedPrime - 10).Where(number => Integers.RoughPrimes(number).Contains(number)))
        {
            foreach (InstructionSet set in Processor.InstructionSets)
            {
                // The first axis has twiddles for its prime, and the last has two remainders in a unit.
                Case problem = new([3 * prime, 22], [40, 5], ConvolutionMode.Circular) { Seed = prime };
                AxisRecipe[] axes = [new(prime, 1, [3, prime]), new(11, 1, [prime % 4 == 1 ? 2 : 1, 11, prime % 4 == 1 ? 1 : 2])];
                Checker.Check(problem, Plans.By<Complex>(problem, new Recipe(ConvolutionMethod.Hybrid, set, axes), threads: 1 + (prime % 3)));
                Checker.Check(problem, Plans.By<float>(problem, new Recipe(ConvolutionMethod.HybridCs, set, axes)));
            }
        }
    }

    [Fact]
    public void APrimeIsNoRadixWhereALengthCanBePadded() => Assert.Contains(
        "no pass of radix 13",
        Assert.Throws<ArgumentException>(() => new ConvolutionPlan<Complex>(
            [7], [7], new() { Recipe = Recipe.Parse("hybrid scalar; m=13 p=1 q=1 D=1 radices=1*13*1") })).Message,
        StringComparison.Ordinal);
}
