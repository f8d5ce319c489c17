using System.Numerics;
using Dealias.Codelets;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Everyday;

public class PreparedKernelTests
{
    [Theory]
    [InlineData(1, 600)]
    [InlineData(2, 28)]
    [InlineData(3, 9)]
    public void GivesThePlansBitsByEveryMethodOnAnyThreads(int rank, int longest)
    {
        foreach (InstructionSet set in Processor.InstructionSets)
        {
            foreach (Case problem in Cases.WithEveryOption(rank, longest).Draw(3, 100 + (ulong)set))
            {
                CheckEveryMethod<double>(problem, set);
                CheckEveryMethod<float>(problem, set);
                CheckEveryMethod<Complex>(problem, set);
                CheckEveryMethod<ComplexSingle>(problem, set);
            }
        }
    }

    [Theory]
    [InlineData(new[] { 70000 })]
    [InlineData(new[] { 200, 300 })]
    [InlineData(new[] { 40, 36, 50 })]
    public void ServesSpectraThatOutgrowTheCaches(int[] shape)
    {
        foreach (ConvolutionMethod method in Plans.RealMethods)
        {
            Case problem = new(shape, shape, ConvolutionMode.Truncated, method);
            using ConvolutionPlan<double> plan = Plans.On<double>(problem, Processor.InstructionSets[0], threads: 1 + ((int)method % 2));
            Checker.CheckPrepared(problem, plan);
        }
    }

    [Fact]
    public void KeepsItsOwnCopyAndMayWriteOverTheSignal()
    {
        using ConvolutionPlan<double> plan = new([2, 2], [1, 2], new() { Mode = ConvolutionMode.Truncated });
        double[,] kernel = { { 1, 10 } };
        using PreparedKernel<double> prepared = plan.Prepare(kernel);
        kernel[0, 0] = double.NaN;
        (double[,] signal, double[,] output) = (new double[,] { { 1, 2 }, { 3, 4 } }, new double[2, 2]);
        prepared.Correlate(signal, output);
        prepared.Convolve(signal, signal);
        Assert.Equal([10, 21, 30, 43], output.Cast<double>().Select(value => Math.Round(value, 9)));
        Assert.Equal([1, 12, 3, 34], signal.Cast<double>().Select(value => Math.Round(value, 9)));
    }

    [Fact]
    public void RefusesWrongArraysAndUseAfterDisposal()
    {
        using ConvolutionPlan<double> plan = new([4, 5], [2, 3]);
        Assert.Equal("kernel", Assert.Throws<ArgumentException>(() => plan.Prepare(new double[3, 2])).ParamName);
        Assert.Equal("kernel", Assert.Throws<ArgumentException>(() => plan.Prepare(new double[5])).ParamName);
        using PreparedKernel<double> first = plan.Prepare(new double[2, 3]);
        using PreparedKernel<double> second = plan.Prepare(new double[6]);
        Assert.Equal("signal", Assert.Throws<ArgumentException>(() => first.Convolve(new double[5, 4], new double[5, 7])).ParamName);
        Assert.Equal("output", Assert.Throws<ArgumentException>(() => first.Correlate(new double[20], new double[34])).ParamName);
        first.Dispose();
        Assert.Throws<ObjectDisposedException>(() => first.Convolve(new double[20], new double[35]));
        second.Convolve(new double[20], new double[35]);
        plan.Dispose();
        Assert.Throws<ObjectDisposedException>(() => second.Convolve(new double[20], new double[35]));
        Assert.Throws<ObjectDisposedException>(() => plan.Prepare(new double[6]));
    }

    [Fact]
    public void DisposalDuringACallLetsItFinish()
    {
        Case problem = new([300_000], [300_000], new ConvolutionOptions { Mode = ConvolutionMode.Truncated, MaxThreads = 1 });
        using ConvolutionPlan<double> plan = new(problem.Signal, problem.Kernel, problem.Options);
        Checker.Check<double>(problem, "a kernel disposed in the call", [300_000], (signal, kernel, output) =>
        {
            PreparedKernel<double> prepared = plan.Prepare(kernel);
            prepared.Convolve(signal, output, CancellationToken.None, new Watcher(_ => prepared.Dispose()));
        });
    }

    [Fact]
    public void ManyThreadsShareOneKernel()
    {
        using ConvolutionPlan<float> plan = new([5000], [3000]);
        (float[] signal, float[] kernel) = (Values.Random<float>(5000, new Random(1)), Values.Random<float>(3000, new Random(2)));
        float[] expected = new float[plan.OutputLength];
        plan.Correlate(signal, kernel, expected);
        using PreparedKernel<float> prepared = plan.Prepare(kernel);
        Parallel.For(0, 64, _ =>
        {
            float[] output = new float[expected.Length];
            prepared.Correlate(signal, output);
            Assert.Equal(expected, output);
        });
    }

    [Fact]
    public void AWarmCallAllocatesNothing()
    {
        (double[] signal, double[] output) = (new double[2000], new double[2299]);
        foreach (ConvolutionMethod method in Enum.GetValues<ConvolutionMethod>().Except([ConvolutionMethod.Hybrid]))
        {
            using ConvolutionPlan<double> plan = new([2000], [300], new() { Method = method });
            using PreparedKernel<double> prepared = plan.Prepare(new double[300]);
            prepared.Convolve(signal, output);
            prepared.Correlate(signal, output);
            long before = GC.GetAllocatedBytesForCurrentThread();
            prepared.Convolve(signal, output);
            prepared.Correlate(signal, output);
            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        }
    }

    private static void CheckEveryMethod<T>(Case problem, InstructionSet set)
        where T : unmanaged
    {
        foreach ((Case forced, ConvolutionPlan<T> plan) in Plans.ByEveryMethod<T>(problem, set))
        {
            Checker.CheckPrepared(forced, plan);
        }
    }
}
