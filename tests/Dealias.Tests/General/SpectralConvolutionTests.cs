using System.Numerics;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.General;

public class SpectralConvolutionTests
{
    private static IEnumerable<VectorTarget> Targets => VectorTarget.All.Where(target => Processor.InstructionSets.Contains(target.InstructionSet));

    [Theory]
    [InlineData(1, 200)]
    [InlineData(2, 14)]
    [InlineData(3, 6)]
    public void CenteredAndHermitianPlansMatchTheDirectSum(int rank, int longest)
    {
        foreach (Sweep sweep in Sweep.OnEverySet(12))
        {
            foreach (bool isHermitian in new[] { false, true })
            {
                int[] shape = sweep.Shape(rank, longest);
                Check<Complex>(sweep, shape, sweep.Lengths(new(), shape, mayAlias: true), isHermitian);
                Check<ComplexSingle>(sweep, shape, sweep.Lengths(new(), shape, mayAlias: true), isHermitian);
            }
        }
    }

    /// <summary>The last mode meets its mirror at every place within a packet, with much padding and with none, in each form.</summary>
    [Theory]
    [InlineData(new int[0], true)]
    [InlineData(new[] { 1 }, true)]
    [InlineData(new[] { 2 }, false)]
    public void EveryNumberOfModesPacks(int[] outer, bool tiled)
    {
        foreach (VectorTarget target in Targets)
        {
            int leaf = tiled && target.Lanes > 1 ? CodeletSet.TilePackets(target)[0] * target.Lanes : 8, half = Math.Max(32, leaf);
            AxisRecipe last = new(half, 1, [half / leaf, leaf]) { IsTiled = tiled && target.Lanes > 1 };
            Recipe recipe = new(ConvolutionMethod.Hybrid, target.InstructionSet, [.. outer.Select(_ => new AxisRecipe(2, 1, [2])), last]);
            for (int modes = 1; modes <= 2 * half; modes++)
            {
                ConvolutionOptions options = new() { PaddedLengths = [.. outer.Select(_ => 2), 2 * half], Recipe = recipe };
                CheckHermitian(target, modes, [.. outer, modes], options);
            }
        }
    }

    /// <summary>Each leaf of the fused real product, in tiles and in the lanes.</summary>
    [Fact]
    public void EveryLeafMultipliesRealValues()
    {
        foreach (VectorTarget target in Targets)
        {
            IEnumerable<int> tiles = CodeletSet.TilePackets(target).Select(packets => packets * target.Lanes);
            foreach ((int leaf, bool tiled)
                in Enumerable.Range(1, 8).Select(leaf => (leaf, false)).Concat(tiles.Select(tile => (tile, true))))
            {
                Recipe recipe = new(ConvolutionMethod.Hybrid, target.InstructionSet, [new(1, 1, [4]), new(leaf, 1, [3, leaf]) { IsTiled = tiled }]);
                CheckHermitian(target, leaf, [3, 4 * leaf], new() { Recipe = recipe }, plainDegree: 2);
            }
        }
    }

    [Theory]
    [InlineData(new[] { 1023 }, 2, new long[] { 1536 })]
    [InlineData(new[] { 1024 }, 3, new long[] { 2048 })]
    [InlineData(new[] { 256, 255 }, 2, new long[] { 384, 384 })]
    [InlineData(new[] { 64, 64, 64 }, 3, new long[] { 128, 128, 128 })]
    public void QuadraticTermsArePaddedByThreeHalvesAndCubicOnesByTwo(int[] shape, int degree, long[] expected)
    {
        using HermitianConvolutionPlan plan = new(shape, degree: degree);

        // Any length past (degree + 1)·K is free of aliases, and an instruction set may prefer one just below the round figure.
        for (int axis = 0; axis < shape.Length; axis++)
        {
            Assert.InRange(plan.PaddedLengths[axis], ((degree + 1) * ((shape[axis] - 1) / 2)) + 1, expected[axis]);
        }
    }

    [Theory]
    [InlineData(new[] { 60001 })]
    [InlineData(new[] { 256, 300 })]
    [InlineData(new[] { 47, 48, 50 })]
    public void LargeHermitianArraysMatchTheDirectSumAtSampledModes(int[] shape)
    {
        Sweep sweep = Sweep.OnEverySet(1).First();
        Request request = new MultiplierRequest(shape, 2, 1, 2, new()).Hermitian();
        (Complex[][] inputs, Complex[][] outputs, HermitianConvolutionPlan plan) = sweep.Run<Complex, HermitianConvolutionPlan>(
            request, pipeline => new(shape, new Runner(request, pipeline)), (plan, sources, targets) => plan.Convolve(sources, targets[0]));
        Series[] fields = [.. inputs.Select(input => Field(input, shape, isHermitian: true))];
        DirectSum sum = new(new Case(fields[0].Shape, fields[1].Shape, ConvolutionMode.Same), fields[0].Values, fields[1].Values);
        Series result = Field(outputs[0], shape, isHermitian: true);
        int[] points = [0, .. Enumerable.Range(0, 40).Select(_ => sweep.Random.Next(result.Values.Length))];
        Values.AssertBounded(result.Values, fields[0].Values, fields[1].Values, sweep.Name(plan));
        double error = Values.Error([.. points.Select(point => (result.Values[point], sum.At(point)))], result.Values.Length, 0);
        Assert.True(error <= Values.Tolerance<Complex>(), $"The error is {error:G3}: {sweep.Name(plan)}");
    }

