using System.Numerics;
using Dealias.Codelets;
using Dealias.Engine;
using Dealias.Model;

namespace Dealias.Streaming;

/// <summary>Runs a <see cref="Partitioning"/> on a stream. It checks nothing.</summary>
/// <remarks>
/// Chunks are cut into <em>hops</em> at the ends of the shortest section, and all the segments' work is done at those ends. So the same
/// operations meet the same data however the stream is chunked. The history is two frames: the past, and the one that is filling.
/// </remarks>
internal sealed unsafe class PartitionedStream<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The hop of a stream that is all head.</summary>
    private const int DirectHop = 512;

    private readonly SegmentConvolver<T>[] _segments;
    private readonly DirectHead<T>? _head;
    private readonly NonFiniteScreen<T> _screen;
    private readonly NativeBuffer _history;
    private readonly int _hop;

    /// <summary>A multiple of every section, and as long as the head reaches back.</summary>
    private readonly long _frame;
    private long _position;

    public PartitionedStream(ReadOnlySpan<T> response, Partitioning partitioning, InstructionSet[] instructionSets)
    {
        (Extent delays, Extent head, Segment[] segments) = partitioning;
        _hop = segments.Length > 0 ? segments[0].SectionLength : DirectHop;
        _frame = segments.Length > 0 ? segments[^1].SectionLength : Integers.RoundUp(head.End, _hop);
        _head = head.Length > 0 ? new DirectHead<T>(response[..(int)head.Length], (int)delays.Start, _hop) : null;
        _screen = new NonFiniteScreen<T>(delays, _hop);
        using Rollback rollback = new();
        _history = rollback.Add(new NativeBuffer(((2 * _frame) + DirectHead<T>.Overrun) * sizeof(T)));
        _segments = new SegmentConvolver<T>[segments.Length];
        for (int index = 0; index < segments.Length; index++)
        {
            _segments[index] = rollback.Add(new SegmentConvolver<T>(segments[index], response, delays, instructionSets));
        }

        // A rehearsal of the longest section compiles the code, which would otherwise be done, under a lock, in the first real calls.
        Reset();
        Pinned<T> silence = new(segments.Length > 0 ? _frame : _hop);
        Process(silence.Start, silence.Start, segments.Length > 0 ? (int)_frame : _hop);
        Reset();
        GC.KeepAlive(silence.Owner);
        rollback.Commit();
    }

    /// <summary>Takes some samples, and gives as many. The output may be the input.</summary>
    public void Process(T* input, T* output, int count)
    {
        while (count > 0)
        {
            int phase = (int)_position & (_hop - 1);
            int length = Math.Min(count, _hop - phase);
            T* samples = (T*)_history.Start + _frame + _position;
            Scalars.Copy(input, samples, length);
            _screen.Admit(samples, length);
            if (_head is not null && _segments.Length > 0)
            {
                Samples<T>.Add(_head.Run(samples, length), _segments[0].Output + phase, output, length);
            }
            else
            {
                Scalars.Copy(_head is not null ? _head.Run(samples, length) : _segments[0].Output + phase, output, length);
            }

            _screen.Spoil(output, length);
            _position += length;
            if (phase + length == _hop)
            {
                EndHop(samples + length);
            }

            input += length;
            output += length;
            count -= length;
        }
    }

    public void Reset()
    {
        Scalars.Clear((byte*)_history.Start, _history.Bytes);
        _position = 0;
        _screen.Reset();
        foreach (SegmentConvolver<T> segment in _segments)
        {
            segment.Reset();
        }
    }

    public void Dispose()
    {
        _history.Dispose();
        foreach (SegmentConvolver<T> segment in _segments)
        {
            segment.Dispose();
        }
    }

    /// <summary>Each segment's output takes in that of the next longer one, so the shortest holds the sum of them all.</summary>
    private void EndHop(T* end)
    {
        T* longer = null;
        for (int index = _segments.Length - 1; index >= 0; index--)
        {
            SegmentConvolver<T> segment = _segments[index];
            int phase = (int)_position & (segment.SectionLength - 1);
            if (phase > 0)
            {
                segment.SumOlderTerms(phase);
            }
            else
            {
                segment.EndSection(end);
                if (longer != null)
                {
                    Samples<T>.Add(segment.Output, longer, segment.Output, segment.SectionLength);
                }
            }

            longer = segment.Output + phase;
        }

        if (_position == _frame)
        {
            Scalars.Copy(end - _frame, (T*)_history.Start, _frame);
            _position = 0;
        }
    }
}
