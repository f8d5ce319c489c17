using System.Numerics;
using System.Reflection;
using Dealias.Tests.Checking;

namespace Dealias.Plans.Tests;

/// <summary>Runs plans that the generator compiled into this assembly.</summary>
public partial class CompiledPlanTests
{
    private delegate void Operation<T>(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output);

    public static TheoryData<Type> Declared =>
        [.. typeof(CompiledPlanTests)
            .GetNestedTypes(BindingFlags.NonPublic).Where(type => type.IsDefined(typeof(ConvolutionPlanAttribute)))];

    [Theory]
    [MemberData(nameof(Declared))]
    public void APlanIsRightAndGivesTheBitsOfTheRuntimePlan(Type plan)
    {
        Type element = plan.GetCustomAttribute<ConvolutionPlanAttribute>()!.ElementType;
        Action<Type> check = element == typeof(double) ? Check<double> : element == typeof(float) ? Check<float>
            : element == typeof(ComplexSingle) ? Check<ComplexSingle> : Check<Complex>;
        check(plan);
    }

    [Fact]
    public void ArraysOfSeveralAxesAndPreparedKernelsServe()
    {
        (double[,] signal, double[,] kernel, double[,] output) = (new double[40, 50], new double[33, 20], new double[72, 69]);
        (signal[3, 4], kernel[10, 11]) = (2, 3);
        List<double> reports = [];
        Picture.Convolve(signal, kernel, output, CancellationToken.None, new Watcher(reports.Add));
        Assert.Equal(6, output[13, 15], 1e-14);
        Assert.Equal(1, reports[^1]);
        Assert.Equal([72, 69], Picture.OutputShape.ToArray());

        using PreparedKernel<double> prepared = Picture.Prepare(kernel);
        signal[3, 4] = 5;
        prepared.Convolve(signal, output);
        Assert.Equal(15, output[13, 15], 1e-14);
        Assert.Throws<ArgumentException>("kernel", () => Picture.Convolve(signal, signal, output));
    }

    [Fact]
    public void AShortPlanRefusesMisuse()
    {
        double[] memory = new double[400];
        Assert.Throws<ArgumentException>("signal", () => Shortest.Convolve(new double[63], new double[64], new double[127]));
        Assert.Throws<ArgumentException>("kernel", () => Shortest.Convolve(new double[64], [], new double[127]));
        Assert.Throws<ArgumentException>("output", () => Shortest.Convolve(new double[64], new double[64], new double[128]));
        Assert.Throws<ArgumentException>("output", () => Shortest.Convolve(memory.AsSpan(100, 64), new double[64], memory.AsSpan(0, 127)));
        Assert.Throws<ArgumentException>("output", () => Shortest.Convolve(new double[64], memory.AsSpan(0, 64), memory.AsSpan(0, 127)));
    }

    private static void Check<T>(Type plan)
        where T : unmanaged
    {
        ConvolutionPlanAttribute asked = plan.GetCustomAttribute<ConvolutionPlanAttribute>()!;
        int[] shape = asked.Shape ?? [.. Enumerable.Repeat(asked.L, asked.Dim)];
        ConvolutionOptions options =
            new() { Mode = asked.Mode, Method = asked.Method, FftLengths = asked.FftLengths, PaddedLengths = asked.PaddedLengths };
        using ConvolutionPlan<T> runtime = new(shape, asked.KernelShape ?? shape, options);
        Assert.Equal(runtime.Recipe, plan.GetProperty("Recipe")!.GetValue(null));
        Assert.Equal(runtime.OutputLength, plan.GetProperty("OutputLength")!.GetValue(null));
        foreach (bool correlates in new[] { false, true })
        {
            Case problem = new(shape, asked.KernelShape ?? shape, options) { Correlates = correlates };
            Operation<T> compiled = plan
                .GetMethod(correlates ? "Correlate" : "Convolve", [typeof(ReadOnlySpan<T>), typeof(ReadOnlySpan<T>), typeof(Span<T>)])!
                .CreateDelegate<Operation<T>>();
            Checker.Check<T>(problem, plan.Name, runtime.OutputShape.ToArray(), compiled.Invoke);
            foreach (double odd in new[] { 0, double.NaN, double.NegativeInfinity, Math.ScaleB(1, Values.Exponents<T>().Most) })
            {
                CheckAgainst(runtime, problem, compiled, odd);
            }

            CheckAgainst(runtime, problem, compiled, 0, exponent: Values.Exponents<T>().Least - 12);
        }
    }

