using System.Numerics;
using Dealias.Cli.Formats;

namespace Dealias.Cli.Jobs;

/// <summary>
/// How a long recording is cut up. Every mode is a run of the full result y[n] = Σ h[k]·x[n − k], with x extended beyond its ends.
/// A block of B frames of x, convolved in mode Valid with the K taps of h, gives B − K + 1 values of that run.
/// </summary>
/// <param name="StreamsKernel">Whether x is the kernel and h the signal, since convolution commutes.</param>
/// <param name="Boundary">How x is extended.</param>
/// <param name="First">The first n.</param>
/// <param name="Length">The number of frames in the result.</param>
/// <param name="Taps">K.</param>
/// <param name="BlockLength">B.</param>
internal sealed record Blocking(bool StreamsKernel, ConvolutionBoundary Boundary, long First, long Length, int Taps, int BlockLength)
{
    // Long enough that each block's fixed costs vanish, and short enough to stay in cache.
    private const int ShortestBlock = 1 << 15;

    // Beyond this, a block's interleaved channels might not fit in one array.
    private const long MostBlockValues = 1 << 29;

    /// <summary>The frames of the result that one block gives.</summary>
    public int Step => BlockLength - Taps + 1;

    /// <returns>Null unless an input is a recording that is long enough to gain.</returns>
    public static Blocking? For(Pairing pairing, JobSettings settings)
    {
        (long signal, long kernel) = (pairing.Signal.Shape[0], pairing.Kernel.Shape[0]);
        ConvolutionMode mode = settings.Options.Mode;
        ConvolutionBoundary boundary = mode == ConvolutionMode.Circular ? ConvolutionBoundary.Periodic : settings.Options.Boundary;

        // An extended signal is no longer the short one of the two, and a kernel is scaled or resampled in memory.
        bool streamsKernel = kernel > signal;
        bool canStream = streamsKernel
            ? pairing.Kernel.Kind is Recording && boundary == ConvolutionBoundary.Zero && settings.Gain is null && !pairing.Kernel.IsComputed
            : pairing.Signal.Kind is Recording;
        long taps = Math.Min(signal, kernel);
        long block = Math.Max(ShortestBlock, (long)BitOperations.RoundUpToPowerOf2(2 * (ulong)taps));
        if (!canStream || settings.SkipsNaN || pairing.Rank > 1 || Math.Max(signal, kernel) <= 2 * block || block * pairing.Channels > MostBlockValues)
        {
            return null;
        }

        long length = mode == ConvolutionMode.Full ? signal + kernel - 1 : mode == ConvolutionMode.Valid ? Math.Abs(signal - kernel) + 1 : signal;
        return new Blocking(streamsKernel, boundary, settings.FirstOutput(signal, kernel), length, (int)taps, (int)block);
    }
}
