using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.General;

/// <summary>Huge, faint and non-finite values in the plain product of several arrays.</summary>
public class MultiArrayRangeTests
{
    [Theory]
    [InlineData(1, 60)]
    [InlineData(2, 7)]
    [InlineData(3, 3)]
    public void AnyScalesGiveTheScaledResult(int rank, int longest)
    {
        foreach (Sweep sweep in Sweep.OnEverySet(6))
        {
            (int factors, int[] shape) = (sweep.Random.Next(2, 5), sweep.Shape(rank, longest));
            int[][] shapes = [.. Enumerable.Range(0, factors).Select(_ => sweep.Shape(rank, longest))];
            ConvolutionOptions options = new() { Method = sweep.Pick(Plans.RealMethods), Mode = sweep.Pick(ConvolutionMode.Full, ConvolutionMode.Truncated) };
            MultiplierRequest request = new(shape, factors, 1, factors, new());
            Check<float>(sweep, MultipleRequest.Of(Element.Of<float>(), shapes, options), runner => new MultipleConvolutionPlan<float>(runner));
            Check<double>(sweep, MultipleRequest.Of(Element.Of<double>(), shapes, options), runner => new MultipleConvolutionPlan<double>(runner));
            Check<float>(sweep, request.General(Element.Of<float>()), runner => new GeneralConvolutionPlan<float>(runner));
            Check<Complex>(sweep, request.General(Element.Of<Complex>()), runner => new GeneralConvolutionPlan<Complex>(runner));
            Check<Complex>(sweep, request.Centered(), runner => new CenteredConvolutionPlan(request.Shape, runner));
            Check<Complex>(sweep, request.Hermitian(), runner => new HermitianConvolutionPlan(request.Shape, runner));
            Check<ComplexSingle>(sweep, request.Centered(isSingle: true), runner => new CenteredConvolutionPlan<ComplexSingle>(request.Shape, runner));
            Check<ComplexSingle>(sweep, request.Hermitian(isSingle: true), runner => new HermitianConvolutionPlan<ComplexSingle>(request.Shape, runner));
        }
    }

    [Fact]
    public void APowerOfOneInputIsScaledForEachFactor()
    {
        using GeneralConvolutionPlan<float> plan = new([100], inputCount: 1, degree: 3);
        float[] cube = new float[plan.OutputLength];
        plan.Convolve([Enumerable.Repeat(2e11f, 100).ToArray()], cube);
        Assert.Equal(7500, cube[148] / 8e33, 0.01);
    }

    [Fact]
    public void FortyFactorsOfFloatsStayInRange()
    {
        // The spectrum of the whole reaches 64⁴⁰ = 2²⁴⁰ unless the factors are scaled down, and then the first twenty underflow.
        using MultipleConvolutionPlan<float> plan = new([.. Enumerable.Repeat<int[]>([64], 40)]);
        float[][] factors = [.. Enumerable.Range(0, 40).Select(factor => Enumerable.Repeat(MathF.ScaleB(1, factor < 20 ? -26 : 14), 64).ToArray())];
        float[] distribution = new float[plan.OutputLength];
        plan.Convolve(Sweep.Operands(factors), distribution);
        Assert.Equal(1, distribution.Sum(), 1e-4);
        Assert.Equal(1 / Math.Sqrt(2 * Math.PI * 40 * 4095 / 12), distribution[1260], 2e-5);
    }

    [Fact]
    public void TheTransformsOfScaledInputsAreScaledBack()
    {
        using GeneralConvolutionPlan<float> plan = new([64]);
        (float[] output, var first, var second) = (new float[127], new Complex[plan.TransformLength], new Complex[plan.TransformLength]);
        plan.ConvolveAndTransform([Enumerable.Repeat(1e38f, 64).ToArray(), Enumerable.Repeat(1e-37f, 64).ToArray()], output, [first, second]);
        Assert.Equal([640, 64, 64], new[] { output[63], first[0].Real / 1e38, second[0].Real / 1e-37 }, (left, right) => Math.Abs(left - right) < 1e-3);
    }

    [Theory]
    [InlineData(1, 40)]
    [InlineData(2, 6)]
    [InlineData(3, 3)]
    public void ANonFiniteValueSpoilsJustTheSumsThatItEnters(int rank, int longest)
    {
        foreach (Sweep sweep in Sweep.OnEverySet(6))
        {
            int[][] shapes = [.. Enumerable.Range(0, sweep.Random.Next(2, 5)).Select(_ => sweep.Shape(rank, longest))];
            ConvolutionMode mode = sweep.Pick(ConvolutionMode.Full, ConvolutionMode.Same, ConvolutionMode.Truncated);
            Request request = MultipleRequest.Of(Element.Of<double>(), shapes, new() { Mode = mode, Method = sweep.Pick(Plans.RealMethods) });
            using MultipleConvolutionPlan<double> plan = new(new Runner(request, sweep.Plan(request, 2)));
            double[][] inputs = [.. shapes.Select(shape => Values.Random<double>(Values.Count(shape), sweep.Random))];
            double scale = inputs.Aggregate(1.0, (product, input) => product * Values.Norm(Values.Widen(input)));
            foreach (double[] input in sweep.Random.GetItems(inputs, 2))
            {
                input[sweep.Random.Next(input.Length)] = sweep.Pick(double.NaN, double.NegativeInfinity);
            }

            var product = Series.Product(inputs.Zip(shapes, (input, shape) => Series.Of(input, shape)));
            double[] output = plan.OutputLength == inputs[0].Length ? inputs[0] : new double[plan.OutputLength];
            plan.Convolve(Sweep.Operands(inputs), output);
            int[] first = [.. product.Shape.Zip(shapes[0], (full, length) => mode == ConvolutionMode.Same ? (full - length) / 2 : 0)];
            Assert.All(Series.Indices(first, request.OutputShape).Select(product.At), (expected, index) =>
                Assert.Equal(Complex.IsFinite(expected) ? expected.Real : double.NaN, output[index], Values.Tolerance<double>() * scale));
        }
    }

    /// <summary>Other tests hold the plans' results on ordinary values to the direct sum.</summary>
    private static void Check<T>(Sweep sweep, Request request, Func<Runner, MultiArrayPlan<T>> create)
        where T : unmanaged
    {
        using MultiArrayPlan<T> plan = create(new Runner(request, sweep.Plan(request, sweep.Random.Next(1, 3))));
        T[][] inputs = [.. request.InputLengths.Select(length => Values.Random<T>(length, sweep.Random))];
        int[] exponents = Scales.OfFactors<T>(inputs.Length, request.InputLengths[1..].Aggregate(1.0, (terms, length) => terms * length), sweep.Random);
        T[][] scaled = [.. inputs.Zip(exponents, Scales.Apply)];
        (var expected, T[] actual) = (new T[plan.OutputLength], scaled[0].Length == plan.OutputLength ? scaled[0] : new T[plan.OutputLength]);
        plan.Convolve(Sweep.Operands(inputs), expected);
        plan.Convolve(Sweep.Operands(scaled), actual);
        Series.Of(Values.Scaled(actual, -exponents.Sum()), request.OutputShape).AssertNear<T>(
            Series.Of(expected, request.OutputShape).At,
            inputs.Aggregate(1.0, (product, input) => product * Values.Norm(Values.Widen(input))),
            $"scales {string.Join(", ", exponents)}, {sweep.Name(plan)}");
    }
}
