using System.Numerics;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Planning;

namespace Dealias.Streaming;

/// <summary>Overlap-save for one segment of a response, with a delay line of spectra.</summary>
/// <remarks>
/// With Xⱼ the spectrum of sections j − 1 and j of the signal, and Hₚ that of partition p, section j + 1 of the output is the second half of
/// the inverse of Σ Hₚ·Xⱼ₋ₚ. The transform is modulo x²ᴮ + 1, and what wraps around lands in the first half. Only the term p = 0 must wait
/// for section j. The others are summed, a few bands at a time, while that section comes in.
/// </remarks>
internal sealed unsafe class SegmentConvolver<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Extent _partitions;
    private readonly SpectrumTransform<T> _transform;
    private readonly KernelSpectra<T> _kernels;
    private readonly Call<T> _call;
    private readonly Pinned<ArrayMap> _maps;

    /// <summary>The delay line, then the sum, then the output.</summary>
    private readonly NativeBuffer _state;
    private readonly T* _sum;

    /// <summary>The cell of the delay line that the next spectrum takes. The one that is p sections older is p cells further round.</summary>
    private long _cell;
    private long _bandsSummed;

    /// <param name="segment">The segment.</param>
    /// <param name="response">All the taps.</param>
    /// <param name="delays">Their delays.</param>
    /// <param name="instructionSets">Those to choose from, widest first.</param>
    public SegmentConvolver(Segment segment, ReadOnlySpan<T> response, Extent delays, InstructionSet[] instructionSets)
    {
        (SectionLength, _partitions) = segment;
        Extent[] arrays = [new(0, 2 * SectionLength), new(0, SectionLength), new(SectionLength, 2 * SectionLength)];
        Problem problem = new(Domain.Real, typeof(T) == typeof(float), [[arrays[0]], [arrays[1]]], [arrays[2]], [2 * SectionLength]);

        // Narrower vectors have smaller tiles, so they serve a short section without padding it.
        InstructionSet[] sets = [.. instructionSets.Where(set => HasTileWithin(new VectorTarget(set, problem.IsSingle), SectionLength))];
        Blueprint blueprint = Planner.Plan(problem, new Constraints(sets) { Method = ConvolutionMethod.RightAngle });
        _transform = new SpectrumTransform<T>(blueprint);
        _maps = new Pinned<ArrayMap>(Array.ConvertAll(arrays, extent => new ArrayMap(extent)));
        using Rollback rollback = new();
        _kernels = rollback.Add(new KernelSpectra<T>(blueprint, _partitions.Length));
        _call = rollback.Add(new Call<T>(1, blueprint.ScratchScalars));
        _state = new NativeBuffer((((_partitions.End + 1) * _kernels.SignalStride) + SectionLength) * sizeof(T));
        rollback.Commit();
        _sum = Spectrum(_partitions.End);
        Output = Spectrum(_partitions.End + 1);
        _call.Begin(Spectrum(0), default);
        for (long partition = _partitions.Start; partition < _partitions.End; partition++)
        {
            long start = (partition + 1) * SectionLength;
            Extent held = new Extent(start, start + SectionLength).Within(delays);
            Span<T> taps = new(Output, SectionLength);
            taps.Clear();
            response.Slice((int)(held.Start - delays.Start), (int)held.Length).CopyTo(taps[(int)(held.Start - start)..]);
            Transform(SpectrumTransform<T>.Kernel, Output, 0);
            _kernels.Store(partition - _partitions.Start, Spectrum(0));
        }

        Reset();
    }

    public int SectionLength { get; }

    /// <summary>The segment's share of the output, for the section that is coming in.</summary>
    public T* Output { get; }

    /// <summary>Does the share of the older terms that is due once some samples of a section have come in.</summary>
    public void SumOlderTerms(int samples)
    {
        for (; _bandsSummed * SectionLength < _kernels.Bands * samples; _bandsSummed++)
        {
            _kernels.Clear(_bandsSummed, _sum);
            long first = Math.Max(_partitions.Start, 1);
            long wrap = Math.Max(first, _partitions.End - _cell);
            AddTerms(_bandsSummed, first, wrap, _cell);
            AddTerms(_bandsSummed, wrap, _partitions.End, _cell - _partitions.End);
        }
    }

    /// <summary>Ends a section, and makes the <see cref="Output"/> for the next.</summary>
    /// <param name="end">The end of the signal so far, which at least two sections precede.</param>
    public void EndSection(T* end)
    {
        SumOlderTerms(SectionLength);
        Transform(SpectrumTransform<T>.Signal, end - (2 * SectionLength), _cell);
        for (long band = 0; band < _kernels.Bands; band++)
        {
            AddTerms(band, _partitions.Start, 1, _cell);
        }

        Transform(SpectrumTransform<T>.Output, Output, _partitions.End);
        (_cell, _bandsSummed) = ((_cell == 0 ? _partitions.End : _cell) - 1, 0);
    }

    public void Reset()
    {
        Scalars.Clear((byte*)_state.Start, _state.Bytes);
        (_cell, _bandsSummed) = (0, 0);
    }

    public void Dispose()
    {
        _kernels.Dispose();
        _call.Dispose();
        _state.Dispose();
    }

    private static bool HasTileWithin(VectorTarget target, int length) =>
        target.Lanes == 1 || CodeletSet.TilePackets(target)[0] * target.Lanes <= length;

    private T* Spectrum(long cell) => (T*)_state.Start + (cell * _kernels.SignalStride);

    /// <summary>Adds the terms of a range of partitions, whose signals lie in the cells that are their numbers plus a shift.</summary>
    private void AddTerms(long band, long first, long end, long shift)
    {
        if (first < end)
        {
            _kernels.AddProducts(band, Spectrum(first + shift), first - _partitions.Start, end - first, _sum);
        }
    }

    private void Transform(int array, T* data, long cell) => _transform.Run(
        array, data, new Job<T> { Maps = _maps.Start, Scratch = _call.Scratch, Spectrum = cell * _kernels.SignalStride }, _call.Caller);
}
