using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Planning;

namespace Dealias.Streaming;

/// <summary>Overlap-save for one segment of the responses, with a delay line of spectra for each input.</summary>
/// <remarks>
/// <para>
/// With Xⱼ the spectrum of sections j − 1 and j of the signal, and Hₚ that of partition p, section j + 1 of the output is the second half of
/// the inverse of Σ Hₚ·Xⱼ₋ₚ. The transform is modulo x²ᴮ + 1, and what wraps around lands in the first half.
/// </para>
/// <para>
/// A <em>cycle</em> of B samples makes one section of output, and ends when that is due: the slack after section j has come in. The older
/// terms are summed first, a few bands at a hop. The <em>tasks</em> must wait for section j, and share the last hops: each input's transform,
/// and then each output's term p = 0 and its inverse.
/// </para>
/// </remarks>
internal sealed unsafe class SegmentConvolver<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SpectrumTransform<T> _transform;
    private readonly Call<T> _call;
    private readonly Pinned<ArrayMap> _maps;
    private readonly NativeBuffer _delayLines;
    private readonly Channels _channels;
    private readonly long _stride;
    private readonly int _hop;

    /// <summary>The time in a cycle of the first task.</summary>
    private readonly int _firstTask;

    /// <summary>The cell of the delay lines that the next spectra take. The one that is p sections older is p cells further round.</summary>
    private long _cell;
    private long _bandsDone;
    private long _tasksDone;

    /// <summary>Which of a share's two sections of output is being heard.</summary>
    private int _side;
    private int _time;

    /// <param name="segment">The segment.</param>
    /// <param name="channels">The channels.</param>
    /// <param name="hop">The shortest section.</param>
    /// <param name="instructionSets">Those to choose from, widest first.</param>
    public SegmentConvolver(Segment segment, Channels channels, int hop, InstructionSet[] instructionSets)
    {
        int length = segment.SectionLength;
        (Segment, _channels, _hop, _firstTask) = (segment, channels, hop, length - Math.Min(segment.Slack, length / 2));
        Extent[] arrays = [new(0, 2 * length), new(0, length), new(length, 2 * length)];
        Problem problem = new(Domain.Real, typeof(T) == typeof(float), [[arrays[0]], [arrays[1]]], [arrays[2]], [2 * length]);

        // Narrower vectors have smaller tiles, so they serve a short section without padding it.
        InstructionSet[] sets = [.. instructionSets.Where(set => HasTileWithin(new VectorTarget(set, problem.IsSingle), length))];
        Blueprint = Planner.Plan(problem, new Constraints(sets) { Method = ConvolutionMethod.RightAngle });
        (_transform, _stride) = (new SpectrumTransform<T>(Blueprint), KernelSpectra<T>.StrideOf(Blueprint));
        _maps = new Pinned<ArrayMap>(Array.ConvertAll(arrays, extent => new ArrayMap(extent)));
        using Rollback rollback = new();
        _call = rollback.Add(NewCall());
        _delayLines = NativeBuffer.Zeroed(checked(channels.Inputs * segment.Partitions.End * _stride * sizeof(T)));
        rollback.Commit();
    }

    public Segment Segment { get; }

    public Blueprint Blueprint { get; }

    /// <summary>Where the next hop starts in a share's two sections of output.</summary>
    public int Heard => (_side * Segment.SectionLength) + _time;

    /// <summary>Scratch for transforms on another thread than the stream's.</summary>
    public Call<T> NewCall() => new(1, Blueprint.ScratchScalars);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Transform(int array, T* data, T* spectrum, Call<T> call)
    {
        call.Begin(spectrum, default);
        _transform.Run(array, data, new Job<T> { Maps = _maps.Start, Scratch = call.Scratch }, call.Caller);
    }

    /// <summary>Does the work that is due at the end of a hop.</summary>
    /// <param name="ends">The end of the first input so far, which two sections and the slack precede.</param>
    /// <param name="pitch">The distance to the next input's.</param>
    /// <param name="share">The segment's share of the responses.</param>
    /// <param name="coming">The same of those that are being faded in, or null.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void EndHop(T* ends, long pitch, SegmentShare<T> share, SegmentShare<T>? coming)
    {
        _time += _hop;
        for (long due = BandsDue(share); _bandsDone < due; _bandsDone++)
        {
            (long band, long output) = Math.DivRem(_bandsDone, _channels.Outputs);
            SumOlderTerms(share, (int)output, band);
            SumOlderTerms(coming, (int)output, band);
        }

        for (long due = TasksDue(); _tasksDone < due; _tasksDone++)
        {
            long task = _tasksDone - _channels.Inputs;
            if (task < 0)
            {
                T* sections = ends + (_tasksDone * pitch) - (_time + Segment.Slack + Segment.SectionLength);
                Transform(SpectrumTransform<T>.Signal, sections, Spectrum((int)_tasksDone, _cell), _call);
                continue;
            }

            Finish(share, (int)(task >> 1), inverts: (task & 1) == 1);
            Finish(coming, (int)(task >> 1), inverts: (task & 1) == 1);
        }

        if (_time == Segment.SectionLength)
        {
            (_cell, _side) = ((_cell == 0 ? Segment.Partitions.End : _cell) - 1, 1 - _side);
            (_time, _bandsDone, _tasksDone) = (0, 0, 0);
        }
    }

    /// <summary>Runs each kind of work once, so that it is compiled. The stream must then be reset.</summary>
    public void Rehearse(SegmentShare<T> share)
    {
        Transform(SpectrumTransform<T>.Signal, share.Output(0), Spectrum(0, 0), _call);
        share.Kernels.AddProducts(0, Spectrum(0, 0), 0, Segment.Partitions.Length, share.Sum(0));
        Transform(SpectrumTransform<T>.Output, share.Output(0), share.Sum(0), _call);
    }

    /// <summary>Goes back to the start of the stream. That is within a cycle, whose work on silence counts as done.</summary>
    public void Reset(SegmentShare<T> share)
    {
        Scalars.Clear((byte*)_delayLines.Start, _delayLines.Bytes);
        (_cell, _side, _time) = (0, 0, -Segment.Slack & (Segment.SectionLength - 1));
        (_bandsDone, _tasksDone) = (BandsDue(share), TasksDue());
    }

    public void Dispose()
    {
        _call.Dispose();
        _delayLines.Dispose();
    }

    private static bool HasTileWithin(VectorTarget target, int length) =>
        target.Lanes == 1 || CodeletSet.TilePackets(target)[0] * target.Lanes <= length;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long BandsDue(SegmentShare<T> share)
    {
        (long bands, int last) = (share.Kernels.Bands * _channels.Outputs, Math.Max(_hop, _firstTask - _hop));
        return _time >= last ? bands : bands * _time / last;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private long TasksDue() => _time < _firstTask ? 0
        : _time == Segment.SectionLength ? _channels.Tasks
        : (long)_channels.Tasks * (_time - _firstTask + _hop) / (Segment.SectionLength - _firstTask + _hop);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* Spectrum(int input, long cell) => (T*)_delayLines.Start + (((input * Segment.Partitions.End) + cell) * _stride);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumOlderTerms(SegmentShare<T>? share, int output, long band)
    {
        if (share is not null && share.Paths[output].Length > 0)
        {
            (long first, long end) = (Math.Max(Segment.Partitions.Start, 1), Segment.Partitions.End);
            long wrap = Math.Max(first, end - _cell);
            share.Kernels.Clear(band, share.Sum(output));
            AddTerms(share, output, band, first, wrap, _cell);
            AddTerms(share, output, band, wrap, end, _cell - end);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(SegmentShare<T>? share, int output, bool inverts)
    {
        if (share is null || share.Paths[output].Length == 0)
        {
            return;
        }

        for (long band = 0; !inverts && band < share.Kernels.Bands; band++)
        {
            AddTerms(share, output, band, Segment.Partitions.Start, 1, _cell);
        }

        if (inverts)
        {
            Transform(SpectrumTransform<T>.Output, share.Output(output) + ((1 - _side) * Segment.SectionLength), share.Sum(output), _call);
        }
    }

    /// <summary>Adds the terms of a range of partitions, whose signals lie in the cells that are their numbers plus a shift.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTerms(SegmentShare<T> share, int output, long band, long first, long end, long shift)
    {
        // A span's members, which the first tier expands, may become calls in a later one, and be compiled in the stream's thread.
        SignalPath[] paths = share.Paths[output];
        for (int index = 0; first < end && index < paths.Length; index++)
        {
            SignalPath path = paths[index];
            long kernel = (path.Number * Segment.Partitions.Length) + first - Segment.Partitions.Start;
            share.Kernels.AddProducts(band, Spectrum(path.Input, first + shift), kernel, end - first, share.Sum(output));
        }
    }
}
