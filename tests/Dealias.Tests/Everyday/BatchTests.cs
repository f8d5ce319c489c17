using System.Numerics;
using Dealias.Layouts;
using Dealias.Tests.Checking;
using Dealias.Tests.Safety;

namespace Dealias.Tests.Everyday;

public class BatchTests
{
    [Theory]
    [InlineData(1, 150)]
    [InlineData(2, 14)]
    [InlineData(3, 5)]
    public void RandomBatchesByEveryMethod(int rank, int longest)
    {
        foreach (Case problem in Cases.Batched(rank, longest).Draw(12))
        {
            CheckEveryMethod<double>(problem);
            CheckEveryMethod<float>(problem);
            CheckEveryMethod<Complex>(problem);
            CheckEveryMethod<ComplexSingle>(problem);
        }
    }

    /// <summary>A few channels share the direct sum's vectors, and more go in bundles, of which the last may overlap.</summary>
    [Theory]
    [InlineData(1, 120)]
    [InlineData(2, 12)]
    [InlineData(3, 4)]
    public void InterleavedItemsOfAnyNumber(int rank, int longest)
    {
        int[] counts = [2, 3, 5, 6, 8, 9, 35, 67];
        foreach ((Case item, int count) in Cases.WithEveryOption(rank, longest).Draw(2 * counts.Length, seed: 41).Zip([.. counts, .. counts]))
        {
            Case problem = item with
            {
                Signal = [.. item.Signal, item.Seed % 5 == 0 ? 1 : count],
                Kernel = [.. item.Kernel, item.Seed % 5 < 2 ? count : 1],
                Options = item.Options with { Axes = [.. Enumerable.Range(0, rank)] },
            };
            (item.Seed % 3 == 0 ? CheckEveryMethod<double> : item.Seed % 3 == 1 ? CheckEveryMethod<float> : (Action<Case>)CheckEveryMethod<Complex>)(problem);
            GuardedAllocator.Run(new Random(item.Seed), memory =>
            {
                using ConvolutionPlan<float> plan = new(problem.Signal, problem.Kernel, problem.Options);
                Checker.Check<float>(problem, $"{plan.Recipe}", plan.OutputShape.ToArray(), (signal, kernel, output) =>
                {
                    Span<float> result = memory.Copy<float>(output).Span;
                    Checker.Run(problem, plan, memory.Copy(signal).Span, memory.Copy(kernel).Span, result);
                    result.CopyTo(output);
                }, Plans.Extension(problem, plan.Request));
            });
        }
    }

    [Theory]
    [InlineData(new[] { 600, 301 }, new[] { 200, 1 }, new[] { 0 })]
    [InlineData(new[] { 90_000, 2 }, new[] { 15, 1 }, new[] { 0 })]
    [InlineData(new[] { 200, 300, 3 }, new[] { 9, 9, 1 }, new[] { 0, 1 })]
    [InlineData(new[] { 200, 300, 3 }, new[] { 150, 100, 3 }, new[] { 0, 1 })]
    [InlineData(new[] { 2, 150, 300, 3 }, new[] { 1, 25, 21, 1 }, new[] { 1, 2 })]
    [InlineData(new[] { 2, 90, 300, 3 }, new[] { 2, 3, 2, 3 }, new[] { 1, 2 })]
    [InlineData(new[] { 1, 100_000 }, new[] { 3, 90_000 }, new[] { 1 })]
    [InlineData(new[] { 3, 40, 3000 }, new[] { 1, 40, 2500 }, new[] { 2 })]
    [InlineData(new[] { 100, 3000 }, new[] { 7, 1 }, new[] { 0 })]
    public void LargeBatchesGiveTheSameBitsOnAnyThreads(int[] signal, int[] kernel, int[] axes)
    {
        Case problem = new(signal, kernel, new ConvolutionOptions { Mode = ConvolutionMode.Same, Axes = axes, MaxThreads = 1 });
        using ConvolutionPlan<double> alone = new(signal, kernel, problem.Options);
        using ConvolutionPlan<double> shared =
            Plans.By<double>(problem with { Options = problem.Options with { MaxThreads = 2 } }, alone.Recipe, threads: 3);
        Checker.CheckSameBits(problem, alone, shared);
        Checker.CheckPrepared(problem, shared);
    }

