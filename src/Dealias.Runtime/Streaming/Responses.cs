using System.Numerics;
using Dealias.Model;

namespace Dealias.Streaming;

/// <summary>The real channels of a stream. A complex channel is two of them.</summary>
internal readonly record struct Channels(int Outputs, int Inputs)
{
    /// <summary>The tasks of a segment's cycle.</summary>
    public int Tasks => Inputs + (2 * Outputs);
}

/// <summary>A way from an input to some output, and its number among those of all the outputs.</summary>
internal readonly record struct SignalPath(int Input, int Number);

/// <summary>A caller's pinned kernels, as a matrix of real responses. A complex tap a + ib is the matrix with the rows a, −b and b, a.</summary>
/// <param name="kernels">The scalars, by output, input and tap.</param>
/// <param name="channels">The real channels.</param>
/// <param name="delays">The delays of the taps.</param>
/// <param name="parts">The scalars of a tap.</param>
internal readonly unsafe struct Responses<T>(T* kernels, Channels channels, Extent delays, int parts)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>For each output, the paths that have a tap other than zero at some delays.</summary>
    public SignalPath[][] Paths(Extent wanted)
    {
        (SignalPath[][] paths, int count) = (new SignalPath[channels.Outputs][], 0);
        for (int output = 0; output < paths.Length; output++)
        {
            List<SignalPath> found = [];
            for (int input = 0; input < channels.Inputs; input++)
            {
                if (HasTaps(output, input, wanted.Within(delays)))
                {
                    found.Add(new SignalPath(input, count++));
                }
            }

            paths[output] = [.. found];
        }

        return paths;
    }

    /// <summary>Copies a response's taps from some delay on, with zeros where it has none.</summary>
    public void Read(int output, int input, long start, Span<T> taps)
    {
        T* first = First(output, input);
        T sign = output % parts < input % parts ? -T.One : T.One;
        Extent held = new Extent(start, start + taps.Length).Within(delays);
        taps.Clear();
        for (long delay = held.Start; delay < held.End; delay++)
        {
            taps[(int)(delay - start)] = sign * first[(delay - delays.Start) * parts];
        }
    }

    private T* First(int output, int input) =>
        kernels + ((((long)output / parts * (channels.Inputs / parts)) + (input / parts)) * delays.Length * parts) + ((output + input) % parts);

    private bool HasTaps(int output, int input, Extent held)
    {
        T* first = First(output, input);
        long delay = held.Start;
        while (delay < held.End && first[(delay - delays.Start) * parts] == T.Zero)
        {
            delay++;
        }

        return delay < held.End;
    }
}
