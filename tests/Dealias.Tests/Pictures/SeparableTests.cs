using System.Numerics;
using Dealias.Requests;
using Dealias.Separable;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Pictures;

public sealed class SeparableTests
{
    private static readonly ConvolutionOptions _same = new() { Mode = ConvolutionMode.Same, Boundary = ConvolutionBoundary.Mirror };

    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 40)]
    [InlineData(3, 10)]
    public void TheResultIsThatOfTheFactorsProduct(int rank, int longest)
    {
        Assert.All(ViewTests.Draw(rank, longest, 25, 7), Check<float>);
        Assert.All(ViewTests.Draw(rank, longest, 15, 8), Check<double>);
        Assert.All(ViewTests.Draw(rank, longest, 15, 9), Check<Complex>);
        Assert.All(ViewTests.Draw(rank, longest, 15, 9), Check<ComplexSingle>);
    }

    [Theory]
    [InlineData(new[] { 203, 1100 }, new[] { 5, 4 }, 0)]
    [InlineData(new[] { 65, 1100 }, new[] { 1, 7 }, 0)]
    [InlineData(new[] { 101, 700, 3 }, new[] { 11, 11, 1 }, 0, 1, 0)]
    [InlineData(new[] { 2, 3, 90, 900 }, new[] { 1, 1, 3, 6 }, 0, 2, 3)]
    [InlineData(new[] { 27, 60, 70 }, new[] { 3, 4, 5 }, 0)]
    [InlineData(new[] { 40, 2500 }, new[] { 3, 600 }, 1)]
    [InlineData(new[] { 7501, 30 }, new[] { 600, 3 }, 1)]
    [InlineData(new[] { 500, 500 }, new[] { 450, 400 }, 2)]
    public void PicturesOfManyStripsTakeTheBestMethodForEachFactor(int[] signal, int[] kernel, int transforms, params int[] axes)
    {
        Case problem = new(signal, kernel, _same with { Axes = axes is [] ? null : axes }) { Correlates = signal[0] % 2 == 0 };
        SeparableBlueprint blueprint = new(Plans.Request<float>(problem));
        Assert.Equal(transforms, blueprint.Kinds[0].Count(pass => pass.Blueprint.Recipe.Method != ConvolutionMethod.Direct));
        Check<float>(problem);
    }

    [Theory]
    [InlineData(1e-30f, 1e30f, 1e-20f)]
    [InlineData(1e30f, 1e-30f, 1e20f)]
    [InlineData(1, 1e-3f, 3e38f)]
    public void NothingOverflowsOrVanishesBetweenThePasses(float down, float across, float value)
    {
        foreach (int taps in (int[])[3, 500])
        {
            using ConvolutionPlan<float> plan = new([600, 4], [taps, 1], _same);
            using PreparedKernel<float> prepared = plan.PrepareSeparable([[.. Enumerable.Repeat(down, taps)], [across]]);
            float[] picture = [.. Enumerable.Repeat(value, 2400)];
            prepared.Convolve(picture, picture);
            Assert.All(picture, sum => Assert.Equal(1, sum / ((double)taps * down * across * value), 1e-5));
        }
    }

    [Theory]
    [InlineData(3, false)]
    [InlineData(500, false)]
    [InlineData(3, true)]
    public void NonFiniteValuesSpoilJustWhatTheyWouldUnderTheProduct(int taps, bool isInFactor)
    {
        Case problem = new([20, 1500], [3, taps]);
        Random random = new(1);
        double[][] factors = [Values.Random<double>(3, random), Values.Random<double>(taps, random)];
        double[] signal = Values.Random<double>(30_000, random);
        (signal[100], signal[20_900], factors[0][0]) = isInFactor ? (1, 1, double.PositiveInfinity) : (double.NaN, double.NegativeInfinity, 1.0);
        using ConvolutionPlan<double> plan = new(problem.Signal, problem.Kernel);
        using PreparedKernel<double> prepared = plan.PrepareSeparable(factors);
        double[] expected = new double[plan.OutputLength], actual = new double[plan.OutputLength];
        plan.Convolve(signal, Product(problem, factors), expected);
        prepared.Convolve(signal, actual);
        Assert.Contains(expected, double.IsFinite);
        Assert.Contains(expected, double.IsInfinity);
        Assert.All(expected.Zip(actual), pair => Assert.Equal(pair.First, pair.Second, 1e-12));
    }

    [Fact]
    public void ACallReportsItsProgressAndCanBeCancelled()
    {
        using ConvolutionPlan<float> plan = new([400, 2000], [3, 3], _same with { MaxThreads = 1 });
        using PreparedKernel<float> prepared = plan.PrepareSeparable([[1, 1, 1], [1, 1, 1]]);
        (float[] picture, List<double> reports) = ([.. Enumerable.Repeat(1f, 800_000)], []);
        using CancellationTokenSource source = new();
        Assert.Throws<OperationCanceledException>(() => prepared.Convolve(picture, picture, source.Token, new Watcher(_ => source.Cancel())));
        Assert.Equal([1f], picture.Distinct());
        prepared.Convolve(picture, picture, default, new Watcher(reports.Add));
        Assert.Equal([9f], picture.Distinct());
        Assert.Equal(reports.Order(), reports);
        Assert.True(reports is [< 0.2, _, .., 1]);
    }

    [Fact]
    public void FactorsThatDoNotFitAreNamed()
    {
        using ConvolutionPlan<float> plan = new([9, 9], [2, 3]), bank = new([4, 9], [4, 3], new() { Axes = [1] });
        Assert.StartsWith("There are 1 factors, but", Refusal(plan, [[1, 1]]));
        Assert.StartsWith("Factor 0 has 3 elements, but the plan needs 2", Refusal(plan, [[1, 1, 1], [1, 1]]));
        Assert.StartsWith("Factor 1 is null", Refusal(plan, [[1, 1], null]));
        Assert.Contains("length 1 on each batch axis", Refusal(bank, [[1, 1, 1]]));

        static string Refusal(ConvolutionPlan<float> plan, float[][] factors) =>
            Assert.ThrowsAny<ArgumentException>(() => plan.PrepareSeparable(factors)).Message;
    }

    private static int[] Axes(Case problem) => [.. problem.Options.Axes ?? Enumerable.Range(0, problem.Signal.Length)];

    private static T[] Product<T>(Case problem, T[][] factors) => [.. Enumerable.Range(0, Values.Count(problem.Kernel)).Select(tap => Values.From<T>(
        Axes(problem).Select((axis, place) => Values.Widen(factors[place][tap / Request.Stride(problem.Kernel, axis) % problem.Kernel[axis]]))
            .Aggregate((left, right) => Values.IsComplex<T>() ? left * right : left.Real * right.Real)))];

    /// <summary>Compares with the direct sum, and then checks that threads, strides and whole samples change no bit.</summary>
    private static void Check<T>(Case problem)
        where T : unmanaged
    {
        problem = problem with { Kernel = [.. problem.Kernel.Select((length, axis) => Axes(problem).Contains(axis) ? length : 1)] };
        Random random = new(problem.Seed);
        T[][] factors = Array.ConvertAll(Axes(problem), axis => Values.Random<T>(problem.Kernel[axis], random));
        using ConvolutionPlan<T> plan = new(problem.Signal, problem.Kernel, problem.Options with { MaxThreads = 1 });
        using ConvolutionPlan<T> threaded = new(problem.Signal, problem.Kernel, problem.Options with { MaxThreads = 3 });
        using PreparedKernel<T> prepared = plan.PrepareSeparable(factors), shared = threaded.PrepareSeparable(factors);
        using GuardedView<T> signal = new(problem.Signal, random), output = new(plan.OutputShape.ToArray(), random);
        (T[] values, T[] actual) = (Values.Random<T>(Values.Count(problem.Signal), random), new T[plan.OutputLength]);
        (problem.Correlates ? (Action<ReadOnlySpan<T>, Span<T>>)prepared.Correlate : prepared.Convolve)(values, actual);

        Complex[] wide = Values.Widen(values), kernel = Product(problem, Array.ConvertAll(factors, Values.Widen));
        DirectSum expected = new(problem, wide, kernel);
        int[] points = [0, actual.Length - 1, .. Enumerable.Range(0, Math.Clamp(300_000 / kernel.Length, 20, 3000)).Select(_ => random.Next(actual.Length))];
        double scale = Plans.Extension(problem, plan.Request) * Values.Norm(wide) * Values.Norm(kernel);
        double error = Values.Error([.. points.Select(point => (Values.Widen(actual[point]), expected.At(point)))], actual.Length, scale);
        Assert.True(error <= Values.Tolerance<T>(), $"The error is {error:G3}: {typeof(T).Name} {problem}");

        signal.Elements = values;
        (problem.Correlates ? (RunPrepared<T, T>)TensorSpanConvolution.Correlate : TensorSpanConvolution.Convolve)(shared, signal.Span, output.Span);
        output.AssertHolds(actual, $"{problem}, {signal}");
        if (shared is PreparedKernel<float> single)
        {
            WholeSampleTests.Compare<byte>(
                problem, single, expected.Shape, problem.Correlates ? TensorSpanConvolution.Correlate : TensorSpanConvolution.Convolve, "factors");
        }
    }
}
