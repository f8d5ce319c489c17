using System.Numerics;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Api;

public class PlanTests
{
    public static TheoryData<int[]> Shapes => new([[3000], [70, 45], [13, 20, 17]]);

    [Fact]
    public void OneCallOverloadsResolveAsDocumented()
    {
        double[] integers = Convolution.Convolve([1, 2, 3], [1, 1]);
        double[] withOptions = Convolution.Convolve(integers, [1, -1], new() { Mode = ConvolutionMode.Valid });
        float[] singles = Convolution.Convolve(new float[] { 1, 2 }, new float[] { 3, 4 }, ConvolutionMode.Truncated);
        Complex[] complex = Convolution.Convolve([Complex.ImaginaryOne], [Complex.ImaginaryOne]);
        double[,] image = Convolution.Convolve(new double[,] { { 1, 2 }, { 3, 4 } }, new double[,] { { 1, 10 } });
        float[,,] volume = Convolution.Convolve(new float[,,] { { { 1 } }, { { 2 } } }, new float[,,] { { { 1 }, { 10 } } });
        Assert.Equal([1, 3, 5, 3], integers.Select(value => Math.Round(value, 12)));
        Assert.Equal([2, 2, -2], withOptions.Select(value => Math.Round(value, 12)));
        Assert.Equal([3, 10], singles.Select(value => Math.Round(value, 4)));
        Assert.Equal(-1, complex.Single().Real, 12);
        Assert.Equal([1, 12, 20, 3, 34, 40], image.Cast<double>().Select(value => Math.Round(value, 12)));
        Assert.Equal([1, 10, 2, 20], volume.Cast<float>().Select(value => Math.Round(value, 4)));
        Assert.Equal((2, 3, 2, 2, 1), (image.GetLength(0), image.GetLength(1), volume.GetLength(0), volume.GetLength(1), volume.GetLength(2)));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void TheOutputMayBeEitherInputOrBoth(int[] shape)
    {
        foreach (ConvolutionMethod method in Plans.RealMethods)
        {
            using ConvolutionPlan<double> plan = new(shape, shape, new() { Mode = ConvolutionMode.Same, Method = method });
            double[] f = Values.Random<double>(plan.OutputLength, new Random(1));
            double[] g = Values.Random<double>(plan.OutputLength, new Random(2));
            (double[] product, double[] square, double[] first, double[] second, double[] both) =
                (new double[f.Length], new double[f.Length], [.. f], [.. g], [.. f]);
            plan.Convolve(f, g, product);
            plan.Convolve(f, f, square);
            plan.Convolve(first, g, first);
            plan.Convolve(f, second, second);
            plan.Convolve(both, both, both);
            Assert.Equal(product, first);
            Assert.Equal(product, second);
            Assert.Equal(square, both);
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AWarmCallAllocatesNothing(int[] shape)
    {
        foreach ((ConvolutionMethod method, int threads) in Plans.RealMethods.SelectMany(method => new[] { (method, 1), (method, 3) }))
        {
            using ConvolutionPlan<double> plan =
                Plans.On<double>(new Case(shape, shape, ConvolutionMode.Truncated, method), Processor.InstructionSets[0], threads);
            (double[] f, double[] h) = (new double[plan.OutputLength], new double[plan.OutputLength]);
            Calls();
            long before = GC.GetAllocatedBytesForCurrentThread();
            Calls();
            Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);

            void Calls()
            {
                plan.Convolve(f, f, h);
                plan.Correlate(f, f, h);
                plan.Convolve(h, f, h);
            }
        }
    }

    [Fact]
    public void OptionsCopyTheirListsAndCompareByValue()
    {
        int[] lengths = [64, 32];
        ConvolutionOptions options = new() { FftLengths = lengths, PaddedLengths = [9, 9], Window = [1..2, Range.All] };
        lengths[0] = 7;
        ConvolutionOptions same = new() { FftLengths = [64, 32], PaddedLengths = new List<int> { 9, 9 }, Window = [1..2, 0..^0] };
        Assert.Equal(same, options);
        Assert.Equal(same.GetHashCode(), options.GetHashCode());
        Assert.NotEqual(same with { FftLengths = lengths }, options);
    }

    [Fact]
    public void ThePlanUsesTheWidestInstructionSetAndSaysSo()
    {
        using ConvolutionPlan<double> plan = new([1024, 1024], [1024, 1024]);
        Assert.Contains($" {Processor.InstructionSets[0].ToString().ToLowerInvariant()};", plan.Recipe.ToString(), StringComparison.Ordinal);
        Assert.Equal([2047, 2047], plan.OutputShape);
        Assert.Equal(2047 * 2047, plan.OutputLength);
    }

    [Fact]
    public void TheCacheOfPlansIsBoundedAndDropsTheOldest()
    {
        PlanCache cache = new(2_000_000);
        ConvolutionOptions options = new() { Method = ConvolutionMethod.RightAngle };
        ConvolutionPlan<double> dropped = cache.Get<double>([3], [2], options);
        ConvolutionPlan<double> kept = cache.Get<double>([4], [2], options);
        for (int length = 1000; length < 1100; length++)
        {
            cache.Get<double>([length], [length], options);
            Assert.Same(kept, cache.Get<double>([4], [2], options with { }));
            Assert.InRange(cache.Bytes, 1, 2_000_000);
        }

        Assert.NotSame(dropped, cache.Get<double>([3], [2], options));
        Assert.NotSame(cache.Get<double>([200_000], [200_000], options), cache.Get<double>([200_000], [200_000], options));
        Checker.Check(new Case([3], [2]), dropped);
    }
}
