using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Sound;

/// <summary>Reads samples that each have bytes of their own, from some offset of a file on.</summary>
internal sealed class PcmReader(string path, Stream stream, Recording recording, SampleEncoding encoding, long start, long frames)
    : RecordingReader(path, stream, recording, frames)
{
    protected override void Decode(long firstFrame, Span<double> samples)
    {
        Stream.Position = start + (firstFrame * Kind.Channels * encoding.Size);
        SampleStream.Read(Stream, encoding, samples);
        if (encoding.Type == SampleType.Float)
        {
            return;
        }

        double scale = Math.ScaleB(1, encoding.Type is SampleType.MuLaw or SampleType.ALaw ? -15 : 1 - (8 * encoding.Size));
        double silence = encoding.Type == SampleType.Unsigned ? 1 : 0;
        foreach (ref double sample in samples)
        {
            sample = (sample * scale) - silence;
        }
    }
}
