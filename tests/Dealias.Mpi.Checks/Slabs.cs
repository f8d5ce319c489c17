using System.Numerics;

namespace Dealias.Mpi.Checks;

/// <summary>Compares distributed plans with those of one process. Every rank makes the same whole arrays, from the same seed.</summary>
internal static class Slabs
{
    private static int _placements;

    public static double LargestError { get; private set; }

    public static T[] Cut<T>(T[] whole, ReadOnlySpan<int> shape, Slab slab)
    {
        int inner = shape.Length == 3 ? shape[2] : 1;
        var part = new T[slab.Length];
        for (int index = 0; index < shape[0]; index++)
        {
            Array.Copy(whole, ((index * shape[1]) + slab.Start) * inner, part, index * slab.Shape[1] * inner, slab.Shape[1] * inner);
        }

        return part;
    }

    /// <summary>An array that no result can be mistaken for.</summary>
    public static T[] Stale<T>(Slab slab) => [.. Enumerable.Repeat(Values.From<T>(new Complex(double.NaN, double.NaN)), slab.Length)];

    public static double Sum(MpiCommunicator ranks, double value) =>
        Enumerable.Range(0, ranks.Size).Sum(rank => ranks.Channel.Broadcast(value, rank));

    /// <summary>Asserts that the slabs make up the whole, and that their relative error in the 2-norm is within the tolerance.</summary>
    public static void Match<T>(MpiCommunicator ranks, DistributedPlan<T> plan, T[] whole, T[] actual, string what)
        where T : unmanaged
    {
        Slab slab = plan.OutputSlab;
        int[] widths = [.. Enumerable.Range(0, ranks.Size).Select(rank => ranks.Channel.Broadcast(slab.Shape[1], rank))];
        Assert.Equal(widths[..ranks.Rank].Sum(), slab.Start);
        Assert.Equal(whole.Length, Sum(ranks, actual.Length));
        double squares = Cut(whole, plan.OutputShape, slab).Zip(actual, (a, b) => Square(Values.Widen(a) - Values.Widen(b))).Sum();
        double error = Math.Sqrt(Sum(ranks, squares) / whole.Sum(value => Square(Values.Widen(value))));
        Assert.True(error <= Values.Tolerance<T>(), $"{what} by {plan.Recipe} has the error {error}.");
        LargestError = Values.IsSingle<T>() ? LargestError : Math.Max(LargestError, error);
    }

    /// <summary>Checks a convolution, and where the shapes allow, the same one written over its signal.</summary>
    public static void Check<T>(MpiCommunicator ranks, int[] signalShape, int[] kernelShape, ConvolutionOptions options)
        where T : unmanaged
    {
        Random random = new(1);
        (T[] f, T[] g) = (Values.Random<T>(Values.Count(signalShape), random), Values.Random<T>(Values.Count(kernelShape), random));
        using ConvolutionPlan<T> serial =
            new(signalShape, kernelShape, new() { Mode = options.Mode, Window = options.Window, MaxThreads = 1 });
        var expected = new T[serial.OutputLength];
        serial.Convolve(f, g, expected);

        string what = $"{typeof(T).Name} {string.Join('x', signalShape)} * {string.Join('x', kernelShape)} with {options}";
        Guarded(ranks, memory =>
        {
            using DistributedConvolutionPlan<T> plan = new(ranks, signalShape, kernelShape, options);
            Assert.Equal(serial.OutputShape, plan.OutputShape);
            (T[] ownSignal, T[] ownKernel) = (Cut(f, signalShape, plan.SignalSlab), Cut(g, kernelShape, plan.KernelSlab));
            Span<T> signal = memory.Copy<T>(ownSignal).Span;
            Span<T> kernel = memory.Copy<T>(ownKernel).Span;
            Span<T> output = memory.Copy<T>(Stale<T>(plan.OutputSlab)).Span;
            plan.Convolve(signal, kernel, output);
            Match(ranks, plan, expected, output.ToArray(), what);
            Assert.Equal(ownSignal, signal.ToArray());
            Assert.Equal(ownKernel, kernel.ToArray());
            if (plan.OutputShape.SequenceEqual(signalShape))
            {
                plan.Convolve(signal, kernel, signal);
                Assert.Equal(output.ToArray(), signal.ToArray());
            }
        });
    }

    /// <summary>Runs a check with its buffers, tables and slabs against guard pages, placed differently each time and on each rank.</summary>
    public static void Guarded(MpiCommunicator ranks, Action<GuardedAllocator> check) =>
        GuardedAllocator.Run(new Random((16 * _placements++) + ranks.Rank), check);

    private static double Square(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);
}
