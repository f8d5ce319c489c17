using System.Numerics;
using Dealias.Engine;

namespace Dealias.Layers;

/// <summary>
/// The powers of two that keep a layer's spectra within range. The terms of one output are added in the spectrum, so each of them, a
/// channel with a kernel, must be scaled by the same power in all.
/// </summary>
/// <example>
/// Let the top of the range be 40, and an output's terms have the exponents (100, −90) and (0, 0). The channels go to the top, by −60 and 40.
/// The larger term, of 10, goes to 80, so both are scaled by 70, which leaves 130 and 30 for the kernels.
/// </example>
/// <param name="range">The range.</param>
/// <param name="kernels">The exponent of the largest value of each of the O·C kernels.</param>
internal sealed class LayerScaling<T>(SafeRange<T> range, int[] kernels)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly bool _hasOrdinaryKernels = Array.TrueForAll(kernels, range.Contains);

    /// <summary>Whether a term could overflow, or has a faint factor and is large enough for that to matter.</summary>
    /// <param name="channels">The exponent of each input channel.</param>
    public bool IsNeeded(ReadOnlySpan<int> channels)
    {
        bool areOrdinary = _hasOrdinaryKernels;
        foreach (int channel in channels)
        {
            areOrdinary &= range.Contains(channel);
        }

        for (int output = 0; !areOrdinary && output * channels.Length < kernels.Length; output++)
        {
            for (int input = 0, largest = LargestTerm(channels, output); input < channels.Length; input++)
            {
                (int channel, int kernel) = (channels[input], kernels[(output * channels.Length) + input]);
                bool isZero = Math.Min(channel, kernel) == SafeRange<T>.OfZeros;
                if (Math.Max(channel, 0) + Math.Max(kernel, 0) > 2 * range.Most
                    || (!isZero && Math.Max(channel, range.Least) + Math.Max(kernel, range.Least) > largest))
                {
                    return true;
                }
            }
        }

        return false;
    }

    public int OfChannel(ReadOnlySpan<int> channels, int input) => range.Most - channels[input];

    /// <summary>What each term of an output is scaled by. A kernel takes what its channel leaves of that.</summary>
    public int OfTerms(ReadOnlySpan<int> channels, int output) => (2 * range.Most) - LargestTerm(channels, output);

    private int LargestTerm(ReadOnlySpan<int> channels, int output)
    {
        int largest = int.MinValue;
        for (int input = 0; input < channels.Length; input++)
        {
            largest = Math.Max(largest, channels[input] + kernels[(output * channels.Length) + input]);
        }

        return largest;
    }
}
