using System.Numerics;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Planning;

namespace Dealias.Streaming;

/// <summary>Overlap-save for one segment of a response, with a delay line of spectra.</summary>
/// <remarks>
/// With Xⱼ the spectrum of blocks j − 1 and j of the signal, and Hₚ that of partition p, block j + 1 of the output is the second half of
/// the inverse of Σ Hₚ·Xⱼ₋ₚ. The transform is modulo x²ᴮ + 1, and what wraps around lands in the first half. Only the term p = 0 must wait
/// for block j. The others are summed, a few bands at a time, while that block comes in.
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

    /// <summary>The slot of the delay line that the next spectrum takes. The one that is p blocks older is p slots further round.</summary>
    private long _slot;
    private long _bandsSummed;

    /// <param name="segment">The segment.</param>
    /// <param name="response">All the taps.</param>
    /// <param name="delays">Their delays.</param>
    /// <param name="instructionSets">Those to choose from, widest first.</param>
    public SegmentConvolver(Segment segment, ReadOnlySpan<T> response, Extent delays, InstructionSet[] instructionSets)
    {
        (BlockLength, _partitions) = segment;
        Extent[] arrays = [new(0, 2 * BlockLength), new(0, BlockLength), new(BlockLength, 2 * BlockLength)];
        Problem problem = new(Domain.Real, typeof(T) == typeof(float), [[arrays[0]], [arrays[1]]], [arrays[2]], [2 * BlockLength]);

        // Narrower vectors have smaller tiles, so they serve a short block without padding it.
        InstructionSet[] sets = [.. instructionSets.Where(set => HasTileWithin(new VectorTarget(set, problem.IsSingle), BlockLength))];
        Blueprint blueprint = Planner.Plan(problem, new Constraints(sets) { Method = ConvolutionMethod.RightAngle });
        _transform = new SpectrumTransform<T>(blueprint);
        _maps = new Pinned<ArrayMap>(Array.ConvertAll(arrays, extent => new ArrayMap(extent)));
        using Rollback rollback = new();
        _kernels = rollback.Add(new KernelSpectra<T>(blueprint, _partitions.Length));
        _call = rollback.Add(new Call<T>(blueprint));
        _state = new NativeBuffer((((_partitions.End + 1) * _kernels.SignalStride) + BlockLength) * sizeof(T));
        rollback.Commit();
        _sum = Spectrum(_partitions.End);
        Output = Spectrum(_partitions.End + 1);
        _call.Begin(Spectrum(0), default);
        for (long partition = _partitions.Start; partition < _partitions.End; partition++)
        {
            long start = (partition + 1) * BlockLength;
            Extent held = new Extent(start, start + BlockLength).Within(delays);
            Span<T> taps = new(Output, BlockLength);
            taps.Clear();
            response.Slice((int)(held.Start - delays.Start), (int)held.Length).CopyTo(taps[(int)(held.Start - start)..]);
            Transform(SpectrumTransform<T>.Kernel, Output, 0);
            _kernels.Store(partition - _partitions.Start, Spectrum(0));
        }

        Reset();
    }

    public int BlockLength { get; }

    /// <summary>The segment's share of the output, for the block that is coming in.</summary>
    public T* Output { get; }

    /// <summary>Does the share of the older terms that is due once some samples of a block have come in.</summary>
    public void SumOlderTerms(int samples)
    {
        for (; _bandsSummed * BlockLength < _kernels.Bands * samples; _bandsSummed++)
        {
            _kernels.Clear(_bandsSummed, _sum);
            long first = Math.Max(_partitions.Start, 1);
            long wrap = Math.Max(first, _partitions.End - _slot);
            AddTerms(_bandsSummed, first, wrap, _slot);
            AddTerms(_bandsSummed, wrap, _partitions.End, _slot - _partitions.End);
        }
    }

    /// <summary>Ends a block, and makes the <see cref="Output"/> for the next.</summary>
    /// <param name="end">The end of the signal so far, which at least two blocks precede.</param>
    public void EndBlock(T* end)
    {
        SumOlderTerms(BlockLength);
        Transform(SpectrumTransform<T>.Signal, end - (2 * BlockLength), _slot);
        for (long band = 0; band < _kernels.Bands; band++)
        {
            AddTerms(band, _partitions.Start, 1, _slot);
        }

        Transform(SpectrumTransform<T>.Output, Output, _partitions.End);
        (_slot, _bandsSummed) = ((_slot == 0 ? _partitions.End : _slot) - 1, 0);
    }

    public void Reset()
    {
        Scalars.Clear((byte*)_state.Start, _state.Bytes);
        (_slot, _bandsSummed) = (0, 0);
    }

    public void Dispose()
    {
        _kernels.Dispose();
        _call.Dispose();
        _state.Dispose();
    }

    private static bool HasTileWithin(VectorTarget target, int length) =>
        target.Lanes == 1 || CodeletSet.TilePackets(target)[0] * target.Lanes <= length;

    private T* Spectrum(long slot) => (T*)_state.Start + (slot * _kernels.SignalStride);

    /// <summary>Adds the terms of a range of partitions, whose signals lie in the slots that are their numbers plus a shift.</summary>
    private void AddTerms(long band, long first, long end, long shift)
    {
        if (first < end)
        {
            _kernels.AddProducts(band, Spectrum(first + shift), first - _partitions.Start, end - first, _sum);
        }
    }

    private void Transform(int array, T* data, long slot) => _transform.Run(
        array, data, new Job<T> { Maps = _maps.Start, Scratch = _call.Scratch, Spectrum = slot * _kernels.SignalStride }, _call.Caller);
}
