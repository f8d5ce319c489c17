using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;
using Dealias.Tests.Checking;
using Dealias.Tests.Safety;

namespace Dealias.Tests.General;

/// <summary>Exact lengths whose primes are too large to sum.</summary>
public class ExactLengthTests
{
    [Theory]
    [InlineData(new[] { 300 }, new[] { 4099 })]
    [InlineData(new[] { 200 }, new[] { 131 * 32 })]
    [InlineData(new[] { 100 }, new[] { 131 * 137 * 6 })]
    [InlineData(new[] { 150, 3 }, new[] { 257, 4 })]
    [InlineData(new[] { 3, 140 }, new[] { 5, 2 * 139 })]
    [InlineData(new[] { 2, 100, 3 }, new[] { 3, 149, 11 })]
    public void TheResultAndTheTransformsAreThoseOfThatLength(int[] shape, int[] padded)
    {
        foreach (Sweep sweep in Sweep.OnEverySet(1))
        {
            Check<double>(sweep, shape, padded);
            Check<float>(sweep, shape, padded);
            GuardedAllocator.Run(sweep.Random, _ => Check<Complex>(sweep, shape, padded));
        }
    }

    [Fact]
    public void AHermitianPlanTakesOneToo()
    {
        using HermitianConvolutionPlan exact = new([9, 100], options: new() { PaddedLengths = [131, 2 * 151] }), padded = new([9, 100]);
        Complex[] field = Values.Random<Complex>(exact.OutputLength, new Random(1)), actual = new Complex[field.Length], expected = new Complex[field.Length];
        exact.Convolve([field, field], actual);
        padded.Convolve([field, field], expected);
        Assert.InRange(Values.Error([.. actual.Zip(expected)], field.Length, 0), 0, Values.Tolerance<double>());
    }

    private static void Check<T>(Sweep sweep, int[] shape, int[] padded)
        where T : unmanaged
    {
        Request request = new MultiplierRequest(shape, 2, 1, 2, new() { Mode = ConvolutionMode.Circular, PaddedLengths = padded }).General(Element.Of<T>());
        Complex[][] transforms = null;
        (T[][] inputs, T[][] outputs, GeneralConvolutionPlan<T> plan) = sweep.Run<T, GeneralConvolutionPlan<T>>(
            request,
            pipeline => new(new Runner(request, pipeline)),
            (plan, sources, targets) => plan.ConvolveAndTransform(
                sources, targets[0], Sweep.Operands(transforms = [new Complex[plan.TransformLength], new Complex[plan.TransformLength]])));
        (Series[] factors, long[] periods) = ([.. inputs.Select(input => Series.Of(input, shape))], [.. padded.Select(length => (long)length)]);
        Series.Of(outputs[0], padded).AssertNear<T>(Series.Product(factors).Wrapped(periods), factors[0].Norm * factors[1].Norm, sweep.Name(plan));
        var spectrum = Series.Of(transforms[1], plan.TransformShape.ToArray());
        int[][] sample = sweep.Random.GetItems<int[]>([.. Series.Indices(spectrum.First, spectrum.Shape)], 30);
        Assert.InRange(Values.Error([.. sample.Select(k => (spectrum.At(k), factors[1].Transform(k, periods)))], sample.Length, 0), 0, Values.Tolerance<T>());
    }
}
