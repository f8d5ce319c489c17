using System.Globalization;
using System.Text.RegularExpressions;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Layouts;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Checking;
using Dealias.Tests.Safety;

namespace Dealias.Tests.Recipes;

public partial class PlannerTests
{
    private static readonly int[][] _benchmarks =
    [
        [256], [1024], [1 << 14], [1 << 18], [1 << 20], [64, 64], [256, 256], [1024, 1024], [32, 32, 32], [64, 64, 64], [128, 128, 128],
        [1000], [1025], [100003], [720, 1280], [65, 65, 65], [100, 100, 100],
    ];

    [Fact]
    public void NoBenchmarkFallsToTheGenericLoop()
    {
        foreach ((int[] shape, InstructionSet set) in from shape in _benchmarks from set in Enum.GetValues<InstructionSet>() select (shape, set))
        {
            foreach (ConvolutionMethod method in new[] { ConvolutionMethod.Auto, ConvolutionMethod.HybridRcm })
            {
                Case problem = new(shape, shape, ConvolutionMode.Truncated, method);
                foreach (Blueprint blueprint in new[] { Plan<double>(problem, set), Plan<float>(problem, set) })
                {
                    Assert.Equal(set, blueprint.Recipe.InstructionSet);
                    Assert.False(
                        blueprint.Layout.Flatten().OfType<AxisLayout>().SelectMany(axis => axis.Edges).Any(edge => edge.IsGeneric),
                        $"{blueprint.Problem}: {blueprint.Recipe}");
                }
            }
        }
    }

    [Theory]
    [InlineData(new[] { 1 << 20 }, 3.0)]
    [InlineData(new[] { 1024, 1024 }, 2.25)]
    [InlineData(new[] { 128, 128, 128 }, 2.25)]
    public void LargePlansHoldFewInputsWorthOfWorkspace(int[] shape, double arrays)
    {
        // A long axis has a broadcast twiddle for about every packet, so with two lanes its table alone is as large as an input.
        foreach (InstructionSet set in Enum.GetValues<InstructionSet>().Where(set => set >= (shape.Length == 1 ? InstructionSet.Avx2 : InstructionSet.Sse)))
        {
            Blueprint blueprint = Plan<double>(new Case(shape, shape, ConvolutionMode.Truncated), set);
            Assert.True(blueprint.WorkspaceBytes <= arrays * 8 * Values.Count(shape), $"{blueprint.WorkspaceBytes}: {blueprint.Recipe}");
        }
    }

    [Theory]
    [InlineData(new[] { 40_000 })]
    [InlineData(new[] { 200, 200 })]
    [InlineData(new[] { 40, 40, 40 })]
    public void ACapIsKeptOrRefusedWithTheLeastThatWouldDo(int[] shape)
    {
        foreach (ConvolutionMethod method in new[] { ConvolutionMethod.RightAngle, ConvolutionMethod.HybridRcm, ConvolutionMethod.HybridCs })
        {
            ConvolutionOptions options = new() { Mode = ConvolutionMode.Truncated, Method = method };
            ArgumentException refusal = Assert.Throws<ArgumentException>(() =>
                new ConvolutionPlan<double>(shape, shape, options with { MaxWorkspaceBytes = 1 }));
            long least = long.Parse(Least().Match(refusal.Message).Groups[1].Value, CultureInfo.InvariantCulture);
            Assert.Throws<ArgumentException>(() => new ConvolutionPlan<double>(shape, shape, options with { MaxWorkspaceBytes = least - 1 }));
            using ConvolutionPlan<double> free = new(shape, shape, options);

            // A cap shrinks the buffers only. Scalar code has a twiddle for every value of a long axis, so there they are the smaller part.
            bool isMostlyTables = shape.Length == 1 && Processor.InstructionSets[0] == InstructionSet.Scalar;
            Assert.True(least < free.WorkspaceBytes / (isMostlyTables ? 1 : 2), $"{least} of {free.WorkspaceBytes}");
            foreach (long cap in new[] { least, (least + free.WorkspaceBytes) / 2 })
            {
                using ConvolutionPlan<double> plan = new(shape, shape, options with { MaxWorkspaceBytes = cap });
                Assert.InRange(plan.WorkspaceBytes, 1, cap);
                Assert.NotEqual(free.Recipe, plan.Recipe);
                Checker.Check(new Case(shape, shape, options), plan);
            }
        }
    }

    [Fact]
    public void APlanOfAnySizeIsMadeWithoutItsTables()
    {
        using CountingAllocator memory = new();
        long before = GC.GetAllocatedBytesForCurrentThread();
        using ConvolutionPlan<double> plan = new([1_000_000_000], [1_000_000_000]);
        using GeneralConvolutionPlan<float> general = new([1_000_000_000]);
        using ConvolutionLayer<float> layer = new([1, 1_000_000_000], [1, 1, 1], [1f]);
        Assert.True(plan.WorkspaceBytes > 1L << 32);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100 << 20);
        Assert.Equal(1, memory.LiveBuffers);
    }

    [Theory]
    [InlineData(new[] { 300_000 })]
    [InlineData(new[] { 500, 3000 })]
    public void WorkspaceBytesIsWhatIsAllocated(int[] shape)
    {
        foreach (ConvolutionMethod method in Plans.RealMethods)
        {
            Blueprint blueprint = Plan<double>(new Case(shape, shape, method: method), Processor.InstructionSets[0]);
            new Builder<double>(blueprint.Target).Solver(blueprint.Layout);

            // The tables are the managed part. The objects around them are small, and not counted.
            long before = GC.GetAllocatedBytesForCurrentThread();
            var pipeline = (Pipeline<double>)Pipeline.Create(blueprint);
            new Builder<double>(blueprint.Target).Solver(blueprint.Layout);
            long managed = GC.GetAllocatedBytesForCurrentThread() - before;
            using Call<double> call = pipeline.Calls.Rent();
            long native = call.ScratchBytes + (2L * Blueprint.StageBytes * blueprint.Threads);
            Assert.InRange(managed + native - blueprint.WorkspaceBytes, -4096, 4096 + (blueprint.Layout.Flatten().Count * 8192));
        }
    }

    private static Blueprint Plan<T>(Case problem, InstructionSet set)
    {
        Request request = Plans.Request<T>(problem);
        return Planner.Plan(request.Problem, request.Constraints with { InstructionSets = [set], MaxThreads = 1 });
    }

    [GeneratedRegex(@"the least that would do is (\d+)")]
    private static partial Regex Least();
}