    [Theory]
    [InlineData(new[] { 6, 500 }, new[] { 1, 500 })]
    [InlineData(new[] { 1, 500 }, new[] { 6, 500 })]
    public void ABroadcastInputIsTransformedOnce(int[] signal, int[] kernel)
    {
        using ConvolutionPlan<double> plan = new(signal, kernel, new() { Axes = [1] });
        BatchLayout layout = Assert.IsType<BatchLayout>(plan.Pipeline.Blueprint.Layout);
        Assert.Equal((6, 1, 1), (layout.Pieces, layout.Kernels, layout.Wave));
    }

    [Fact]
    public void ATightCapGivesUpTheSharedSpectrum()
    {
        ConvolutionOptions options = new() { Mode = ConvolutionMode.Truncated, Axes = [1, 2], MaxWorkspaceBytes = 3 * 8 * 200 * 200 };
        using ConvolutionPlan<double> plan = new([3, 200, 200], [1, 200, 200], options);
        Assert.InRange(plan.WorkspaceBytes, 1, options.MaxWorkspaceBytes.Value);
        Checker.CheckPrepared(new Case([3, 200, 200], [1, 200, 200], options), plan);
    }

    [Theory]
    [InlineData(new[] { 3000, 40 }, new[] { 1, 5 })]
    [InlineData(new[] { 2, 150_000 }, new[] { 1, 150_000 })]
    [InlineData(new[] { 1, 300_000 }, new[] { 1, 300 })]
    public void ACallReportsProgressStopsWhenAskedAndAllocatesNothing(int[] signal, int[] kernel)
    {
        using ConvolutionPlan<double> plan = new(signal, kernel, new() { Mode = ConvolutionMode.Same, Axes = [1], MaxThreads = 1 });
        (double[] f, double[] g) =
            (Values.Random<double>(Values.Count(signal), new Random(1)), Values.Random<double>(Values.Count(kernel), new Random(2)));
        (double[] original, double[] output) = ([.. f], new double[f.Length]);
        List<double> reports = [];
        plan.Convolve(f, g, output, CancellationToken.None, new Watcher(reports.Add));
        Assert.Equal(reports.Order(), reports);
        Assert.Equal(1, reports[^1]);
        Assert.InRange(reports[^2], 0.95, 1);
        Assert.Contains(reports, fraction => fraction is > 0.3 and < 0.7);

        using CancellationTokenSource source = new();
        Assert.Throws<OperationCanceledException>(() => plan.Convolve(f, g, f, source.Token, new Watcher(_ => source.Cancel())));
        Assert.Equal(original, f);
        plan.Convolve(f, g, output);
        long before = GC.GetAllocatedBytesForCurrentThread();
        plan.Convolve(f, g, f);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(output, f);
    }

    [Theory]
    [InlineData(new int[0], "Axes is []")]
    [InlineData(new[] { 1, 1 }, "Axes is [1, 1]")]
    [InlineData(new[] { -1 }, "Axes is [-1]")]
    [InlineData(new[] { 4 }, "Axes is [4]")]
    [InlineData(new[] { 0, 1, 2, 3 }, "1 to 3 different axes")]
    [InlineData(new[] { 0 }, "(4, 5, 6, 7) and (2, 3, 1, 7), but on batch axis 1")]
    [InlineData(null, "unless Axes")]
    public void WrongAxesAreRefusedWithTheCause(int[]? axes, string cause) => Assert.Contains(
        cause,
        Assert.Throws<ArgumentException>(() => new ConvolutionPlan<double>([4, 5, 6, 7], [2, 3, 1, 7], new() { Axes = axes })).Message,
        StringComparison.Ordinal);

    private static void CheckEveryMethod<T>(Case problem)
        where T : unmanaged
    {
        foreach ((Case forced, ConvolutionPlan<T> plan) in Plans.ByEveryMethod<T>(problem))
        {
            Checker.CheckPrepared(forced, plan);
        }
    }
}