    [Theory]
    [InlineData(new[] { 1 })]
    [InlineData(new[] { 6 })]
    [InlineData(new[] { 5, 4 })]
    [InlineData(new[] { 6, 7 })]
    [InlineData(new[] { 4, 5, 6 })]
    [InlineData(new[] { 5, 6, 1 })]
    public void SymmetrizeMakesAnArrayWhatThePlanTakesItFor(int[] shape)
    {
        using HermitianConvolutionPlan plan = new(shape);
        Complex[] modes = Values.Random<Complex>(plan.OutputLength, new Random(1));
        Series expected = Field(modes, shape, isHermitian: true);
        plan.Symmetrize(modes);
        Series stored = Stored(modes, shape, isHermitian: true);
        Assert.Equal(Series.Indices(stored.First, stored.Shape).Select(expected.At), modes);
    }

    [Fact]
    public void NyquistModesAreNeverRead()
    {
        // (1 + 2 cos y)² = 3 + 4 cos y + 2 cos 2y, whose last term is the Nyquist mode.
        using HermitianConvolutionPlan plan = new([2, 4], inputCount: 1);
        Complex[,] modes = { { Complex.NaN, Complex.NaN, Complex.NaN }, { 1, 1, Complex.NaN } };
        plan.Convolve([modes], modes);
        Assert.Equal([0, 0, 0, 3, 2, 0], modes.Cast<Complex>(), (Complex left, Complex right) => (left - right).Magnitude < 1e-15);
    }

    private static Series Stored(Complex[] values, int[] shape, bool isHermitian) => isHermitian
        ? new([.. shape[..^1].Select(length => -(length / 2)), 0], [.. shape[..^1], (shape[^1] / 2) + 1], values)
        : new([.. shape.Select(length => -(length / 2))], shape, values);

    /// <summary>All the modes that a stored array stands for.</summary>
    private static Series Field(Complex[] values, int[] shape, bool isHermitian)
    {
        Series stored = Stored(values, shape, isHermitian);
        return !isHermitian ? stored : Series.From(
            [.. shape.Select(length => -((length - 1) / 2))],
            [.. shape.Select(length => (length - 1) | 1)],
            k => (stored.At(k) + Complex.Conjugate(stored.At([.. k.Select(index => -index)]))) * (k[^1] == 0 ? 0.5 : 1));
    }

    private static void CheckHermitian(VectorTarget target, int seed, int[] shape, ConvolutionOptions options, int plainDegree = 0)
    {
        Action<Sweep, int[], ConvolutionOptions, bool, int> check = target.IsSingle ? Check<ComplexSingle> : Check<Complex>;
        check(new Sweep(target.InstructionSet, seed), shape, options, true, plainDegree);
    }

    private static void Check<T>(Sweep sweep, int[] shape, ConvolutionOptions options, bool isHermitian, int plainDegree = 0)
        where T : unmanaged
    {
        int degree = plainDegree > 0 ? plainDegree : sweep.Pick(1, 2, 2, 3);
        bool isPlain = plainDegree > 0 || sweep.Random.Next(2) == 0;
        int inputCount = plainDegree > 0 ? degree : isPlain ? sweep.Pick(1, degree, degree) : sweep.Random.Next(1, 4);
        Monomials monomials = isPlain
            ? new([[.. Enumerable.Range(0, degree).Select(factor => factor % inputCount)]])
            : Monomials.Random(inputCount, sweep.Random.Next(1, 5), degree, sweep.Random);
        MultiplierRequest arguments = new(shape, inputCount, monomials.Factors.Length, degree, options);
        Request request = isHermitian ? arguments.Hermitian(Values.IsSingle<T>()) : arguments.Centered(Values.IsSingle<T>());
        (T[][] inputs, T[][] outputs, MultiArrayPlan<T> plan) = sweep.Run<T, MultiArrayPlan<T>>(
            request,
            pipeline => SpectralPlans.Create<T>(shape, request, pipeline, isHermitian),
            (plan, sources, targets) => SpectralPlans.Convolve(plan, sources, targets, isPlain ? null : monomials));

        foreach ((Complex[] output, int[] factors) in outputs.Select(Values.Widen).Zip(monomials.Factors))
        {
            Series[] fields = [.. factors.Select(factor => Field(Values.Widen(inputs[factor]), shape, isHermitian))];
            Series product = Series.Product(fields);
            Func<int[], Complex> aliased = options.PaddedLengths is { } lengths
                ? product.Wrapped([.. lengths.Select(length => (long)length)])
                : product.At;
            Stored(output, shape, isHermitian).AssertNear<T>(
                k => isHermitian && k.Zip(shape).Any(axis => 2 * Math.Abs(axis.First) == axis.Second) ? 0 : aliased(k),
                fields.Aggregate(1.0, (scale, field) => scale * field.Norm),
                sweep.Name(plan));
        }
    }
}
