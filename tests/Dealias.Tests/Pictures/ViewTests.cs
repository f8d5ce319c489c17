using System.Numerics;
using System.Numerics.Tensors;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Pictures;

public sealed class ViewTests
{
    private static readonly ConvolutionOptions _same = new() { Mode = ConvolutionMode.Same };

    /// <summary>Cases of every option, half of them batches. The environment may ask for more.</summary>
    internal static IEnumerable<Case> Draw(int rank, int longest, int count, ulong seed)
    {
        count *= int.TryParse(Environment.GetEnvironmentVariable("DEALIAS_VIEW_ROUNDS"), out int rounds) ? rounds : 1;
        return Cases.WithEveryOption(rank, longest).Draw(count, seed).Concat(Cases.Batched(rank, (longest + 1) / 2).Draw(count, seed));
    }

    /// <summary>Pictures of 2 to 12 interleaved channels, which share a small kernel.</summary>
    internal static IEnumerable<Case> Interleaved(int count, ulong seed) =>
        Draw(2, 9, count, seed).Where(problem => problem.Options.Axes is null).Select(problem =>
        problem with
        {
            Signal = [problem.Kernel[0] + problem.Signal[0] + (problem.Seed % 31), problem.Kernel[1] + problem.Signal[1] + (problem.Seed % 71),
                2 + (problem.Seed % 11)],
            Kernel = [.. problem.Kernel, 1],
            Options = problem.Options with { Axes = [0, 1] },
        });

    [Theory]
    [InlineData(1, 300)]
    [InlineData(2, 40)]
    [InlineData(3, 10)]
    public void ViewsGiveTheBitsOfDenseCopies(int rank, int longest)
    {
        Assert.All(Draw(rank, longest, 12, 1), Check<float>);
        Assert.All(Draw(rank, longest, 6, 2), Check<double>);
        Assert.All(Draw(rank, longest, 6, 3), Check<Complex>);
        Assert.All(Draw(rank, longest, 6, 3), Check<ComplexSingle>);
    }

    [Fact]
    public void SoDoInterleavedChannels() => Assert.All(Interleaved(16, 4), Check<float>);

    [Fact]
    public void OneChannelMayBeWrittenFromAnother()
    {
        float[] pixels = [1, 0, 2, 0, 3, 0, 4, 0];
        using ConvolutionPlan<float> plan = new([4], [2], _same);
        plan.Convolve(new ReadOnlyTensorSpan<float>(pixels, 0, [4], [2]), new ReadOnlyTensorSpan<float>([1f, 1f]), new TensorSpan<float>(pixels, 1, [4], [2]));
        Assert.Equal([1, 1, 2, 3, 3, 5, 4, 7], pixels);
    }

    [Fact]
    public void JustTheViewsThatShareSomeElementsAreRefused()
    {
        using ConvolutionPlan<double> plan = new([3, 4], [1, 1]);
        using PreparedKernel<double> one = plan.Prepare([1.0]);
        (double[] memory, Random random, int refused) = (new double[200], new(1), 0);
        for (int round = 0; round < 2000; round++)
        {
            ((int Start, nint[] Strides) signal, (int Start, nint[] Strides) output) = (Place(), Place());
            bool mustRefuse = Places(signal).Intersect(Places(output)).Any() && !Places(signal).SequenceEqual(Places(output));
            Exception? refusal = Record.Exception(() => one.Convolve(
                new ReadOnlyTensorSpan<double>(memory, signal.Start, [3, 4], signal.Strides), new TensorSpan<double>(
                    memory, output.Start, [3, 4], output.Strides)));
            Assert.Equal(mustRefuse, refusal is ArgumentException { ParamName: "output" } && refusal.Message.Contains("overlaps the signal in part"));
            Assert.Equal(mustRefuse, refusal is not null);
            refused += mustRefuse ? 1 : 0;
        }

        Assert.InRange(refused, 200, 1800);

        (int, nint[]) Place() => (random.Next(30), random.Next(1, 4) is int step && random.Next(2) == 0
            ? [(4 * step) + random.Next(8), step] : [step, (3 * step) + random.Next(8)]);
        static long[] Places((int Start, nint[] Strides) view) =>
            [.. Enumerable.Range(0, 12).Select(index => (long)view.Start + (index / 4 * view.Strides[0]) + (index % 4 * view.Strides[1]))];
    }

