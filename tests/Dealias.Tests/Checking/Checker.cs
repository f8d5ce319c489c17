using System.Numerics;
using System.Runtime.InteropServices;
using Dealias.Engine;

namespace Dealias.Tests.Checking;

/// <summary>The one check of every method: against a compensated direct sum, with NaN in the scratch and around the arrays.</summary>
internal static class Checker
{
    /// <summary>Above this many terms in all, only the corners and some random points are compared.</summary>
    private const double MostTerms = 3e6;

    private const int SampledPoints = 48;

    public static void Check<T>(Case problem)
        where T : unmanaged
    {
        using ConvolutionPlan<T> plan = new(problem.Signal, problem.Kernel, problem.Options);
        Check(problem, plan);
    }

    public static void Check<T>(Case problem, ConvolutionPlan<T> plan)
        where T : unmanaged
    {
        Poison(plan.Pipeline);
        Check<T>(
            problem, $"{plan.Recipe}", plan.OutputShape.ToArray(), (signal, kernel, output) => Run(problem, plan, signal, kernel, output));
        Assert.False(WasSpoiled(plan.Pipeline), $"Ordinary data took the slow path: {problem} by '{plan.Recipe}'");
    }

    /// <summary>Checks the plan with its kernel prepared, and that the bits are those of the plan alone.</summary>
    public static void CheckPrepared<T>(Case problem, ConvolutionPlan<T> plan)
        where T : unmanaged => Check<T>(problem, $"{plan.Recipe}, prepared", plan.OutputShape.ToArray(), (signal, kernel, output) =>
    {
        var unprepared = new T[output.Length];
        Poison(plan.Pipeline);
        Run(problem, plan, signal, kernel, unprepared);
        RunPrepared(problem, plan, signal, kernel, output);
        Assert.True(Values.SameBits<T>(unprepared, output), $"Preparing changed the bits: {problem} by '{plan.Recipe}'");
    });

    /// <summary>Checks one plan, and that another gives its bits.</summary>
    public static void CheckSameBits<T>(Case problem, ConvolutionPlan<T> plan, ConvolutionPlan<T> other)
        where T : unmanaged => Check<T>(problem, $"{plan.Recipe}", plan.OutputShape.ToArray(), (signal, kernel, output) =>
    {
        var again = new T[output.Length];
        Poison(plan.Pipeline);
        Poison(other.Pipeline);
        Run(problem, plan, signal, kernel, output);
        Run(problem, other, signal, kernel, again);
        Assert.True(Values.SameBits<T>(again, output), $"The bits differ: {problem} by '{plan.Recipe}' and '{other.Recipe}'");
    });

    /// <summary>Convolves or correlates, as the case says.</summary>
    public static void Run<T>(Case problem, ConvolutionPlan<T> plan, ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output)
        where T : unmanaged
    {
        if (problem.Correlates)
        {
            plan.Correlate(signal, kernel, output);
        }
        else
        {
            plan.Convolve(signal, kernel, output);
        }
    }

    public static void RunPrepared<T>(Case problem, ConvolutionPlan<T> plan, ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output)
        where T : unmanaged
    {
        Poison(plan.Pipeline);
        using PreparedKernel<T> prepared = plan.Prepare(kernel);
        Poison(plan.Pipeline);
        if (problem.Correlates)
        {
            prepared.Correlate(signal, output);
        }
        else
        {
            prepared.Convolve(signal, output);
        }
    }

    /// <summary>Checks anything that computes a case.</summary>
    /// <remarks>The <c>extension</c> is for a search wide enough to meet a short signal that its boundary repeats many times.</remarks>
    public static void Check<T>(
        Case problem, string how, int[] outputShape, Action<ReadOnlySpan<T>, ReadOnlySpan<T>, Span<T>> run, double extension = 1)
        where T : unmanaged
    {
        Random random = new(problem.Seed);
        T[] f = Values.Random<T>(Values.Count(problem.Signal), random);
        T[] g = Values.Random<T>(Values.Count(problem.Kernel), random);
        Fenced<T> signal = new(f, random.Next(16));
        Fenced<T> kernel = new(g, random.Next(16));
        Fenced<T> output = new(Values.Count(outputShape), random.Next(16));
        run(signal.Span, kernel.Span, output.Span);

        string name = $"{typeof(T).Name} {problem} by '{how}'";
        Assert.True(Values.SameBits<T>(f, signal.Span) && Values.SameBits<T>(g, kernel.Span), $"An input changed: {name}");
        Assert.True(signal.IsIntact && kernel.IsIntact && output.IsIntact, $"A gap was written: {name}");
        (Complex[] wideSignal, Complex[] wideKernel) = (Values.Widen(f), Values.Widen(g));
        var expected = DirectSum.Remembered(problem, wideSignal, wideKernel);
        Assert.Equal(expected.Shape, outputShape);
        double normProduct = extension * Values.Norm(wideSignal) * Values.Norm(wideKernel);
        Complex[] actual = Values.Widen(output.Span.ToArray());
        Values.AssertBounded(actual, wideSignal, wideKernel, name);
        double error = Error(expected, actual, normProduct, g.Length, random);
        Assert.True(error <= Values.Tolerance<T>(), $"The error is {error:G3}: {name}");
    }

    /// <summary>Whether the plan's last call saw a non-finite value, which may have been left in its scratch.</summary>
    public static bool WasSpoiled(Pipeline pipeline) => pipeline is Pipeline<float> single ? WasSpoiled(single) : WasSpoiled((Pipeline<double>)pipeline);

    /// <summary>Fills the scratch of the plan's next call with NaN.</summary>
    public static void Poison(Pipeline pipeline)
    {
        if (pipeline is Pipeline<float> single)
        {
            Poison(single);
        }
        else
        {
            Poison((Pipeline<double>)pipeline);
        }
    }

    private static unsafe void Poison<T>(Pipeline<T> pipeline)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Call<T> call = pipeline.Calls.Rent();
        NativeMemory.Fill(call.Scratch, (nuint)call.ScratchBytes, 0xFF);
        pipeline.Calls.Return(call);
    }

    private static bool WasSpoiled<T>(Pipeline<T> pipeline)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        Call<T> call = pipeline.Calls.Rent();
        bool wasSpoiled = call.IsSpoiled;
        pipeline.Calls.Return(call);
        return wasSpoiled;
    }

    private static double Error(DirectSum expected, Complex[] actual, double normProduct, int kernelLength, Random random)
    {
        int[] points = (double)actual.Length * kernelLength <= MostTerms
            ? [.. Enumerable.Range(0, actual.Length)]
            : [.. Corners(expected.Shape), .. Enumerable.Range(0, SampledPoints).Select(_ => random.Next(actual.Length))];
        return Values.Error([.. points.Select(point => (actual[point], expected.Recall(point)))], actual.Length, normProduct);
    }

    private static IEnumerable<int> Corners(int[] shape) =>
        shape.Aggregate<int, IEnumerable<int>>(
            [0], (corners, length) => corners.SelectMany(corner => new[] { corner * length, (corner * length) + length - 1 }));
}
