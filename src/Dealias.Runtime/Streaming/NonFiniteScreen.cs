using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Engine;
using Dealias.Model;

namespace Dealias.Streaming;

/// <summary>
/// Keeps NaNs and infinities out of a stream's spectra, and puts NaN in just the outputs whose sums they would have entered.
/// </summary>
/// <param name="delays">The delays of the taps: a sample enters the outputs that come so much later.</param>
/// <param name="longestHop">The most samples that are admitted at a time.</param>
internal sealed unsafe class NonFiniteScreen<T>(Extent delays, int longestHop)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A ring with a place for each coming output, set where a run of NaN starts. While nothing is watched, none is set.</summary>
    private readonly bool[] _starts = new bool[delays.Start + longestHop];
    private int _cursor;

    /// <summary>How many more outputs there are up to the end of the last run.</summary>
    private long _watched;

    /// <summary>How many more outputs the current run has.</summary>
    private long _spoiled;

    /// <summary>Notes the non-finite samples of one channel of a hop, and puts zeros in their place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Admit(T* samples, int count)
    {
        for (long index = Samples<T>.FirstNonFinite(samples, count); index < count; index++)
        {
            if (!T.IsFinite(samples[index]))
            {
                samples[index] = T.Zero;
                _starts[(_cursor + delays.Start + index) % _starts.Length] = true;
                _watched = Math.Max(_watched, index + delays.End);
            }
        }
    }

    /// <summary>Marks the frames that go with the hop that was last admitted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Spoil(T* output, int channels, int count)
    {
        for (int index = 0; index < count && _watched > 0; index++, _watched--)
        {
            _spoiled = _starts[_cursor] ? delays.Length : _spoiled;
            _starts[_cursor] = false;
            _cursor = _cursor + 1 == _starts.Length ? 0 : _cursor + 1;
            for (int channel = 0; _spoiled > 0 && channel < channels; channel++)
            {
                output[((long)index * channels) + channel] = T.NaN;
            }

            _spoiled = Math.Max(0, _spoiled - 1);
        }
    }

    public void Reset()
    {
        Array.Clear(_starts);
        (_watched, _spoiled) = (0, 0);
    }
}
