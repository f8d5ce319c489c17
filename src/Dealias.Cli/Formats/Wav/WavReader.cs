using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Wav;

/// <summary>Reads a recording whole, or any run of its frames. Integer samples come out in [−1, 1).</summary>
internal sealed class WavReader : DataReader
{
    private readonly WavHeader _header;

    public WavReader(string path, Stream stream)
        : base(path, stream)
    {
        _header = WavHeader.Read(path, stream);
        Shape = Kind.Channels == 1 ? [_header.Frames] : [_header.Frames, Kind.Channels];
    }

    public override long[] Shape { get; }

    public override Recording Kind => _header.Format.Recording;

    /// <summary>Fills <paramref name="samples"/> with whole frames, interleaved. They must all lie within the recording.</summary>
    public void Read(long firstFrame, Memory<double> samples) =>
        DataFileException.Guard(Path, "read", () => Decode(firstFrame, samples.Span));

    protected override void Fill(double[] values) => Decode(0, values);

    private void Decode(long firstFrame, Span<double> samples)
    {
        SampleEncoding encoding = _header.Format.Encoding;
        Stream.Position = _header.DataStart + (firstFrame * _header.Format.FrameBytes);
        SampleStream.Read(Stream, encoding, samples);
        if (encoding.Type == SampleType.Float)
        {
            return;
        }

        double scale = Math.ScaleB(1, 1 - (8 * encoding.Size));
        double silence = encoding.Type == SampleType.Unsigned ? 1 : 0;
        foreach (ref double sample in samples)
        {
            sample = (sample * scale) - silence;
        }
    }
}
