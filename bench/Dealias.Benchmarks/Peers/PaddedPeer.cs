using System.Runtime.InteropServices;
using Dealias.Benchmarks.Suite;

namespace Dealias.Benchmarks.Peers;

/// <summary>
/// Explicit padding on another FFT library, timed as the paper times it: two forward transforms, a vectorised product and the inverse,
/// with no padding or scaling.
/// </summary>
/// <param name="padded">The transform's lengths.</param>
/// <param name="isComplex">Whether the data is complex.</param>
internal abstract unsafe class PaddedPeer(int[] padded, bool isComplex) : IDisposable
{
    private readonly List<nint> _arrays = [];

    public abstract string Name { get; }

    /// <summary>The threads of the product.</summary>
    protected int Threads { get; init; } = 1;

    protected int[] Padded => padded;

    protected bool IsComplex => isComplex;

    /// <summary>The complex values in a spectrum. Each array has room for one.</summary>
    protected long SpectrumLength => (long)Workload.Count(padded) / padded[^1] * (isComplex ? padded[^1] : (padded[^1] / 2) + 1);

    /// <summary>The scalars from one row to the next, with the room that a real transform in place needs.</summary>
    private int RowScalars => isComplex ? 2 * padded[^1] : 2 * ((padded[^1] / 2) + 1);

    protected double* Signal { get; set; }

    protected double* Kernel { get; set; }

    protected double* Output { get; set; }

    /// <summary>What the inverse leaves the result multiplied by.</summary>
    protected virtual double Gain => Workload.Count(padded);

    public abstract void Run();

    /// <summary>Checks the peer's result against ours. It leaves the peer with zeros, which transforms in place can repeat without overflow.</summary>
    /// <param name="ours">A workload, which is run.</param>
    /// <param name="firstOutput">Where our result starts on each axis of the full one, or null for 0.</param>
    public void Check<T>(Workload<T> ours, int[]? firstOutput = null)
        where T : unmanaged
    {
        ours.Run();
        Clear();
        ForEachRow(ours.Plan.Request.SignalShape, null, (dense, row, length) =>
            Scalars(ours.Signal).Slice(dense, length).CopyTo(new Span<double>(Signal + row, length)));
        ForEachRow(ours.Plan.Request.KernelShape, null, (dense, row, length) =>
            Scalars(ours.Kernel).Slice(dense, length).CopyTo(new Span<double>(Kernel + row, length)));
        Run();
        double[] theirs = new double[Scalars(ours.Output).Length];
        ForEachRow(ours.Plan.Request.OutputShape, firstOutput, (dense, row, length) => new Span<double>(Output + row, length).CopyTo(theirs.AsSpan(dense)));
        double gain = Gain;
        Workload.RequireAgreement(Name, Scalars(ours.Output), Array.ConvertAll(theirs, value => value / gain));
        Clear();
    }

    public virtual void Dispose() => _arrays.ForEach(array => NativeMemory.AlignedFree((void*)array));

    protected double* NewArray()
    {
        _arrays.Add((nint)NativeMemory.AlignedAlloc((nuint)(16 * SpectrumLength), 64));
        return (double*)_arrays[^1];
    }

    protected void Clear()
    {
        NativeMemory.Clear(Signal, (nuint)(16 * SpectrumLength));
        NativeMemory.Clear(Kernel, (nuint)(16 * SpectrumLength));
    }

    /// <summary>Multiplies one spectrum by the other, on the peer's threads if it is large enough for that to pay.</summary>
    protected void Multiply(double* product, double* factor)
    {
        if (Threads == 1 || SpectrumLength < 1 << 17)
        {
            SpectrumProduct.Multiply(product, factor, SpectrumLength);
        }
        else
        {
            MultiplyInParallel(product, factor, SpectrumLength);
        }
    }

    private void MultiplyInParallel(double* product, double* factor, long length) => Parallel.For(0, Threads, part =>
    {
        long start = length * part / Threads;
        SpectrumProduct.Multiply(product + (2 * start), factor + (2 * start), (length * (part + 1) / Threads) - start);
    });

    private static Span<double> Scalars<T>(T[] values)
        where T : unmanaged => MemoryMarshal.Cast<T, double>(values.AsSpan());

    /// <summary>Calls back with each row's offset in a dense array and in a padded one, and its length, in scalars.</summary>
    private void ForEachRow(int[] shape, int[]? first, Action<int, long, int> copy)
    {
        int element = isComplex ? 2 : 1;
        for (int row = 0; row < Workload.Count(shape) / shape[^1]; row++)
        {
            (long offset, long stride, int rest) = (element * (first?[^1] ?? 0), RowScalars, row);
            for (int axis = shape.Length - 2; axis >= 0; axis--)
            {
                offset += stride * ((rest % shape[axis]) + (first?[axis] ?? 0));
                (stride, rest) = (stride * padded[axis], rest / shape[axis]);
            }

            copy(row * shape[^1] * element, offset, shape[^1] * element);
        }
    }
}
