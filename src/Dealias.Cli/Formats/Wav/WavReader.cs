using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Wav;

/// <summary>Reads a recording whole, or in chunks of any size. Integer samples come out in [−1, 1).</summary>
internal sealed class WavReader : DataReader
{
    private readonly WavHeader _header;
    private long _framesRead;

    public WavReader(string path, Stream stream)
        : base(path, stream)
    {
        _header = WavHeader.Read(path, stream);
        Shape = Kind.Channels == 1 ? [_header.Frames] : [_header.Frames, Kind.Channels];
    }

    public override long[] Shape { get; }

    public override Recording Kind => _header.Format.Recording;

    /// <summary>Reads the next frames, interleaved, as many as fit whole in <paramref name="samples"/>.</summary>
    /// <returns>The number of frames read, which is short only at the end of the recording.</returns>
    public int Read(Memory<double> samples)
    {
        int channels = Kind.Channels;
        ArgumentOutOfRangeException.ThrowIfLessThan(samples.Length, channels);
        int frames = (int)Math.Min(samples.Length / channels, _header.Frames - _framesRead);
        _framesRead += DataFileException.Guard(Path, "read", () =>
        {
            Decode(_framesRead, samples.Span[..(frames * channels)]);
            return frames;
        });
        return frames;
    }

    protected override void Fill(double[] values) => Decode(0, values);

    private void Decode(long firstFrame, Span<double> samples)
    {
        SampleEncoding encoding = _header.Format.Encoding;
        Stream.Position = _header.DataStart + (firstFrame * _header.Format.FrameBytes);
        SampleStream.Read(Stream, encoding, samples);
        if (encoding.Type == SampleType.Float)
        {
            RequireFinite(samples, firstFrame * Kind.Channels);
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
