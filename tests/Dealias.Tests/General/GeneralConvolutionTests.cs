using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.General;

public class GeneralConvolutionTests
{
    [Theory]
    [InlineData(1, 200)]
    [InlineData(2, 14)]
    [InlineData(3, 5)]
    public void PolynomialMultipliersMatchTheDirectSum(int rank, int longest)
    {
        foreach (Sweep sweep in Sweep.OnEverySet(8))
        {
            CheckMonomials<double>(sweep, sweep.Shape(rank, longest));
            CheckMonomials<float>(sweep, sweep.Shape(rank, longest));
            CheckMonomials<Complex>(sweep, sweep.Shape(rank, longest));
            CheckMonomials<ComplexSingle>(sweep, sweep.Shape(rank, longest));
        }
    }

    [Theory]
    [InlineData(1, 20000)]
    [InlineData(2, 90)]
    [InlineData(3, 14)]
    public void APhaseRampInTheWavenumbersShiftsTheArray(int rank, int longest)
    {
        foreach (Sweep sweep in Sweep.OnEverySet(4))
        {
            CheckShift<double>(sweep, sweep.Shape(rank, longest));
            CheckShift<float>(sweep, sweep.Shape(rank, longest));
            CheckShift<Complex>(sweep, sweep.Shape(rank, longest));
            CheckShift<ComplexSingle>(sweep, sweep.Shape(rank, longest));
        }
    }

    [Theory]
    [InlineData(1, 90)]
    [InlineData(2, 9)]
    [InlineData(3, 4)]
    public void TransformsComeInNaturalOrder(int rank, int longest)
    {
        foreach (Sweep sweep in Sweep.OnEverySet(4))
        {
            CheckTransforms<double>(sweep, sweep.Shape(rank, longest));
            CheckTransforms<float>(sweep, sweep.Shape(rank, longest));
            CheckTransforms<Complex>(sweep, sweep.Shape(rank, longest));
            CheckTransforms<ComplexSingle>(sweep, sweep.Shape(rank, longest));
        }
    }

    [Theory]
    [InlineData(new[] { 1 })]
    [InlineData(new[] { 40, 1 })]
    [InlineData(new[] { 1, 40 })]
    [InlineData(new[] { 9, 1, 8 })]
    [InlineData(new[] { 9, 8, 1 })]
    public void AxesOfLengthOneKeepTheirPlaceInTransformsAndWavenumbers(int[] shape)
    {
        foreach (Sweep sweep in Sweep.OnEverySet(2))
        {
            CheckTransforms<double>(sweep, shape);
            CheckShift<double>(sweep, shape);
        }
    }

    [Fact]
    public void TransformsHaveNumPysSign()
    {
        using GeneralConvolutionPlan<double> plan = new([2], inputCount: 1, options: new() { PaddedLengths = [4] });
        (double[] square, Complex[] transform) = (new double[plan.OutputLength], new Complex[plan.TransformLength]);
        plan.ConvolveAndTransform([new double[] { 1, 2 }], square, [transform]);
        Assert.Equal(ConvolutionMethod.HybridCs, plan.Recipe.Method);
        Assert.Equal([1, 4, 4], square, (left, right) => Math.Abs(left - right) < 1e-15);
        Assert.Equal([new(3, 0), new(1, -2), new(-1, 0)], transform, (Complex left, Complex right) => (left - right).Magnitude < 1e-15);
    }

    private static ConvolutionOptions Options<T>(Sweep sweep, int[] shape, bool isPolynomial)
    {
        ConvolutionMethod method =
            sweep.Pick(ConvolutionMethod.Auto, ConvolutionMethod.Auto, ConvolutionMethod.Explicit, ConvolutionMethod.RightAngle);
        bool rightAngle = method == ConvolutionMethod.RightAngle && isPolynomial && !Values.IsComplex<T>();
        method = method == ConvolutionMethod.RightAngle && !rightAngle ? ConvolutionMethod.Auto : method;
        return method == ConvolutionMethod.Auto && sweep.Random.Next(5) == 0 && shape.Max() < 500
            ? new()
            {
                Mode = ConvolutionMode.Circular,
                PaddedLengths = sweep.Pick<int[]>(null, [.. shape.Select(length => length + sweep.Random.Next(2 * length))]),
            }
            : sweep.Lengths(new() { Method = method, Mode = sweep.Pick(ConvolutionMode.Full, ConvolutionMode.Truncated) }, shape,
                !rightAngle && shape.Max() < 500);
    }

