using System.Numerics;
using Dealias.Codelets;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Everyday;

public class ShortKernelTests
{
    [Theory]
    [InlineData(1, 500)]
    [InlineData(2, 24)]
    [InlineData(3, 8)]
    public void RandomShapesOnEveryInstructionSet(int rank, int longest)
    {
        foreach (InstructionSet set in Processor.InstructionSets)
        {
            foreach (Case problem in Cases.WithEveryOption(rank, longest).Draw(8, 200 + (ulong)set))
            {
                CheckBothMethods<double>(problem, set);
                CheckBothMethods<float>(problem, set);
                CheckBothMethods<Complex>(problem, set);
                CheckBothMethods<ComplexSingle>(problem, set);
            }
        }
    }

    [Theory]
    [InlineData(new[] { 5003 }, new[] { 5 })]
    [InlineData(new[] { 11 }, new[] { 4001 })]
    [InlineData(new[] { 30, 500 }, new[] { 3, 4 })]
    [InlineData(new[] { 2, 5 }, new[] { 30, 400 })]
    [InlineData(new[] { 2, 3500 }, new[] { 1, 9 })]
    [InlineData(new[] { 3, 26, 390 }, new[] { 2, 3, 3 })]
    public void ManyTilesAndBlocksWithEveryBoundary(int[] signal, int[] kernel)
    {
        foreach (ConvolutionBoundary boundary in Enum.GetValues<ConvolutionBoundary>())
        {
            ConvolutionOptions options =
                new() { Mode = boundary == ConvolutionBoundary.Zero ? ConvolutionMode.Full : ConvolutionMode.Same, Boundary = boundary };
            Case problem = new(signal, kernel, options) { Seed = (int)boundary, Correlates = (int)boundary % 2 == 1 };
            InstructionSet set = Processor.InstructionSets[(int)boundary % Processor.InstructionSets.Length];
            CheckBothMethods<double>(problem, set);
            CheckBothMethods<Complex>(problem, set);
            CheckBothMethods<ComplexSingle>(problem, set);
        }
    }

    [Theory]
    [InlineData(new[] { 400_100 }, new[] { 400_000 })]
    [InlineData(new[] { 510, 410 }, new[] { 500, 400 })]
    public void TheDirectSumOfALongKernelKeepsTheErrorBound(int[] signal, int[] kernel)
    {
        // With so few outputs the checker's own bound is slack, so the error is taken relative to the result alone.
        Case problem = new(signal, kernel, ConvolutionMode.Valid, ConvolutionMethod.Direct);
        (float[] f, float[] g) =
            (Values.Random<float>(Values.Count(signal), new Random(1)), Values.Random<float>(Values.Count(kernel), new Random(2)));
        using ConvolutionPlan<float> plan = new(signal, kernel, problem.Options);
        float[] output = new float[plan.OutputLength];
        plan.Convolve(f, g, output);
        DirectSum sum = new(problem, Values.Widen(f), Values.Widen(g));
        Complex[] expected = [.. Enumerable.Range(0, 16).Select(sum.At)];
        Assert.InRange(
            Values.Norm(expected.Select((value, index) => value - output[index])) / Values.Norm(expected), 0, Values.Tolerance<float>());
    }

    [Fact]
    public void TheDirectSumIsExactForIntegersAndKeepsSmallOutputs()
    {
        ConvolutionOptions direct = new() { Method = ConvolutionMethod.Direct };
        Assert.Equal([94906265d * 94906265, 94906265d * 4, 3], Convolution.Convolve([94906265, 1], [94906265, 3], direct));
        Assert.Equal([1e20, 1e20, 1e-20, 1e-20], Convolution.Convolve([1e20, 0, 1e-20], [1, 1], direct));
    }