    [Fact]
    public void AWrongShapeAndARepeatedOutputAreNamed()
    {
        using ConvolutionPlan<float> plan = new([2, 3], [1, 1]);
        using PreparedKernel<float> one = plan.Prepare([1f]);
        (float[] signal, float[] output) = (new float[6], new float[6]);
        Assert.StartsWith("The signal has the shape (3, 2), but the plan needs (2, 3).", Refusal([3, 2], []));
        Assert.StartsWith("The signal has the shape (6), but", Refusal([6], []));
        Assert.StartsWith("The output has the stride 0 on axis 0", Refusal([2, 3], [0, 1]));
        Assert.Throws<ArgumentException>("signal", () => one.Convolve(default(ReadOnlyTensorSpan<float>), new TensorSpan<float>(output, [2, 3])));
        plan.Dispose();
        Assert.Throws<ObjectDisposedException>(() => one.Convolve(new ReadOnlyTensorSpan<float>(signal, [2, 3]), new TensorSpan<float>(output, [2, 3])));

        string Refusal(nint[] lengths, nint[] strides) => Assert.Throws<ArgumentException>(
            () => one.Convolve(new ReadOnlyTensorSpan<float>(signal, lengths), new TensorSpan<float>(output, [2, 3], strides))).Message;
    }

    [Theory]
    [InlineData(ConvolutionMethod.Direct)]
    [InlineData(ConvolutionMethod.OverlapSave)]
    [InlineData(ConvolutionMethod.HybridRcm)]
    public void AWarmCallAllocatesNothing(ConvolutionMethod method)
    {
        using ConvolutionPlan<float> plan = new([90, 100, 3], [5, 5, 1], _same with { Axes = [0, 1], Method = method });
        (float[] floats, byte[] bytes, float[] taps, float[] factor) = (new float[40_000], new byte[40_000], new float[25], [1, 4, 6, 4, 1]);
        using PreparedKernel<float> whole = plan.Prepare(taps), separable = plan.PrepareSeparable([factor, factor]);
        Assert.Equal(0, Enumerable.Range(0, 5).Min(_ =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            TensorSpan<float> picture = new(floats, [90, 100, 3], [404, 4, 1]);
            TensorSpan<byte> samples = new(bytes, [90, 100, 3], [404, 4, 1]);
            plan.Convolve(picture, new ReadOnlyTensorSpan<float>(taps, [5, 5, 1]), picture);
            whole.Correlate(picture, picture);
            whole.Convolve(samples, samples);
            separable.Correlate(samples, samples);
            separable.Convolve(floats.AsSpan(0, 27_000), floats.AsSpan(0, 27_000));
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }));
    }

    private static void Check<T>(Case problem)
        where T : unmanaged
    {
        Random random = new(problem.Seed);
        foreach ((Case forced, ConvolutionPlan<T> plan) in Plans.ByEveryMethod<T>(problem))
        {
            using GuardedView<T> signal = new(problem.Signal, random, mayRepeat: true), kernel = new(problem.Kernel, random, mayRepeat: true);
            using GuardedView<T> output = new(plan.OutputShape.ToArray(), random);
            (T[] f, T[] g) = (Values.Random<T>(Values.Count(problem.Signal), random), Values.Random<T>(Values.Count(problem.Kernel), random));

            // Some cases take the slow path: for a NaN, or for a faint signal.
            int kind = random.Next(8);
            f[random.Next(f.Length)] = kind == 0 ? Values.From<T>(double.NaN) : f[0];
            (signal.Elements, kernel.Elements) = (kind == 1 ? Values.Scaled(f, Values.Exponents<T>().Least + 4) : f, g);
            (f, g, T[] expected, string name) =
                (signal.Elements, kernel.Elements, new T[plan.OutputLength], $"{forced} by '{plan.Recipe}', {signal}, {kernel}");
            Checker.Run<T>(problem, plan, f, g, expected);

            Checker.Poison(plan.Pipeline);
            (problem.Correlates ? (Run<T>)TensorSpanConvolution.Correlate : TensorSpanConvolution.Convolve)(plan, signal.Span, kernel.Span, output.Span);
            output.AssertHolds(expected, name);
            signal.AssertHolds(f, "The signal changed");
            kernel.AssertHolds(g, "The kernel changed");

            // The prepared kernel works in place where it can.
            using PreparedKernel<T> prepared = plan.Prepare(g);
            bool isInPlace = plan.OutputShape.SequenceEqual(problem.Signal);
            output.Elements = isInPlace ? f : new T[expected.Length];
            (problem.Correlates ? (RunPrepared<T, T>)TensorSpanConvolution.Correlate : TensorSpanConvolution.Convolve)(
                prepared, isInPlace ? output.Span : signal.Span, output.Span);
            output.AssertHolds(expected, $"Prepared, {name}");
        }
    }

    private delegate void Run<T>(
        ConvolutionPlan<T> plan,
        ReadOnlyTensorSpan<T> signal,
        ReadOnlyTensorSpan<T> kernel,
        TensorSpan<T> output,
        CancellationToken token = default,
        IProgress<double> progress = null)
        where T : unmanaged;
}

internal delegate void RunPrepared<T, TSample>(
    PreparedKernel<T> prepared, ReadOnlyTensorSpan<TSample> signal, TensorSpan<TSample> output, CancellationToken token = default, IProgress<double> progress =
        null)
    where T : unmanaged;
