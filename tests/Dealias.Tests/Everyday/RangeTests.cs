using System.Numerics;
using Dealias.Codelets;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Everyday;

/// <summary>Inputs so huge or so faint that a transform of them, as they are, would lose the result.</summary>
public class RangeTests
{
    [Fact]
    public void HugeMeetsFaint()
    {
        double[] result = Convolution.Convolve([.. Enumerable.Repeat(1e306, 2000)], [.. Enumerable.Repeat(1e-306, 500)]);
        Assert.All(result, (value, index) => Assert.Equal(Math.Min(500, Math.Min(index + 1, 2499 - index)), value, 1e-11));
    }

    [Fact]
    public void ACubeOfFloatsIsSquared()
    {
        using ConvolutionPlan<float> plan = new([128, 128, 128], [128, 128, 128], new() { Mode = ConvolutionMode.Same });
        float[] cube = [.. Enumerable.Repeat(1e13f, plan.OutputLength)];
        plan.Convolve(cube, cube, cube);
        Assert.Equal(1, cube[(((64 * 128) + 64) * 128) + 64] / 2.097152e32, 1e-5);
        Assert.True(Array.TrueForAll(cube, float.IsFinite));
    }

    [Fact]
    public void JustTheOutputsThatAreBeyondTheRangeAreInfinite()
    {
        foreach ((_, ConvolutionPlan<float> plan) in Plans.ByEveryMethod<float>(new Case([50], [9], ConvolutionMode.Truncated)))
        {
            float[] signal = [.. Enumerable.Repeat(-1e38f, 50)];
            plan.Convolve(signal, [.. Enumerable.Repeat(1f, 9)], signal);
            Assert.Equal([-1e38f, -2e38f, -3e38f], signal[..3], (left, right) => Math.Abs(left - right) < 1e33);
            Assert.All(signal[3..], value => Assert.Equal(float.NegativeInfinity, value));
        }
    }

    [Fact]
    public void EachItemOfABatchHasItsOwnScale()
    {
        int[] exponents = [1023, 0, -1060, 500];
        double[][] rows = [.. exponents.Select(exponent => Values.Random<double>(300, new Random(exponent)))];
        double[] kernel = Values.Random<double>(40, new Random(1));
        double[] signals = [.. rows.Zip(exponents, Scales.Apply).SelectMany(row => row)];
        double[] kernels = [.. exponents.SelectMany(exponent => Values.Scaled(kernel, -exponent * 3 / 4))];
        foreach ((_, ConvolutionPlan<double> plan) in Plans.ByEveryMethod<double>(new Case([4, 300], [4, 40], new ConvolutionOptions { Axes = [1] })))
        {
            double[] outputs = new double[plan.OutputLength];
            plan.Convolve(signals, kernels, outputs);
            Assert.All(outputs.Chunk(339), (output, item) => AssertNear(
                new Case([300], [40]), rows[item], kernel, Values.Scaled(output, (exponents[item] * 3 / 4) - exponents[item]), $"{plan.Recipe}"));
        }
    }

    [Fact]
    public void ANaNStaysLocalAmongHugeValues()
    {
        foreach ((_, ConvolutionPlan<double> plan) in Plans.ByEveryMethod<double>(new Case([200], [30], ConvolutionMode.Valid)))
        {
            (double[] signal, double[] output) = ([.. Enumerable.Repeat(1e308, 200)], new double[171]);
            signal[10] = double.NaN;
            plan.Convolve(signal, [.. Enumerable.Repeat(1e-308, 30)], output);
            Assert.All(output, (value, index) => Assert.Equal(index <= 10 ? double.NaN : 30, value, 1e-12));
        }
    }

    [Theory]
    [InlineData(1, 200)]
    [InlineData(2, 14)]
    [InlineData(3, 5)]
    public void AnyScalesGiveTheScaledDirectSum(int rank, int longest)
    {
        foreach (Case problem in Cases.WithEveryOption(rank, longest).Draw(16, seed: 21).Concat(Cases.Batched(rank, longest / 2).Draw(4, seed: 22)))
        {
            CheckScales<double>(problem);
            CheckScales<float>(problem);
            CheckScales<Complex>(problem);
            CheckScales<ComplexSingle>(problem);
        }
    }

