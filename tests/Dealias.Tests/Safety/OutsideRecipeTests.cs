using System.Numerics;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Safety;

/// <summary>A recipe or a tuning table from outside is refused with a reason, or else it is right and stays within its memory.</summary>
[Collection(nameof(Alone))]
public sealed class OutsideRecipeTests
{
    /// <summary>A cap that keeps the trials quick.</summary>
    private const long Cap = 1 << 20;

    private const string LongAxis = "m=1073741824 p=1 q=1 D=1 radices=8*8*8*8*8*8*8*8*8*8";

    /// <summary>A recipe with one group of 2³⁰, and one of a million groups, whose tables grow as the square of that.</summary>
    public static TheoryData<int, string> Greedy => new()
    {
        { 8, $"hybrid scalar; {LongAxis}" },
        { 500_000, "hybrid scalar; m=1 p=1 q=1000000 D=1 radices=1*1" },
        { 10_000, "hybrid scalar; m=1 p=1 q=20000 D=1 radices=1*1" },
        { 8, $"overlap-save scalar block=4 by hybrid; {LongAxis}" },
    };

    [Fact]
    public void WhateverRecipeParsesAndPlansIsRight()
    {
        int accepted = 0;
        int count = Trials.Run("recipes", 1500, random =>
            accepted += random.Pick<Func<Random, bool>>(TryRecipe<float>, TryRecipe<double>, TryRecipe<Complex>)(random) ? 1 : 0);
        Assert.InRange(accepted, count / 10, count);
    }

    [Fact]
    public void WhateverTableParsesGivesPlansThatAreRight()
    {
        int followed = 0;
        int count = Trials.Run("tables", 800, random =>
            followed += random.Pick<Func<Random, bool>>(TryTable<float>, TryTable<double>, TryTable<Complex>)(random) ? 1 : 0);
        Assert.InRange(followed, count / 50, count);
    }

