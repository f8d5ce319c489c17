using System.Numerics;
using System.Numerics.Tensors;

namespace Dealias.Benchmarks.Suite;

/// <summary>How a picture lies in memory.</summary>
internal enum Pixels
{
    Grey,

    /// <summary>Grey, as a part of a wider picture.</summary>
    Region,

    /// <summary>Three interleaved colours.</summary>
    Colours,

    /// <summary>Three colours, one after another.</summary>
    Planes,
}

/// <summary>A random picture, and a prepared filter of it in mode Same with mirrored edges.</summary>
/// <typeparam name="TSample"><see cref="float"/> or <see cref="byte"/>.</typeparam>
internal sealed class PictureFilter<TSample> : IDisposable
    where TSample : unmanaged, INumberBase<TSample>
{
    private const int Margin = 37;

    private readonly ConvolutionPlan<float> _plan;
    private readonly PreparedKernel<float> _prepared;
    private readonly nint[] _lengths;
    private readonly nint[] _strides;

    public PictureFilter(int rows, int columns, Pixels pixels, int taps, bool isSeparable = false, int threads = 1)
    {
        (int[] shape, int[] kernel, int[] axes) = pixels switch
        {
            Pixels.Colours => ([rows, columns, 3], [taps, taps, 1], [0, 1]),
            Pixels.Planes => ([3, rows, columns], [1, taps, taps], [1, 2]),
            _ => ((int[])[rows, columns], (int[])[taps, taps], (int[])[0, 1]),
        };
        (Rows, Columns, Channels, Random random) = (rows, columns, shape.Length == 3 ? 3 : 1, new(1));
        (_lengths, _strides) = (Array.ConvertAll(shape, length => (nint)length), pixels == Pixels.Region ? [columns + Margin, 1] : []);
        Signal = GC.AllocateArray<TSample>(rows * (pixels == Pixels.Region ? columns + Margin : columns) * Channels, pinned: true);
        Output = GC.AllocateArray<TSample>(Signal.Length, pinned: true);
        for (int index = 0; index < Signal.Length; index++)
        {
            Signal[index] = TSample.CreateTruncating(random.Next(256));
        }

        // A separable filter is a Gaussian, whose symmetry a peer may use.
        Taps = [.. Enumerable.Range(0, isSeparable ? taps : taps * taps)
            .Select(tap => isSeparable ? MathF.Exp(-18f * (tap - (taps / 2)) * (tap - (taps / 2)) / (taps * taps)) : random.NextSingle())];
        TensorPrimitives.Divide(Taps, Taps.Sum(), Taps);
        _plan = new(shape, kernel, new() { Mode = ConvolutionMode.Same, Boundary = ConvolutionBoundary.Mirror, Axes = axes, MaxThreads = threads });
        (_prepared, Side) = (isSeparable ? _plan.PrepareSeparable([Taps, Taps]) : _plan.Prepare(Taps), taps);
    }

    public int Rows { get; }

    public int Columns { get; }

    public int Channels { get; }

    /// <summary>The kernel's length on each axis.</summary>
    public int Side { get; }

    /// <summary>The kernel, or its one factor.</summary>
    public float[] Taps { get; }

    public TSample[] Signal { get; }

    public TSample[] Output { get; }

    public void Run()
    {
        if (Signal is byte[] signal && Output is byte[] output)
        {
            _prepared.Correlate(new ReadOnlyTensorSpan<byte>(signal, _lengths, _strides), new TensorSpan<byte>(output, _lengths, _strides));
        }
        else
        {
            _prepared.Correlate(
                new ReadOnlyTensorSpan<float>((float[])(object)Signal, _lengths, _strides), new TensorSpan<float>((float[])(object)Output, _lengths, _strides));
        }
    }

    public void Dispose()
    {
        _prepared.Dispose();
        _plan.Dispose();
    }
}
