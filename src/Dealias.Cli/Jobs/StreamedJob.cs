using System.Numerics;
using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Sound;

namespace Dealias.Cli.Jobs;

/// <summary>Convolves a long recording block by block, in memory that depends only on the shorter input.</summary>
internal sealed class StreamedJob(Pairing pairing, JobSettings settings, Blocking blocking) : Job(
    pairing,
    settings,
    [blocking.BlockLength],
    [blocking.Taps],
    settings.Options with { Mode = ConvolutionMode.Valid, Boundary = ConvolutionBoundary.Zero })
{
    public override long[] ResultShape => Pairing.ResultShape([blocking.Length]);

    /// <summary>The held input, a block in and out, dense copies of one channel of each, and the prepared kernels.</summary>
    public override double ArrayBytes =>
        Short.Bytes(Precision.Double) + ((InputValues + (double)OutputValues) * sizeof(double))
        + (2.0 * blocking.BlockLength * Plan.ElementBytes)
        + ((double)Pairing.ColoursOf(Short) * (blocking.Taps + Plan.PaddedLengths[0]) * Plan.ElementBytes);

    private Operand Streamed => blocking.StreamsKernel ? Pairing.Kernel : Pairing.Signal;

    private Operand Short => blocking.StreamsKernel ? Pairing.Signal : Pairing.Kernel;

    private int InputValues => blocking.BlockLength * Pairing.ChannelsOf(Streamed);

    private int OutputValues => blocking.Step * FrameValues;

    private int FrameValues => Pairing.Channels * (Pairing.IsComplex ? 2 : 1);

    public override BlockedArray Run(DataReader signal, DataReader kernel, IStageProgress progress)
    {
        // Correlation is convolution with the kernel reversed and conjugated. A recording is real, so it needs only reversing.
        Channel[] taps = blocking.StreamsKernel ? Read(signal, isKernel: false, progress) : Read(kernel, isKernel: true, progress);
        var recording = new ExtendedRecording(
            (RecordingReader)(blocking.StreamsKernel ? kernel : signal),
            blocking.Boundary,
            isReversed: Settings.Correlates && blocking.StreamsKernel);
        Mixer mixer = new(
            blocking.StreamsKernel ? Array.ConvertAll(Pairing.Routes, route => route with { Signal = route.Kernel, Kernel = route.Signal }) : Pairing.Routes,
            Array.ConvertAll(taps, channel => Plan.Prepare(Settings.Correlates && !blocking.StreamsKernel ? ReverseAndConjugate(channel) : channel)));

        double[] input = new double[InputValues];
        double[] output = new double[OutputValues];
        (Channel source, Channel target) = (new(input, 0, Pairing.ChannelsOf(Streamed), false), new(output, 0, Pairing.Channels, Pairing.IsComplex));
        return new BlockedArray(ResultShape, Blocks(), Pairing.IsComplex, ResultKind);

        IEnumerable<ReadOnlyMemory<double>> Blocks()
        {
            for (long done = 0; done < blocking.Length; done += blocking.Step)
            {
                recording.Read(blocking.First + done - (blocking.Taps - 1), input);
                mixer.Run(source, target, null);
                yield return output.AsMemory(0, (int)Math.Min(blocking.Step, blocking.Length - done) * FrameValues);
            }
        }
    }

    private static Channel ReverseAndConjugate(Channel taps)
    {
        for (int low = 0, high = taps.Length - 1; low <= high; low++, high--)
        {
            (taps[low], taps[high]) = (Complex.Conjugate(taps[high]), Complex.Conjugate(taps[low]));
        }

        return taps;
    }
}
