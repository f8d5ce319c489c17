using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.General;

public class MultiArrayCallTests
{
    private static readonly Monomials _product = new([[0, 1]]);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(5)]
    public void AMultipliersExceptionReachesTheCallerAndThePlanStillWorks(int threads)
    {
        using HermitianConvolutionPlan plan = Hermitian([64, 64], threads);
        (Complex[] f, Complex[] g) = (Noise(plan, 1), Noise(plan, 2));
        (Complex[] before, Complex[] after) = (Noise(plan, 3), Noise(plan, 4));
        plan.Convolve([f, g], [before], _product);
        for (int blocks = 0; blocks < 12; blocks++)
        {
            Assert.Throws<FormatException>(() => plan.Convolve([f, g], [f], new FailsAfter([blocks])));
        }

        Assert.Equal(Noise(plan, 1), f);
        plan.Convolve([f, g], [after], _product);
        Assert.Equal(before, after);
    }

    [Fact]
    public void ConcurrentCallsKeepTheirOwnMultipliers()
    {
        using HermitianConvolutionPlan plan = Hermitian([40, 40], threads: 2);
        (Complex[] f, Complex[] g) = (Noise(plan, 1), Noise(plan, 2));
        Monomials[] multipliers = [new([[0, 0]]), new([[0, 1]]), new([[1, 1]])];
        Complex[][] expected = [.. multipliers.Select(Run)];
        Parallel.For(0, 60, call =>
        {
            // The multiplier holds a reference, which a compacting collection must be able to update.
            GC.Collect(0);
            Assert.True(Values.SameBits<Complex>(expected[call % 3], Run(new Monomials([[.. multipliers[call % 3].Factors[0]]]))));
        });

        Complex[] Run(Monomials multiplier)
        {
            var output = new Complex[plan.OutputLength];
            plan.Convolve([f, g], [output], multiplier);
            return output;
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AWarmCallAllocatesNothing(int threads)
    {
        Request request = new MultiplierRequest([20, 30], 2, 1, 2, new()).General(Element.Of<double>());
        using GeneralConvolutionPlan<double> general = new(new Runner(request, Sweep.OnEverySet(1).First().Plan(request, threads)));
        using HermitianConvolutionPlan hermitian = Hermitian([20, 30], threads);
        using MultipleConvolutionPlan<double> multiple = new([[20, 30], [20, 30], [20, 30]], new() { Mode = ConvolutionMode.Same });
        (double[,] f, double[] h, Complex[] modes) = (new double[20, 30], new double[general.OutputLength], Noise(hermitian, 1));
        (Complex[] first, Complex[] second) = (new Complex[general.TransformLength], new Complex[general.TransformLength]);
        Complex[] result = Noise(hermitian, 2);
        Calls();
        Calls();
        long before = GC.GetAllocatedBytesForCurrentThread();
        Calls();
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        void Calls()
        {
            general.Convolve([f, f], [h], _product);
            general.ConvolveAndTransform([f, f], h, [first, second]);
            hermitian.Convolve([modes, modes], [result], _product);
            hermitian.Convolve([modes, result], result);
            hermitian.Symmetrize(modes);
            multiple.Convolve([f, f, f], f);
        }
    }

    [Theory]
    [InlineData(new[] { 20000 })]
    [InlineData(new[] { 200, 200 })]
    public void ACallReportsProgressAndCanBeCancelled(int[] shape)
    {
        using HermitianConvolutionPlan plan = Hermitian(shape, threads: 1);
        (Complex[] f, Complex[] h) = (Noise(plan, 1), Noise(plan, 2));
        List<double> reports = [];
        plan.Convolve([f, f], [h], _product, progress: new Watcher(reports.Add));
        Assert.True(reports.Count > 10 && reports[^1] == 1);
        Assert.Equal(reports.Order(), reports);

        using CancellationTokenSource source = new();
        Assert.ThrowsAny<OperationCanceledException>(() => plan.Convolve([f, h], f, source.Token, new Watcher(_ => source.Cancel())));
        Assert.Equal(Noise(plan, 1), f);
    }

    [Fact]
    public void TheMostArraysPassThrough()
    {
        using GeneralConvolutionPlan<float> plan = new([5, 6, 7], inputCount: 64, outputCount: 64, degree: 1);
        float[][] arrays = [.. Enumerable.Range(0, 64).Select(Original)];
        Monomials reversal = new([.. Enumerable.Range(0, 64).Select(output => new[] { 63 - output })]);
        plan.Convolve(Sweep.Operands(arrays), Sweep.Operands(arrays), reversal);
        for (int output = 0; output < 64; output++)
        {
            Series.Of(arrays[output], [210]).AssertNear<float>(Series.Of(Original(63 - output), [210]).At, 0, $"output {output}");
        }

        static float[] Original(int seed) => Values.Random<float>(210, new Random(seed));
    }

    [Fact]
    public void ACapOnMemoryIsKept()
    {
        using HermitianConvolutionPlan free = new([255, 255], options: new() { MaxThreads = 1 });
        using HermitianConvolutionPlan capped = new([255, 255], options: new() { MaxWorkspaceBytes = free.WorkspaceBytes / 2 });
        (Complex[] f, Complex[] expected, Complex[] actual) = (Noise(free, 1), Noise(free, 2), Noise(free, 3));
        free.Convolve([f, f], expected);
        capped.Convolve([f, f], actual);
        Assert.InRange(capped.WorkspaceBytes, 1, free.WorkspaceBytes / 2);
        Series.Of(actual, [f.Length]).AssertNear<Complex>(index => expected[index[0]], 0, $"{capped.Recipe}");
    }

    private static HermitianConvolutionPlan Hermitian(int[] shape, int threads)
    {
        Request request = new MultiplierRequest(shape, 2, 1, 2, new()).Hermitian();
        return new HermitianConvolutionPlan(shape, new Runner(request, Sweep.OnEverySet(1).First().Plan(request, threads)));
    }

    private static Complex[] Noise(HermitianConvolutionPlan plan, int seed) => Values.Random<Complex>(plan.OutputLength, new Random(seed));

    private readonly struct FailsAfter(int[] blocksLeft) : IRealMultiplier
    {
        public void Multiply(RealBlock block) =>
            block.Output(0).Fill(Interlocked.Decrement(ref blocksLeft[0]) < 0 ? throw new FormatException("The multiplier failed.") : 1);
    }
}
