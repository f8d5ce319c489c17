using Dealias.Engine;
using Dealias.Layouts;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Api;

public class ThreadTests
{
    public static TheoryData<int[]> Shapes => new([[60_000], [150, 201], [33, 20, 41]]);

    [Theory]
    [MemberData(nameof(Shapes))]
    public void OneRecipeGivesTheSameBitsOnAnyNumberOfThreads(int[] shape)
    {
        double[] f = Values.Random<double>(Values.Count(shape), new Random(1));
        double[] g = Values.Random<double>(f.Length, new Random(2));
        foreach (ConvolutionMethod method in Plans.RealMethods)
        {
            Case problem = new(shape, shape, ConvolutionMode.Same, method);
            using ConvolutionPlan<double> serial = Plans.On<double>(problem, Processor.InstructionSets[0]);
            double[] expected = new double[f.Length];
            serial.Convolve(f, g, expected);
            foreach (int threads in new[] { 2, 3, 8, 64 })
            {
                using ConvolutionPlan<double> plan = Plans.By<double>(problem, serial.Recipe, threads);
                double[] actual = new double[f.Length];
                plan.Convolve(f, g, actual);
                Assert.True(Values.SameBits<double>(expected, actual), $"{threads} threads, {plan.Recipe}");
            }
        }
    }

    [Fact]
    public void OnlyLargeProblemsTakeThreadsAndNoneChangesItsRecipeForThem()
    {
        using ConvolutionPlan<double> small = new([1024], [1024], new() { MaxThreads = 64 });
        using ConvolutionPlan<double> large = new([700, 700], [700, 700], new() { MaxThreads = 8 });
        using ConvolutionPlan<double> serial = new([700, 700], [700, 700], new() { MaxThreads = 1 });
        Assert.Equal((1, 8, 1), (small.Pipeline.Blueprint.Threads, large.Pipeline.Blueprint.Threads, serial.Pipeline.Blueprint.Threads));
        Assert.Equal(serial.Recipe, large.Recipe);
    }

    [Fact]
    public async Task ManyCallersShareOnePlan()
    {
        Case problem = new([90, 90], [40, 40], method: ConvolutionMethod.RightAngle);
        using ConvolutionPlan<double> plan = Plans.On<double>(problem, Processor.InstructionSets[0], threads: 3);
        await Task.WhenAll(Enumerable.Range(0, 8).Select(caller => Task.Factory.StartNew(
            () => Checker.Check(problem with { Seed = caller }, plan), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
    }

    [Fact]
    public void DisposalDuringACallLetsItFinish()
    {
        // The workspace is large enough to be unmapped when it is freed, so touching it afterwards would crash.
        Case problem = new([600, 600], [600, 600], method: ConvolutionMethod.RightAngle);
        ConvolutionPlan<double> plan = Plans.On<double>(problem, Processor.InstructionSets[0], threads: 4);
        Checker.Check<double>(problem, "disposed midway", plan.OutputShape.ToArray(), (f, g, h) =>
            plan.Convolve(f, g, h, default, new Watcher(_ => plan.Dispose())));
        Assert.Throws<ObjectDisposedException>(() => Checker.Check(problem, plan));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ProgressRisesToOne(int[] shape)
    {
        foreach (ConvolutionMethod method in Plans.RealMethods)
        {
            Case problem = new(shape, shape, method: method);
            using ConvolutionPlan<double> plan = Plans.On<double>(problem, Processor.InstructionSets[0]);
            List<double> reports = [];
            Checker.Check<double>(problem, "watched", plan.OutputShape.ToArray(), (f, g, h) => plan.Convolve(f, g, h, default, new Watcher(reports.Add)));
            Assert.InRange(reports.Count, 10, 10_000);
            Assert.All(reports.Zip(reports.Skip(1)), pair => Assert.InRange(pair.Second - pair.First, -1e-12, 0.8));
            Assert.InRange(reports[^2], 0.9, 0.9999);
            Assert.Equal(1, reports[^1]);
        }
    }

    [Theory]
    [InlineData(1, 0.0)]
    [InlineData(1, 0.5)]
    [InlineData(4, 0.0)]
    public void CancelledWorkLeavesItsInputsWholeAndThePlanWorking(int threads, double after)
    {
        Case problem = new([300, 300], [300, 300], ConvolutionMode.Same, ConvolutionMethod.HybridRcm);
        using ConvolutionPlan<double> plan = Plans.On<double>(problem, Processor.InstructionSets[0], threads);
        using CancellationTokenSource source = new();
        double[] original = Values.Random<double>(plan.OutputLength, new Random(1));
        (double[] f, double[] g) = ([.. original], [.. original]);
        Watcher canceller = new(done => (done >= after ? source : null)?.Cancel());
        Assert.Equal(source.Token, Assert.Throws<OperationCanceledException>(() => plan.Convolve(f, g, f, source.Token, canceller)).CancellationToken);
        Assert.Throws<OperationCanceledException>(() => plan.Convolve(f, g, f, source.Token));
        Assert.Equal(original, f);
        Assert.Equal(original, g);
        Checker.Check(problem, plan);
    }

    [Fact]
    public unsafe void TheDirectSumIsCancelledWithinAPatch()
    {
        using ConvolutionPlan<double> plan = new([5500], [5000], new() { Mode = ConvolutionMode.Valid, Method = ConvolutionMethod.Direct });
        var layout = (DirectLayout)plan.Pipeline.Blueprint.Layout;
        using Call<double> call = new(1, 0);
        call.Begin(null, new CallControl(new CancellationToken(canceled: true), null));
        using var memory = NativeBuffer.Zeroed(20_000 * sizeof(double));
        PatchMemory<double> input = new((double*)memory.Start, 0, 0), output = new(input.Start + 10_000, 0, 0);
        Assert.Throws<OperationCanceledException>(() => PatchSums<double>.For(layout).Run(input, input.Start, output, 1, layout.CombColumns, call));
    }
}
