using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Engine;

namespace Dealias.Streaming;

/// <summary>What one matrix of responses has in a segment: the spectra of its partitions, and for each output a sum and two sections.</summary>
internal sealed unsafe class SegmentShare<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly NativeBuffer _state;
    private readonly long _pitch;

    /// <summary>Transforms the partitions, with scratch of its own, so the stream may be running.</summary>
    public SegmentShare(SegmentConvolver<T> convolver, in Responses<T> responses)
    {
        Segment segment = convolver.Segment;
        Paths = responses.Paths(segment.Delays);
        using Rollback rollback = new();
        Kernels = rollback.Add(new KernelSpectra<T>(convolver.Blueprint, Math.Max(1, Paths.Sum(paths => paths.Length)) * segment.Partitions.Length));
        _pitch = Kernels.SignalStride + (2 * segment.SectionLength);
        _state = rollback.Add(new NativeBuffer(((Paths.Length * _pitch) + DirectHead<T>.Overrun) * sizeof(T)));
        using Call<T> call = convolver.NewCall();
        for (int output = 0; output < Paths.Length; output++)
        {
            foreach (SignalPath path in Paths[output])
            {
                for (long partition = 0; partition < segment.Partitions.Length; partition++)
                {
                    // The last partition may reach into the next segment, which has those taps.
                    long start = ((segment.Partitions.Start + partition + 1) * segment.SectionLength) + segment.Slack;
                    Scalars.Clear(Output(0), segment.SectionLength);
                    responses.Read(output, path.Input, start, new Span<T>(Output(0), (int)Math.Min(segment.SectionLength, segment.Delays.End - start)));
                    convolver.Transform(SpectrumTransform<T>.Kernel, Output(0), Sum(0), call);
                    Kernels.Store((path.Number * segment.Partitions.Length) + partition, Sum(0));
                }
            }
        }

        Reset();
        rollback.Commit();
    }

    /// <summary>For each output, the inputs whose responses have taps here. No others cost anything.</summary>
    public SignalPath[][] Paths { get; }

    public KernelSpectra<T> Kernels { get; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Sum(int output) => (T*)_state.Start + (output * _pitch);

    /// <summary>Two sections: one is heard while the other is made.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Output(int output) => Sum(output) + Kernels.SignalStride;

    public void Reset() => Scalars.Clear((byte*)_state.Start, _state.Bytes);

    public void Dispose()
    {
        Kernels.Dispose();
        _state.Dispose();
    }
}
