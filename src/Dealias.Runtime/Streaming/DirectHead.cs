using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Engine;

namespace Dealias.Streaming;

/// <summary>The first taps of a response, which act too soon for a transform, as a direct sum.</summary>
/// <remarks>Each lane sums one output, tap by tap. So the bits do not depend on where a chunk starts or ends.</remarks>
internal sealed unsafe class DirectHead<T>(ReadOnlySpan<T> taps, int latency, int longestHop)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly T[] _taps = taps.ToArray();
    private readonly Pinned<T> _output = new(longestHop + Overrun);

    /// <summary>The outputs are made this many at a time, so up to this many samples are read, to no effect, beyond the last.</summary>
    public static int Overrun => 4 * Vector<T>.Count;

    /// <summary>The outputs that go with the newest samples. They are good until the next run.</summary>
    /// <param name="samples">The newest samples, which their past precedes.</param>
    /// <param name="count">How many there are.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public T* Run(T* samples, int count)
    {
        for (int start = 0; start < count; start += Overrun)
        {
            // Four sums hide the latency of an addition, so one output takes no longer this way than alone.
            (Vector<T> first, Vector<T> second, Vector<T> third, Vector<T> fourth) = (default, default, default, default);
            T* delayed = samples + start - latency;
            foreach (T tap in _taps)
            {
                Vector<T> factor = new(tap);
                first += factor * Vector.Load(delayed);
                second += factor * Vector.Load(delayed + Vector<T>.Count);
                third += factor * Vector.Load(delayed + (2 * Vector<T>.Count));
                fourth += factor * Vector.Load(delayed + (3 * Vector<T>.Count));
                delayed--;
            }

            T* output = _output.Start + start;
            first.Store(output);
            second.Store(output + Vector<T>.Count);
            third.Store(output + (2 * Vector<T>.Count));
            fourth.Store(output + (3 * Vector<T>.Count));
        }

        return _output.Start;
    }
}