    /// <summary>
    /// Scales each input in turn and puts a value in it, and compares the two plans with a separate output and with the output in each input.
    /// </summary>
    private static void CheckAgainst<T>(ConvolutionPlan<T> runtime, Case problem, Operation<T> compiled, double odd, int exponent = 0)
        where T : unmanaged
    {
        Random random = new(1);
        for (int spoiled = 0; spoiled < 2; spoiled++)
        {
            T[][] inputs = [Values.Random<T>(Values.Count(problem.Signal), random), Values.Random<T>(Values.Count(problem.Kernel), random)];
            (inputs[spoiled], inputs[1 - spoiled]) = (Values.Scaled(inputs[spoiled], exponent), Values.Scaled(inputs[1 - spoiled], -exponent / 2));
            inputs[spoiled][random.Next(inputs[spoiled].Length)] = Values.From<T>(odd);
            var expected = new T[runtime.OutputLength];
            Checker.Run(problem, runtime, inputs[0], inputs[1], expected);
            for (int host = 0; host < 3; host++)
            {
                T[][] arrays = [[.. inputs[0]], [.. inputs[1]], new T[expected.Length]];
                if (arrays[host].Length == expected.Length)
                {
                    compiled(arrays[0], arrays[1], arrays[host]);
                    Assert.True(
                        expected.SequenceEqual(arrays[host]), $"With {odd} in input {spoiled}, and the output in array {host}: {problem}");
                }
            }
        }
    }

    [ConvolutionPlan(L = 64)]
    private static partial class Shortest;

    [ConvolutionPlan(L = 101, Mode = ConvolutionMode.Same, Method = ConvolutionMethod.RightAngle, ElementType = typeof(float))]
    private static partial class Ragged;

    [ConvolutionPlan(L = 1024, Mode = ConvolutionMode.Truncated)]
    private static partial class Grouped;

    [ConvolutionPlan(L = 90, KernelShape = [150], Mode = ConvolutionMode.Same, Method = ConvolutionMethod.Hybrid, ElementType = typeof(Complex))]
    private static partial class Shifted;

    [ConvolutionPlan(L = 200, Method = ConvolutionMethod.Hybrid, ElementType = typeof(ComplexSingle))]
    private static partial class Radio;

    [ConvolutionPlan(L = 9000, Method = ConvolutionMethod.HybridRcm, Mode = ConvolutionMode.Truncated)]
    private static partial class Mirrored;

    [ConvolutionPlan(L = 30, Method = ConvolutionMethod.HybridCs, FftLengths = [5], PaddedLengths = [70])]
    private static partial class Forced;

    [ConvolutionPlan(L = 5000, KernelShape = [200], Method = ConvolutionMethod.OverlapSave)]
    private static partial class Blocked;

    [ConvolutionPlan(L = 20, Dim = 2, KernelShape = [3, 3], Mode = ConvolutionMode.Valid, Method = ConvolutionMethod.Direct)]
    private static partial class Summed;

    [ConvolutionPlan(Shape = [40, 50], KernelShape = [33, 20])]
    private static partial class Picture;

    [ConvolutionPlan(L = 12, Dim = 3, Mode = ConvolutionMode.Circular, Method = ConvolutionMethod.HybridRcm)]
    private static partial class Periodic;

    [ConvolutionPlan(Shape = [26, 262], Mode = ConvolutionMode.Circular)]
    private static partial class Awkward;
}
