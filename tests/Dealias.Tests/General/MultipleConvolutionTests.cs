using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.General;

public class MultipleConvolutionTests
{
    [Fact]
    public void MultipliesPolynomials()
    {
        using MultipleConvolutionPlan<double> plan = new([[2], [2], [3]]);
        double[] product = new double[plan.OutputLength];
        plan.Convolve([new double[] { 1, 1 }, new double[] { 1, -1 }, new double[] { 1, 0, 1 }], product);
        Assert.Equal([1, 0, 0, 0, -1], product, (left, right) => Math.Abs(left - right) < 1e-15);
    }

    [Theory]
    [InlineData(1, 150)]
    [InlineData(2, 11)]
    [InlineData(3, 4)]
    public void EveryMethodMatchesTheDirectSum(int rank, int longest)
    {
        foreach (Sweep sweep in Sweep.OnEverySet(5))
        {
            Check<double>(sweep, rank, longest);
            Check<float>(sweep, rank, longest);
            Check<Complex>(sweep, rank, longest);
            Check<ComplexSingle>(sweep, rank, longest);
        }
    }

    [Theory]
    [InlineData(ConvolutionMode.Full)]
    [InlineData(ConvolutionMode.Same)]
    [InlineData(ConvolutionMode.Valid)]
    [InlineData(ConvolutionMode.Truncated)]
    public void TwoArraysAgreeWithTheBinaryPlan(ConvolutionMode mode)
    {
        Case problem = new([6, 9], [20, 14], mode);
        using MultipleConvolutionPlan<double> plan = new([problem.Signal, problem.Kernel], problem.Options);
        Checker.Check<double>(problem, $"{plan.Recipe}", plan.OutputShape.ToArray(), (signal, kernel, output) =>
        {
            double[] result = new double[plan.OutputLength];
            plan.Convolve([signal.ToArray(), kernel.ToArray()], result);
            result.CopyTo(output);
        });
    }

    /// <summary>The kernels are combined by a product with no transform, of which each kind of leaf has its own.</summary>
    [Fact]
    public void EveryBareProductCombinesThreeArrays()
    {
        foreach (Codelets.InstructionSet set in Processor.InstructionSets)
        {
            foreach ((int rank, ConvolutionMethod method) in new[] { (1, ConvolutionMethod.HybridRcm), (2, ConvolutionMethod.HybridRcm),
                (1, ConvolutionMethod.RightAngle) })
            {
                CheckThree<double>(set, rank, method);
                CheckThree<float>(set, rank, method);
            }
        }
    }

    private static void CheckThree<T>(Codelets.InstructionSet set, int rank, ConvolutionMethod method)
        where T : unmanaged
    {
        Codelets.VectorTarget target = new(set, Values.IsSingle<T>());
        int leaf = 8 * target.Lanes;
        AxisRecipe last = new(leaf, 1, [6, leaf]) { IsTiled = target.Lanes > 1 };
        int[] shape = rank == 1 ? [25] : [2, 25];
        Recipe recipe = new(method, set, rank == 1 ? [last] : [new(1, 1, [4]), last]);
        Request request = MultipleRequest.Of(Element.Of<T>(), [shape, shape, shape], new() { Recipe = recipe });
        Sweep sweep = new(set, rank);
        (T[][] inputs, T[][] outputs, MultipleConvolutionPlan<T> plan) = sweep.Run<T, MultipleConvolutionPlan<T>>(
            request, pipeline => new(new Runner(request, pipeline)), (plan, sources, targets) => plan.Convolve(sources, targets[0]));
        Series[] factors = [.. inputs.Select(input => Series.Of(input, shape))];
        Series.Of(outputs[0], request.OutputShape)
            .AssertNear<T>(Series.Product(factors).At, factors.Aggregate(1.0, (scale, factor) => scale * factor.Norm), sweep.Name(plan));
    }

    private static void Check<T>(Sweep sweep, int rank, int longest)
        where T : unmanaged
    {
        foreach (ConvolutionMethod method in Plans.Methods<T>())
        {
            int[][] shapes = [.. Enumerable.Range(0, sweep.Random.Next(3, 6)).Select(_ => sweep.Shape(rank, longest))];
            ConvolutionMode mode = sweep.Pick(ConvolutionMode.Full, ConvolutionMode.Same, ConvolutionMode.Valid, ConvolutionMode.Truncated);
            int signal = mode == ConvolutionMode.Valid ? sweep.Random.Next(shapes.Length) : 0;
            int[] overlap =
                [.. Enumerable.Range(0, rank).Select(axis => shapes.Where((_, input) => input != signal).Sum(shape => shape[axis] - 1))];
            shapes[signal] = mode == ConvolutionMode.Valid
                ? [.. shapes[signal].Zip(overlap, (length, rest) => length + rest)]
                : shapes[signal];
            Range[] ranges = [.. shapes[signal].Zip(overlap, (length, rest) => mode switch
            {
                ConvolutionMode.Same => (rest / 2)..((rest / 2) + length),
                ConvolutionMode.Valid => rest..length,
                ConvolutionMode.Truncated => 0..length,
                _ => sweep.Random.Next(length + rest) is int start && start % 2 == 1
                    ? start..sweep.Random.Next(start + 1, length + rest + 1)
                    : 0..(length + rest),
            })];
            ConvolutionOptions options = new() { Mode = mode, Method = method, Window = mode == ConvolutionMode.Full ? ranges : null };
            Request request = MultipleRequest.Of(Element.Of<T>(), shapes, sweep.Lengths(options, shapes[0], mayAlias: false));
            (T[][] inputs, T[][] outputs, MultipleConvolutionPlan<T> plan) = sweep.Run<T, MultipleConvolutionPlan<T>>(
                request, pipeline => new(new Runner(request, pipeline)), (plan, sources, targets) => plan.Convolve(sources, targets[0]));

            Assert.Equal(method, plan.Recipe.Method);
            Assert.Equal(ranges.Select(range => range.End.Value - range.Start.Value), request.OutputShape);
            Series[] factors = [.. inputs.Zip(shapes, (input, shape) => Series.Of(input, shape))];
            Series.Of(outputs[0], request.OutputShape, [.. ranges.Select(range => range.Start.Value)])
                .AssertNear<T>(
                    Series.Product(factors).At, factors.Aggregate(1.0, (scale, factor) => scale * factor.Norm), sweep.Name(plan));
        }
    }
}
