using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Model;

namespace Dealias.Streaming;

/// <summary>The first taps of the responses, which act too soon for a transform, as a direct sum.</summary>
/// <remarks>Each lane sums one output, tap by tap. So the bits do not depend on where a chunk starts or ends.</remarks>
internal sealed unsafe class DirectHead<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly SignalPath[][] _paths;
    private readonly T[][] _taps;
    private readonly long _latency;

    /// <param name="responses">The responses.</param>
    /// <param name="delays">The delays that are summed. There may be none.</param>
    public DirectHead(in Responses<T> responses, Extent delays)
    {
        (_paths, _latency) = (responses.Paths(delays), delays.Start);
        _taps = [.. _paths.SelectMany(paths => paths).Select(_ => new T[delays.Length])];
        for (int output = 0; output < _paths.Length; output++)
        {
            foreach (SignalPath path in _paths[output])
            {
                responses.Read(output, path.Input, delays.Start, _taps[path.Number]);
            }
        }
    }

    /// <summary>The outputs are made this many at a time, so up to this many samples are read and written, to no effect, beyond the last.</summary>
    public static int Overrun => 4 * Vector<T>.Count;

    /// <summary>Writes the samples of one output that go with the newest ones of the inputs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(int output, T* samples, long pitch, int count, T* result)
    {
        for (int start = 0; start < count; start += Overrun, result += Overrun)
        {
            // Four sums hide the latency of an addition, so one output takes no longer this way than alone.
            (Vector<T> first, Vector<T> second, Vector<T> third, Vector<T> fourth) = (default, default, default, default);
            foreach (SignalPath path in _paths[output])
            {
                T* delayed = samples + (path.Input * pitch) + start - _latency;
                foreach (T tap in _taps[path.Number])
                {
                    Vector<T> factor = new(tap);
                    first += factor * Vector.Load(delayed);
                    second += factor * Vector.Load(delayed + Vector<T>.Count);
                    third += factor * Vector.Load(delayed + (2 * Vector<T>.Count));
                    fourth += factor * Vector.Load(delayed + (3 * Vector<T>.Count));
                    delayed--;
                }
            }

            first.Store(result);
            second.Store(result + Vector<T>.Count);
            third.Store(result + (2 * Vector<T>.Count));
            fourth.Store(result + (3 * Vector<T>.Count));
        }
    }
}