    /// <summary>Nothing is run here, so the problems can be as large as the recipes.</summary>
    [Fact]
    public void HugeRecipesAreLaidOutOrRefusedWithoutAllocating() => Trials.Run("huge", 8000, random =>
    {
        int rank = random.Next(1, 4);
        int[] shape = [.. Enumerable.Range(0, rank).Select(_ => random.Next(2, 2 << random.Next(1, 27 / rank)))];
        Case problem = new(shape, shape, random.Pick(ConvolutionMode.Full, ConvolutionMode.Circular));
        Request request = Plans.Request<float>(problem);
        Recipe recipe = Inflated(RandomRecipes.For<float>(problem, random), random);
        Constraints constraints = request.PlanConstraints with { MaxWorkspaceBytes = random.Pick(Cap, long.MaxValue) };
        long before = GC.GetAllocatedBytesForCurrentThread();
        Blueprint? blueprint = RecipeRules.TryLayOut(request.Problem, recipe, constraints);
        Exception? refusal = Record.Exception(() => Planner.Plan(request.Problem, constraints with { Recipe = recipe }));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, Cap);
        Assert.True(refusal is null || (refusal is PlanningException && blueprint is null), $"{refusal}");
        Assert.InRange(blueprint?.WorkspaceBytes ?? 1, 1, constraints.MaxWorkspaceBytes);
    });

    [Theory]
    [InlineData(new[] { 100_000_000 }, "hybrid scalar; m=1 p=1 q=200000000 D=1 radices=1*1", "at most 1048576")]
    [InlineData(new[] { 2, 2 }, $"hybrid scalar; {LongAxis}; {LongAxis}", "too large to address")]
    public void SizesThatCouldWrapAroundAreRefusedUnderAnyCap(int[] shape, string text, string reason)
    {
        ConvolutionOptions options = new() { Recipe = Recipe.Parse(text), MaxWorkspaceBytes = long.MaxValue - 1 };
        ArgumentException refusal = Assert.Throws<ArgumentException>(() => new ConvolutionPlan<Complex>(shape, shape, options));
        Assert.Contains(reason, refusal.Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(Greedy))]
    public void AGreedyRecipeIsRefusedBeforeAnythingIsAllocated(int length, string text)
    {
        using CountingAllocator memory = new() { Refused = 1 };
        foreach (long? cap in new long?[] { null, Cap })
        {
            ConvolutionOptions options = new() { Recipe = Recipe.Parse(text), MaxWorkspaceBytes = cap };
            ArgumentException refusal = Assert.Throws<ArgumentException>(() => new ConvolutionPlan<Complex>([length], [length], options));
            Assert.Contains("MaxWorkspaceBytes", refusal.Message, StringComparison.Ordinal);
        }
    }

    [Theory]
    [MemberData(nameof(Greedy))]
    public void AGreedyEntryOfATableIsPassedOverUnlessTheCapAllowsIt(int length, string text)
    {
        Request request = Plans.Request<Complex>(new Case([length], [length]));
        var recipe = Recipe.Parse(text);
        Constraints constraints =
            request.PlanConstraints with { InstructionSets = [recipe.InstructionSet], Table = Table(request, recipe) };
        Assert.InRange(Planner.Plan(request.Problem, constraints).WorkspaceBytes, 1, 64 * Cap);
        Assert.True(Planner.Plan(request.Problem, constraints with { MaxWorkspaceBytes = 1L << 60 }).WorkspaceBytes > 1L << 30);
    }

    private static bool TryRecipe<T>(Random random)
        where T : unmanaged
    {
        Case problem = PairTrials.Draw(random);
        Recipe drawn = RandomRecipes.For<T>(problem, random);
        if (!Recipe.TryParse(Mutations.Of($"{(random.OneIn(16) ? Inflated(drawn, random) : drawn)}", random), out Recipe? recipe))
        {
            return false;
        }

        Assert.Equal(recipe, Recipe.Parse($"{recipe}"));
        return TryCheck<T>(problem, problem.Options with { Recipe = recipe, MaxWorkspaceBytes = Cap }, random) is not null;
    }

    private static bool TryTable<T>(Random random)
        where T : unmanaged
    {
        Case problem = PairTrials.Draw(random);
        Recipe recipe = RandomRecipes.For<T>(problem, random, Processor.InstructionSets[0]);
        TuningTable table;
        try
        {
            table = TuningTable.Parse(Mutations.Of($"{Table(Plans.Request<T>(problem), recipe)}", random));
        }
        catch (FormatException)
        {
            return false;
        }

        Assert.Equal($"{table}", $"{TuningTable.Parse($"{table}")}");
        Recipe? used = TryCheck<T>(problem, problem.Options with { TuningTable = table, MaxWorkspaceBytes = 16 * Cap }, random);
        Assert.NotNull(used);
        return used.Axes.Length > 0 && used.Axes[0].Radices.SequenceEqual(recipe.Axes[0].Radices);
    }

    /// <summary>The recipe of a plan that has been checked, or null if the options were refused.</summary>
    private static Recipe? TryCheck<T>(Case problem, ConvolutionOptions options, Random random)
        where T : unmanaged
    {
        Recipe? used = null;
        GuardedAllocator.Run(random, memory =>
        {
            ConvolutionPlan<T> plan;
            try
            {
                plan = new(problem.Signal, problem.Kernel, options);
            }
            catch (ArgumentException refusal) when (refusal.ParamName == nameof(options))
            {
                return;
            }

            using (plan)
            {
                Assert.InRange(memory.TableBytes, 1, plan.WorkspaceBytes);
                PairTrials.Check(problem, plan, memory, random);
                used = plan.Recipe;
            }
        });
        return used;
    }

    private static TuningEntries Table(Request request, Recipe recipe) => new(
        [new(RecipeRules.Name(request.Problem, request.PlanConstraints), ConvolutionMethod.Auto, recipe, 1.5, "Any \"one\"")]);

    /// <summary>The recipe with far longer groups, or far more of far shorter ones, and numbers that still agree.</summary>
    private static Recipe Inflated(Recipe recipe, Random random) => recipe.With([.. recipe.Axes.Select(axis =>
    {
        int mostEights = (int)Math.Max(1, Math.Log((1L << 36) / axis.Length, 8));
        int[] radices = random.OneIn(2)
            ? [1, axis.Radices[^1]]
            : [.. Enumerable.Repeat(8, random.Next(mostEights)), .. axis.Radices.SkipWhile(radix => radix == 1).DefaultIfEmpty(1)];
        long length = Integers.Product(radices);
        return axis with { FftLength = length, Radices = radices, GroupCount = Integers.CeilingDivide(axis.Length, length) };
    })]);
}
