using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Model;

namespace Dealias.Streaming;

/// <summary>Runs a <see cref="Partitioning"/> on a stream of interleaved frames, in either precision. It checks nothing.</summary>
internal abstract unsafe class PartitionedStream : IDisposable
{
    /// <summary>Takes some frames, or silence if the input is null, and gives as many. The output may be the input if their frames are alike.</summary>
    public abstract void Process(void* input, void* output, int frames);

    /// <summary>Transforms pinned kernels of some taps, and offers them. Any thread may, at any time.</summary>
    public abstract void SetKernel(void* kernels, int taps, int fadeLength);

    public abstract void Reset();

    public abstract void Dispose();
}

/// <inheritdoc/>
/// <remarks>
/// Chunks are cut into <em>hops</em> at the ends of the shortest section, and all the segments' work is done at those ends. So the same
/// operations meet the same data however the stream is chunked. An input's history is a ring that is kept twice, end to end, so that the
/// past always lies in order before the newest sample, and is never moved.
/// </remarks>
internal sealed unsafe class PartitionedStream<T> : PartitionedStream
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The hop of a stream that is all head.</summary>
    private const int DirectHop = 512;

    private readonly Partitioning _partitioning;
    private readonly SegmentConvolver<T>[] _segments;
    private readonly NonFiniteScreen<T> _screen;
    private readonly Handover<T> _voices;
    private readonly NativeBuffer _history;

    /// <summary>A hop of one output, of each of two voices.</summary>
    private readonly Pinned<T> _results;
    private readonly Channels _channels;
    private readonly int _parts;
    private readonly int _hop;
    private readonly long _ring;
    private readonly long _pitch;
    private long _position;

    /// <param name="kernels">The first kernels, which have a tap for each delay.</param>
    /// <param name="channels">The real channels.</param>
    /// <param name="parts">The scalars of a tap.</param>
    /// <param name="partitioning">How the responses are cut.</param>
    /// <param name="instructionSets">Those to choose from, widest first.</param>
    public PartitionedStream(T* kernels, Channels channels, int parts, Partitioning partitioning, InstructionSet[] instructionSets)
    {
        (Extent delays, Extent head, Segment[] segments) = _partitioning = partitioning;
        (_channels, _parts, _hop) = (channels, parts, segments.Length > 0 ? segments[0].SectionLength : DirectHop);
        _ring = _hop + Integers.RoundUp(segments is [.., Segment longest] ? (2 * longest.SectionLength) + longest.Slack : head.End, _hop);
        (_pitch, _results) = ((2 * _ring) + DirectHead<T>.Overrun, new Pinned<T>(2 * (_hop + DirectHead<T>.Overrun)));
        _screen = new NonFiniteScreen<T>(delays, _hop);
        using Rollback rollback = new();
        _history = rollback.Add(new NativeBuffer(channels.Inputs * _pitch * sizeof(T)));
        _segments = Array.ConvertAll(segments, segment => rollback.Add(new SegmentConvolver<T>(segment, channels, _hop, instructionSets)));
        _voices = rollback.Add(new Handover<T>(NewVoice(kernels, (int)delays.Length, 0)));
        for (int index = 0; index < segments.Length; index++)
        {
            _segments[index].Rehearse(_voices.Current.Shares[index]);
        }

        Reset();
        rollback.Commit();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Process(void* input, void* output, int frames)
    {
        (int outputs, int inputs) = _channels;
        for (long done = 0; done < frames;)
        {
            int phase = (int)_position & (_hop - 1), length = (int)Math.Min(frames - done, _hop - phase);
            T* samples = (T*)_history.Start + _ring + _position;
            for (int channel = 0; channel < inputs; channel++)
            {
                Admit(input == null ? null : (T*)input + (done * inputs) + channel, samples + (channel * _pitch), length);
            }

            if (_segments.Length == 0)
            {
                _voices.Take(0);
            }

            for (int channel = 0; channel < outputs; channel++)
            {
                Move(Play(channel, samples, new Extent(phase, phase + length)), 1, (T*)output + (done * outputs) + channel, outputs, length);
            }

            _screen.Spoil((T*)output + (done * outputs), outputs, length);
            _voices.Advance(length);
            (done, _position) = (done + length, _position + length == _ring ? 0 : _position + length);
            if (phase + length == _hop && _segments.Length > 0)
            {
                EndHop(samples + length);
            }
        }
    }

    public override void SetKernel(void* kernels, int taps, int fadeLength) => _voices.Offer(NewVoice((T*)kernels, taps, fadeLength));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Reset()
    {
        Scalars.Clear((byte*)_history.Start, _history.Bytes);
        _position = 0;
        _screen.Reset();
        _voices.Skip();
        for (int index = 0; index < _segments.Length; index++)
        {
            _voices.Current.Shares[index].Reset();
            _segments[index].Reset(_voices.Current.Shares[index]);
        }
    }

    public override void Dispose()
    {
        _history.Dispose();
        _voices.Dispose();
        Array.ForEach(_segments, segment => segment.Dispose());
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(T* source, int sourceStep, T* target, int targetStep, int count)
    {
        for (; sourceStep == targetStep && count >= Vector<T>.Count; count -= Vector<T>.Count, source += Vector<T>.Count, target += Vector<T>.Count)
        {
            Vector.Load(source).Store(target);
        }

        for (; count > 0; count--, source += sourceStep, target += targetStep)
        {
            *target = *source;
        }
    }

    private Voice<T> NewVoice(T* kernels, int taps, int fadeLength) =>
        new(new Responses<T>(kernels, _channels, new Extent(0, taps).Shifted(_partitioning.Delays.Start), _parts), _partitioning.Head, _segments, fadeLength);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Admit(T* input, T* samples, int count)
    {
        if (input == null)
        {
            Scalars.Clear(samples, count);
        }
        else
        {
            Move(input, _channels.Inputs, samples, 1, count);
        }

        _screen.Admit(samples, count);
        Move(samples, 1, samples - _ring, 1, count);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T* Play(int output, T* samples, Extent part)
    {
        _voices.Current.Play(output, samples, _pitch, part, _results.Start);
        if (_voices is { Coming: { } coming, Faded: >= 0 })
        {
            T* other = _results.Start + _hop + DirectHead<T>.Overrun;
            coming.Play(output, samples, _pitch, part, other);
            _voices.Blend(_results.Start, other, (int)part.Length);
        }

        return _results.Start;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void EndHop(T* ends)
    {
        for (int index = 0; index < _segments.Length; index++)
        {
            _segments[index].EndHop(ends, _pitch, _voices.Current.Shares[index], _voices.Coming?.Shares[index]);
        }

        int longest = _segments[^1].Segment.SectionLength;
        if ((_segments[^1].Heard & (longest - 1)) == 0)
        {
            _voices.Take(longest);
        }
    }
}