    [Theory]
    [InlineData(new[] { 1_000_000 }, new[] { 5 }, ConvolutionMethod.Direct)]
    [InlineData(new[] { 5 }, new[] { 1_000_000 }, ConvolutionMethod.Direct)]
    [InlineData(new[] { 1_000_000 }, new[] { 500 }, ConvolutionMethod.OverlapSave)]
    [InlineData(new[] { 500 }, new[] { 1_000_000 }, ConvolutionMethod.OverlapSave)]
    [InlineData(new[] { 1024, 1024 }, new[] { 3, 3 }, ConvolutionMethod.Direct)]
    [InlineData(new[] { 1080, 1920 }, new[] { 31, 31 }, ConvolutionMethod.OverlapSave)]
    public void AutoFitsTheMethodToTheKernelButOnlyForTwoArrays(int[] signal, int[] kernel, ConvolutionMethod method)
    {
        using ConvolutionPlan<double> plan = new(signal, kernel);
        Assert.Equal(method, plan.Recipe.Method);
        Assert.False(ShortKernels.Include(Planner.Plan(plan.Request.Problem, plan.Request.Constraints).Recipe.Method));
        Assert.Throws<PlanningException>(() => Planner.Plan(plan.Request.Problem, plan.Request.Constraints with { Recipe = plan.Recipe }));
    }

    [Theory]
    [InlineData("direct avx2")]
    [InlineData("overlap-save avx512 block=968 by right-angle; m=64 p=16 q=8 D=8 radices=8*64 tiled in-place")]
    [InlineData(
        "overlap-save scalar block=3x5 by hybrid-cs packed; m=4 p=2 q=2 D=2 radices=2*4 in-place; m=4 p=2 q=2 D=2 radices=2*4 in-place")]
    public void StoredTextParsesBack(string text) => Assert.Equal(text, Recipe.Parse(text).ToString());

    [Theory]
    [InlineData("direct scalar; m=8 p=1 q=2 D=2 radices=2*8", "no axes")]
    [InlineData("direct scalar block=4", "'block=4'")]
    [InlineData("overlap-save scalar; m=8 p=1 q=2 D=2 radices=2*8", "lacks block=")]
    [InlineData("overlap-save scalar block=0 by hybrid; m=8 p=1 q=2 D=2 radices=2*8", "'0'")]
    [InlineData("overlap-save scalar block=4 hybrid; m=8 p=1 q=2 D=2 radices=2*8", "'hybrid' where it should have by")]
    [InlineData("overlap-save scalar block=4 by direct; m=8 p=1 q=2 D=2 radices=2*8", "the method of a block")]
    [InlineData("overlap-save scalar block=4x4 by hybrid; m=8 p=1 q=2 D=2 radices=2*8", "its block has 2")]
    public void OtherTextIsRefusedWithTheCause(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<FormatException>(() => Recipe.Parse(text)).Message, StringComparison.Ordinal);

    [Fact]
    public void ABlockOfAnySizeIsEitherRightOrRefused()
    {
        foreach (int block in (int[])[.. Enumerable.Range(1, 45), int.MaxValue])
        {
            var recipe = Recipe.Parse($"overlap-save scalar block={block} by right-angle; m=8 p=1 q=2 D=2 radices=2*8");
            Case problem = new([36], [5], new ConvolutionOptions { Recipe = recipe });
            if (block <= 32 - 4)
            {
                Checker.Check<double>(problem);
            }
            else
            {
                Assert.Contains(
                    "pads to 32", Assert.Throws<ArgumentException>(() => Checker.Check<double>(problem)).Message, StringComparison.Ordinal);
            }
        }
    }