    private static void CheckMonomials<T>(Sweep sweep, int[] shape)
        where T : unmanaged
    {
        (int inputCount, int outputCount, int degree) = (sweep.Random.Next(1, 4), sweep.Random.Next(1, 5), sweep.Random.Next(1, 4));
        bool isPlain = sweep.Random.Next(3) == 0;
        (inputCount, outputCount) = isPlain ? (sweep.Pick(1, degree), 1) : (inputCount, outputCount);
        Monomials monomials = isPlain
            ? new([[.. Enumerable.Range(0, degree).Select(factor => factor % inputCount)]])
            : Monomials.Random(inputCount, outputCount, degree, sweep.Random);
        ConvolutionOptions options = Options<T>(sweep, shape, isPolynomial: true);
        Request request = new MultiplierRequest(shape, inputCount, outputCount, degree, options).General(Element.Of<T>());
        (T[][] inputs, T[][] outputs, GeneralConvolutionPlan<T> plan) = sweep.Run<T, GeneralConvolutionPlan<T>>(
            request,
            pipeline => new(new Runner(request, pipeline)),
            isPlain
                ? (plan, sources, targets) => plan.Convolve(sources, targets[0])
                : (plan, sources, targets) => plan.Convolve(sources, targets, monomials));

        // The lengths come from the options, not from the plan, so a plan that pads too little or too much is caught.
        int[] full = [.. shape.Select(length => (degree * (length - 1)) + 1)];
        int[] periods = [.. options.PaddedLengths ?? (options.Mode == ConvolutionMode.Circular ? shape : full)];
        Assert.Equal(
            options.Mode switch { ConvolutionMode.Full => full.Zip(periods, Math.Min), ConvolutionMode.Circular => periods, _ => shape }, request.OutputShape);
        foreach ((T[] output, int[] factors) in outputs.Zip(monomials.Factors))
        {
            Series[] series = [.. factors.Select(factor => Series.Of(inputs[factor], shape))];
            Series.Of(output, request.OutputShape).AssertNear<T>(
                Series.Product(series).Wrapped([.. periods.Select(period => (long)period)]),
                series.Aggregate(1.0, (scale, factor) => scale * factor.Norm),
                sweep.Name(plan));
        }
    }

    private static void CheckShift<T>(Sweep sweep, int[] shape)
        where T : unmanaged
    {
        Request request =
            new MultiplierRequest(shape, 1, 1, 2, Options<T>(sweep, shape, isPolynomial: false)).General(Element.Of<T>());
        int[] shifts = [.. shape.Select(_ => sweep.Pick(1, 1, -1, 5))];
        (T[][] inputs, T[][] outputs, GeneralConvolutionPlan<T> plan) = sweep.Run<T, GeneralConvolutionPlan<T>>(
            request,
            pipeline => new(new Runner(request, pipeline)),
            (plan, sources, targets) => plan.Convolve(sources, targets, new Shift(shifts, plan.PaddedLengths)));
        Series shifted = Series.Of(inputs[0], shape, shifts);
        Series.Of(outputs[0], request.OutputShape).AssertNear<T>(shifted.Wrapped([.. plan.PaddedLengths]), shifted.Norm, sweep.Name(plan));
    }

    private static void CheckTransforms<T>(Sweep sweep, int[] shape)
        where T : unmanaged
    {
        Request request =
            new MultiplierRequest(shape, 2, 1, 2, Options<T>(sweep, shape, isPolynomial: false)).General(Element.Of<T>());
        List<Fenced<Complex>[]> runs = [];
        (T[][] inputs, T[][] outputs, GeneralConvolutionPlan<T> plan) = sweep.Run<T, GeneralConvolutionPlan<T>>(
            request,
            pipeline => new(new Runner(request, pipeline)),
            (plan, sources, targets) =>
            {
                runs.Add([new(plan.TransformLength, 0), new(plan.TransformLength, 1)]);
                plan.ConvolveAndTransform(sources, targets[0], [runs[^1][0].Memory, runs[^1][1].Memory]);
            });

        long[] periods = [.. plan.PaddedLengths];
        Series[] series = [.. inputs.Select(input => Series.Of(input, shape))];
        Series.Of(outputs[0], request.OutputShape)
            .AssertNear<T>(Series.Product(series).Wrapped(periods), series[0].Norm * series[1].Norm, sweep.Name(plan));
        Assert.Equal(Values.IsComplex<T>() ? periods[^1] : (periods[^1] / 2) + 1, plan.TransformShape[^1]);
        Assert.All(
            runs[0].Zip(runs[1]), pair => Assert.True(pair.First.IsIntact && Values.SameBits<Complex>(pair.First.Span, pair.Second.Span)));
        int chosen = sweep.Random.Next(2);
        Series.Of(runs[0][chosen].Span.ToArray(), [.. plan.TransformShape])
            .AssertNear<T>(k => series[chosen].Transform(k, periods), 0, sweep.Name(plan));
    }

    /// <summary>Multiplies by exp(−2πi·k·s/M). It is a ref struct, which a multiplier may be.</summary>
    private readonly ref struct Shift(int[] shifts, ReadOnlySpan<long> periods) : IMultiplier
    {
        private readonly ReadOnlySpan<long> _periods = periods;

        public void Multiply<T>(SpectrumBlock<T> block)
            where T : unmanaged, IFloatingPointIeee754<T>
        {
            Span<Complex> phases = stackalloc Complex[block.Length];
            phases.Fill(Complex.One);
            for (int axis = 0; axis < shifts.Length; axis++)
            {
                ReadOnlySpan<T> wavenumbers = block.Wavenumbers(axis);
                for (int index = 0; index < block.Length; index++)
                {
                    long k = long.CreateChecked(wavenumbers[index]);
                    Assert.True(-(_periods[axis] / 2) <= k && k <= (_periods[axis] - 1) / 2);
                    (double sine, double cosine) = double.SinCosPi(-2.0 * (k * shifts[axis] % _periods[axis]) / _periods[axis]);
                    phases[index] *= new Complex(cosine, sine);
                }
            }

            for (int index = 0; index < block.Length; index++)
            {
                Complex value = phases[index] * new Complex(
                    double.CreateChecked(block.InputReal(0)[index]), double.CreateChecked(block.InputImaginary(0)[index]));
                (block.OutputReal(0)[index], block.OutputImaginary(0)[index]) =
                    (T.CreateChecked(value.Real), T.CreateChecked(value.Imaginary));
            }
        }
    }
}
