using System.Numerics;
using System.Numerics.Tensors;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Pictures;

public sealed class WholeSampleTests
{
    [Theory]
    [InlineData(1, new byte[] { 250, 255, 250, 0 })]
    [InlineData(-1, new byte[] { 250, 0, 0, 0 })]
    public void ResultsSaturate(float second, byte[] expected)
    {
        using ConvolutionPlan<float> plan = new([3], [2]);
        using PreparedKernel<float> prepared = plan.Prepare([1, second]);
        byte[] signal = [250, 250, 0], output = new byte[4];
        prepared.Convolve(signal, output);
        Assert.Equal(expected, output);
    }

    [Theory]
    [InlineData(0.5f, 0, 2, 2, 32768)]
    [InlineData(1e30f, 65535, 65535, 65535, 65535)]
    [InlineData(float.PositiveInfinity, 65535, 65535, 65535, 65535)]
    [InlineData(-1e30f, 0, 0, 0, 0)]
    [InlineData(float.NaN, 0, 0, 0, 0)]
    public void HalvesGoToEvenAndNaNToZeroInRunsOfAnyLength(float tap, params int[] expected)
    {
        foreach (int repeats in (int[])[1, 9])
        {
            ushort[] samples = [.. Enumerable.Repeat<ushort[]>([1, 3, 5, 65535], repeats).SelectMany(run => run)];
            using ConvolutionPlan<float> plan = new([samples.Length], [1]);
            using PreparedKernel<float> prepared = plan.Prepare([tap]);
            prepared.Convolve(samples, samples);
            Assert.Equal(Enumerable.Repeat(expected, repeats).SelectMany(run => run), samples.Select(sample => (int)sample));
        }
    }

    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 40)]
    [InlineData(3, 10)]
    public void SamplesAreTheRoundedResultOfFloats(int rank, int longest) => Assert.All(ViewTests.Draw(rank, longest, 10, 5), Check);

    [Fact]
    public void SoAreInterleavedChannels() => Assert.All(ViewTests.Interleaved(24, 6), Check);

    [Fact]
    public void ASumOverSeveralGroupsIsRoundedOnce()
    {
        Recipe sevenGroups = new(ConvolutionMethod.HybridCs, Requests.Processor.InstructionSets[0], [new(8, 7, [2, 8]), new(128, 1, [4, 4, 8])]);
        Case problem = new([60, 70], [50, 40], new() { Recipe = sevenGroups });
        using ConvolutionPlan<float> plan = new(problem.Signal, problem.Kernel, problem.Options);
        Check<byte>(problem, plan, TensorSpanConvolution.Convolve);
    }

    internal static void Compare<TSample>(Case problem, PreparedKernel<float> prepared, int[] outputShape, RunPrepared<float, TSample> run, string name)
        where TSample : unmanaged, IBinaryInteger<TSample>
    {
        Random random = new(problem.Seed);
        using GuardedView<TSample> signal = new(problem.Signal, random, mayRepeat: true), output = new(outputShape, random);
        signal.Elements = [.. signal.Elements.Select(_ => TSample.CreateTruncating(random.Next()))];
        float[] values = Array.ConvertAll(signal.Elements, float.CreateTruncating), sums = new float[Values.Count(outputShape)];
        (problem.Correlates ? (Action<ReadOnlySpan<float>, Span<float>>)prepared.Correlate : prepared.Convolve)(values, sums);
        bool isInPlace = outputShape.SequenceEqual(problem.Signal) && random.Next(2) == 0;
        output.Elements = isInPlace ? signal.Elements : output.Elements;
        run(prepared, isInPlace ? output.Span : signal.Span, output.Span);
        output.AssertHolds(
            Array.ConvertAll(sums, sum => TSample.CreateSaturating(MathF.Round(sum))), $"{typeof(TSample).Name} {problem} by '{name}', {signal}");
    }

    private static void Check(Case problem)
    {
        foreach ((Case forced, ConvolutionPlan<float> plan) in Plans.ByEveryMethod<float>(problem))
        {
            Check<byte>(forced, plan, problem.Correlates ? TensorSpanConvolution.Correlate : TensorSpanConvolution.Convolve);
            Check<ushort>(forced, plan, problem.Correlates ? TensorSpanConvolution.Correlate : TensorSpanConvolution.Convolve);
        }
    }

    private static void Check<TSample>(Case problem, ConvolutionPlan<float> plan, RunPrepared<float, TSample> run)
        where TSample : unmanaged, IBinaryInteger<TSample>
    {
        // Most results are within the range, and some beyond each end.
        float[] taps = Values.Random<float>(Values.Count(problem.Kernel), new Random(problem.Seed));
        TensorPrimitives.Add(taps, 0.5f / MathF.Sqrt(taps.Length), taps);
        TensorPrimitives.Multiply(taps, 2 / MathF.Sqrt(taps.Length), taps);
        using PreparedKernel<float> prepared = plan.Prepare(taps);
        Compare(problem, prepared, plan.OutputShape.ToArray(), run, $"{plan.Recipe}");
    }
}