    /// <summary>In combs, spikes and cancelling pairs, an overflow may reach a few outputs and leave the others looking ordinary.</summary>
    [Theory]
    [InlineData(1, 256)]
    [InlineData(2, 16)]
    [InlineData(3, 8)]
    public void NoPatternHidesAnOverflow(int rank, int longest)
    {
        foreach (Case drawn in Cases.WithEveryOption(rank, longest).Draw(40, seed: 23))
        {
            Case problem = drawn.Seed % 2 == 0 || drawn.Options.Window is not null
                ? drawn
                : drawn with { Signal = [.. drawn.Signal.Select(_ => longest >> (drawn.Seed % 3))], Kernel = [.. drawn.Signal.Select(_ => longest / 4)] };
            CheckPatterns<float>(problem);
            CheckPatterns<Complex>(problem);
            CheckPatterns<ComplexSingle>(problem);
        }
    }

    private static void CheckScales<T>(Case problem)
        where T : unmanaged
    {
        Random random = new(problem.Seed);
        InstructionSet set = random.GetItems(Processor.InstructionSets, 1)[0];
        (T[] f, T[] g) = (Values.Random<T>(Values.Count(problem.Signal), random), Values.Random<T>(Values.Count(problem.Kernel), random));
        foreach ((Case forced, ConvolutionPlan<T> plan) in Plans.ByEveryMethod<T>(problem, set))
        {
            int[] exponents = Scales.OfFactors<T>(2, g.Length, random);
            (T[] plainSignal, T[] plainKernel) = ([.. f], [.. g]);
            (T[] signal, T[] kernel, var output) = (Scales.Apply(plainSignal, exponents[0]), Scales.Apply(plainKernel, exponents[1]), new T[plan.OutputLength]);
            Checker.Run<T>(forced, plan, signal, kernel, output);
            string name = $"scales {exponents[0]} and {exponents[1]} by '{plan.Recipe}'";
            AssertNear(problem, plainSignal, plainKernel, Values.Scaled(output, -exponents.Sum()), name);

            T[] again = output.Length == signal.Length ? signal : new T[output.Length];
            Checker.RunPrepared<T>(forced, plan, signal, kernel, again);
            Assert.True(Values.SameBits<T>(output, again), $"Prepared, and perhaps in place, the bits differ: {problem} with {name}");
        }
    }

    private static void CheckPatterns<T>(Case problem)
        where T : unmanaged
    {
        Random random = new(problem.Seed);
        foreach ((Case forced, ConvolutionPlan<T> plan) in Plans.ByEveryMethod<T>(problem))
        {
            var output = new T[plan.OutputLength];
            for (int trial = 0; trial < 12; trial++)
            {
                (T[] signal, T[] kernel) = (Pattern(problem.Signal, 1), Pattern(problem.Kernel, 1));
                int room = (int)Math.Log2(Math.Max(1, Values.Widen(kernel).Sum(Complex.Abs))) + 1 + random.Next(8);
                T[] huge = Values.Scaled(signal, Values.Exponents<T>().Most - room);
                T[] mixed = [.. huge.Zip(Pattern(problem.Signal, random.Next(2)), (large, small) => large.Equals(default(T)) ? small : large)];
                Checker.Run<T>(forced, plan, mixed, kernel, output);
                Assert.True(Values.Widen(output).All(Complex.IsFinite), $"Trial {trial} overflowed: {typeof(T).Name} {problem} by '{plan.Recipe}'");
            }
        }

        T[] Pattern(int[] shape, int size)
        {
            (int count, int kind) = (Values.Count(shape), random.Next(4));
            (int spacing, int first) = (kind == 0 ? count : 1 << random.Next(7), kind < 2 ? random.Next(count) : random.Next(2));
            return [.. Enumerable.Range(0, count).Select(index => Values.From<T>(
                (index - first) % spacing != 0 ? 0 : kind == 3 ? size * random.Next(-1, 2) : kind == 2 && index / spacing % 2 == 1 ? -size : size))];
        }
    }

    private static void AssertNear<T>(Case problem, T[] signal, T[] kernel, T[] output, string name)
    {
        (Complex[] f, Complex[] g) = (Values.Widen(signal), Values.Widen(kernel));
        DirectSum sum = new(problem, f, g);
        double scale = Plans.Extension(problem, Plans.Request<T>(problem)) * Values.Norm(f) * Values.Norm(g);
        double error = Values.Error([.. Values.Widen(output).Select((value, index) => (value, sum.At(index)))], output.Length, scale);
        Assert.True(error <= Values.Tolerance<T>(), $"The error is {error:G3}: {typeof(T).Name} {problem} with {name}");
    }
}
