using System.Numerics;

namespace Dealias.Mpi.Checks;

/// <summary>Compares distributed plans with those of one process. Every rank makes the same whole arrays, from the same seed.</summary>
internal static class Slabs
{
    private static int _placements;

    public static double LargestError { get; private set; }

    public static T[] Cut<T>(T[] whole, Slab slab)
    {
        ReadOnlySpan<int> shape = slab.WholeShape;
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

    /// <summary>Asserts that the slabs make up the whole, and that their relative error in the 2-norm is within the tolerance.</summary>
    public static void Match<T>(MpiCommunicator ranks, Slab slab, T[] whole, T[] actual, string what)
    {
        int[] widths = [.. Enumerable.Range(0, ranks.Size).Select(rank => ranks.Channel.Broadcast(slab.Shape[1], rank))];
        Assert.Equal(widths[..ranks.Rank].Sum(), slab.Start);
        Assert.Equal(whole.Length, ranks.Sum(actual.Length));
        double squares = Cut(whole, slab).Zip(actual, (a, b) => Square(Values.Widen(a) - Values.Widen(b))).Sum();
        double error = Math.Sqrt(ranks.Sum(squares) / whole.Sum(value => Square(Values.Widen(value))));
        Assert.True(error <= Values.Tolerance<T>(), $"{what} has the error {error}.");
        LargestError = Values.IsSingle<T>() ? LargestError : Math.Max(LargestError, error);
    }

    /// <summary>Checks a convolution and a correlation, plain and prepared, and where the shapes allow, a convolution written over its signal.</summary>
    public static void Check<T>(MpiCommunicator ranks, int[] signalShape, int[] kernelShape, ConvolutionOptions options)
        where T : unmanaged
    {
        Random random = new(1);
        (T[] f, T[] g) = (Values.Random<T>(Values.Count(signalShape), random), Values.Random<T>(Values.Count(kernelShape), random));
        using ConvolutionPlan<T> serial =
            new(signalShape, kernelShape, new() { Mode = options.Mode, Window = options.Window, MaxThreads = 1 });
        (var expected, var correlation) = (new T[serial.OutputLength], new T[serial.OutputLength]);
        serial.Convolve(f, g, expected);
        serial.Correlate(f, g, correlation);

        string what = $"{typeof(T).Name} {string.Join('x', signalShape)} * {string.Join('x', kernelShape)} with {options}";
        Guarded(ranks, memory =>
        {
            using DistributedConvolutionPlan<T> plan = new(ranks, signalShape, kernelShape, options);
            Assert.Equal(serial.OutputShape, plan.OutputShape);
            (T[] ownSignal, T[] ownKernel) = (Cut(f, plan.SignalSlab), Cut(g, plan.KernelSlab));
            Span<T> signal = memory.Copy<T>(ownSignal).Span;
            Span<T> kernel = memory.Copy<T>(ownKernel).Span;
            Span<T> output = memory.Copy<T>(Stale<T>(plan.OutputSlab)).Span;
            Span<T> again = memory.Copy<T>(Stale<T>(plan.OutputSlab)).Span;
            using DistributedPreparedKernel<T> prepared = plan.Prepare(kernel);
            plan.Correlate(signal, kernel, output);
            Match(ranks, plan.OutputSlab, correlation, output.ToArray(), $"The correlation of {what} by {plan.Recipe}");
            Assert.Equal(serial.Lags(1).Skip(plan.OutputSlab.Start).Take(plan.OutputSlab.Shape[1]), plan.Lags(1));
            Assert.Equal(serial.Lags(0), plan.Lags(0));
            prepared.Correlate(signal, again);
            Assert.Equal(output.ToArray(), again.ToArray());
            plan.Convolve(signal, kernel, output);
            Match(ranks, plan.OutputSlab, expected, output.ToArray(), $"{what} by {plan.Recipe}");
            prepared.Convolve(signal, again);
            Assert.Equal(output.ToArray(), again.ToArray());
            Assert.Equal(ownSignal, signal.ToArray());
            Assert.Equal(ownKernel, kernel.ToArray());
            if (plan.OutputShape.SequenceEqual(signalShape))
            {
                signal.CopyTo(again);
                prepared.Convolve(again, again);
                Assert.Equal(output.ToArray(), again.ToArray());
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
