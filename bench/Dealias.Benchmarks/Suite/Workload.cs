using System.Runtime.InteropServices;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.Benchmarks.Suite;

/// <summary>A plan of ours with ordinary arrays of random data, timed whole.</summary>
internal sealed class Workload<T> : IDisposable
    where T : unmanaged
{
    public Workload(int[] signalShape, int[] kernelShape, ConvolutionOptions options)
        : this(new ConvolutionPlan<T>(signalShape, kernelShape, options))
    {
    }

    public Workload(ConvolutionPlan<T> plan)
    {
        Plan = plan;
        Signal = Workload.Noise<T>(plan.Request.SignalLength, seed: 1);
        Kernel = Workload.Noise<T>(plan.Request.KernelLength, seed: 2);
        Output = new T[plan.OutputLength];
    }

    public ConvolutionPlan<T> Plan { get; }

    public T[] Signal { get; }

    public T[] Kernel { get; }

    public T[] Output { get; }

    public void Run() => Plan.Convolve(Signal, Kernel, Output);

    /// <summary>Runs another plan on these arrays, since where they lie in memory can move a time by several percent.</summary>
    public void RunWith(ConvolutionPlan<T> other) => other.Convolve(Signal, Kernel, Output);

    public void Dispose() => Plan.Dispose();
}

internal static class Workload
{
    /// <summary>The paper's benchmark, on one thread.</summary>
    public static ConvolutionOptions Paper { get; } = new() { Mode = ConvolutionMode.Truncated, MaxThreads = 1 };

    public static int Count(int[] shape) => shape.Aggregate(1, (count, length) => count * length);

    public static double NLogN(int[] shape) => Count(shape) * Math.Log2(Count(shape));

    /// <summary>A convolution of two arrays of one shape.</summary>
    public static Request Request<T>(int[] shape, ConvolutionOptions options) => PairRequest.Of(Element.Of<T>(), shape, "signal", shape, "kernel", options);

    /// <summary>The workload of a processor whose widest instruction set is this one.</summary>
    public static Workload<T> On<T>(InstructionSet set, int[] shape, ConvolutionOptions options)
        where T : unmanaged
    {
        Request request = Request<T>(shape, options);
        return new Workload<T>(
            new ConvolutionPlan<T>(new Runner(request, Pipeline.Create(Planner.Plan(request.Problem, request.Constraints with { InstructionSets = [set] })))));
    }

    public static string Name(int[] shape) => string.Join('×', shape);

    public static T[] Noise<T>(int length, int seed)
        where T : unmanaged
    {
        var values = new T[length];
        Random random = new(seed);
        foreach (ref float value in Model.Element.Of<T>().IsSingle ? MemoryMarshal.Cast<T, float>(values.AsSpan()) : [])
        {
            value = random.NextSingle() - 0.5f;
        }

        foreach (ref double value in Model.Element.Of<T>().IsSingle ? [] : MemoryMarshal.Cast<T, double>(values.AsSpan()))
        {
            value = random.NextDouble() - 0.5;
        }

        return values;
    }

    /// <summary>Throws unless a peer's result agrees with ours. A wrong result is not worth timing.</summary>
    public static void RequireAgreement(string peer, ReadOnlySpan<double> ours, ReadOnlySpan<double> theirs, double tolerance = 1e-12)
    {
        (double error, double norm) = (0, 0);
        for (int index = 0; index < ours.Length; index++)
        {
            error += (ours[index] - theirs[index]) * (ours[index] - theirs[index]);
            norm += ours[index] * ours[index];
        }

        if (!(error <= tolerance * tolerance * norm))
        {
            throw new InvalidOperationException($"{peer} differs from Dealias by a relative {Math.Sqrt(error / norm):G2}.");
        }
    }
}