    [Fact]
    public void LengthsOfTransformsRuleOutTheMethodsThatHaveNone()
    {
        ConvolutionOptions[] refused =
        [
            new() { Method = ConvolutionMethod.Direct, FftLengths = [64] },
            new() { Method = ConvolutionMethod.Direct, PaddedLengths = [8192] },
            new() { Method = ConvolutionMethod.OverlapSave, PaddedLengths = [8192] },
        ];
        Assert.All(refused, options => Assert.Equal(
            "options", Assert.Throws<ArgumentException>(() => new ConvolutionPlan<double>([5000], [3], options)).ParamName));
        using ConvolutionPlan<double> padded = new([5000], [3], new() { PaddedLengths = [8192] });
        Assert.InRange(padded.PaddedLengths[0], 8192, 16384);
        Case problem = new([5000], [30], new ConvolutionOptions { Method = ConvolutionMethod.OverlapSave, FftLengths = [35] });
        using ConvolutionPlan<double> blocks = new(problem.Signal, problem.Kernel, problem.Options);
        Assert.Equal(35, blocks.Recipe.Axes[0].FftLength);
        Checker.Check(problem, blocks);
    }

    [Fact]
    public void ACapOnMemoryShrinksTheBlocks()
    {
        ConvolutionOptions options = new() { Method = ConvolutionMethod.OverlapSave, MaxThreads = 1 };
        using ConvolutionPlan<double> free = new([700, 600], [21, 21], options);
        Case capped = new([700, 600], [21, 21], options with { MaxWorkspaceBytes = free.WorkspaceBytes / 2 });
        using ConvolutionPlan<double> plan = new(capped.Signal, capped.Kernel, capped.Options);
        Assert.InRange(plan.WorkspaceBytes, 1, free.WorkspaceBytes / 2);
        Checker.Check(capped, plan);
    }

    [Fact]
    public void ACapNeverForcesAQuadraticSum()
    {
        ConvolutionOptions options = new() { Method = ConvolutionMethod.Direct, MaxThreads = 1 };
        using ConvolutionPlan<double> direct = new([20_000], [20_000], options);
        try
        {
            using ConvolutionPlan<double> chosen = new([20_000], [20_000], new() { MaxWorkspaceBytes = direct.WorkspaceBytes });
            Assert.NotEqual(ConvolutionMethod.Direct, chosen.Recipe.Method);
        }
        catch (ArgumentException refusal) when (Processor.InstructionSets[0] == InstructionSet.Scalar)
        {
            // The twiddles of scalar code are too large for any transform to fit, and the cap is refused although the sum would.
            Assert.Contains("the least that would do", refusal.Message, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData(3, ConvolutionMethod.Direct)]
    [InlineData(200, ConvolutionMethod.OverlapSave)]
    public void TheTunersEntryGuidesThePlan(int taps, ConvolutionMethod method)
    {
        ConvolutionOptions options = new() { Axes = [1], Method = method };
        TuningTable table = ConvolutionTuner.Tune<double>([2, 20_000], [1, taps], TimeSpan.FromSeconds(0.3), options);
        Case problem = new([2, 20_000], [1, taps], options with { TuningTable = TuningTable.Parse(table.ToString()) });
        using ConvolutionPlan<double> plan = new(problem.Signal, problem.Kernel, problem.Options);
        Assert.Equal((method, table.Entries.Entries[0].Recipe), (plan.Recipe.Method, plan.Recipe));
        Checker.Check(problem, plan);
    }

    private static void CheckBothMethods<T>(Case problem, InstructionSet set)
        where T : unmanaged
    {
        using ConvolutionPlan<T> planned =
            Plans.On<T>(problem with { Options = problem.Options with { Method = ConvolutionMethod.OverlapSave } }, set);
        Recipe[] recipes = [new(ConvolutionMethod.Direct, set, []), planned.Recipe, Plans.InRandomBlocks<T>(problem, set)];
        foreach (Recipe recipe in recipes)
        {
            using ConvolutionPlan<T> alone = Plans.By<T>(problem, Recipe.Parse(recipe.ToString()));
            using ConvolutionPlan<T> shared = Plans.By<T>(problem, recipe, threads: 3);
            Checker.CheckSameBits(problem, alone, shared);
        }
    }
}
