using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Sound;

/// <summary>Reads a recording whole, or any run of its frames. Integer samples come out in [−1, 1).</summary>
internal abstract class RecordingReader(string path, Stream stream, Recording recording, long frames) : DataReader(path, stream)
{
    public override long[] Shape { get; } = frames < 1 ? throw new DataFileException(path, "the recording has no samples")
        : recording.Channels == 1 ? [frames] : [frames, recording.Channels];

    public override Recording Kind => recording;

    /// <summary>Fills <paramref name="samples"/> with whole frames, interleaved. They must all lie within the recording.</summary>
    public void Read(long firstFrame, Memory<double> samples) => DataFileException.Guard(Path, "read", () => Decode(firstFrame, samples.Span));

    protected override void Fill(Sink values) =>
        values.SetInChunks(Math.Max(1, SampleStream.ChunkLength / Kind.Channels) * Kind.Channels, (start, chunk) => Decode(start / Kind.Channels, chunk));

    /// <inheritdoc cref="Read"/>
    protected abstract void Decode(long firstFrame, Span<double> samples);
}

/// <summary>A recording that is coded in blocks of frames. The last one that was decoded is kept.</summary>
internal abstract class BlockReader(string path, Stream stream, Recording recording, long frames) : RecordingReader(path, stream, recording, frames)
{
    private long _first;
    private ReadOnlyMemory<double> _block;

    protected sealed override void Decode(long firstFrame, Span<double> samples)
    {
        while (!samples.IsEmpty)
        {
            if (firstFrame < _first || firstFrame >= _first + (_block.Length / Kind.Channels))
            {
                _block = default;
                (_first, _block) = BlockWith(firstFrame);
            }

            ReadOnlySpan<double> rest = _block.Span[((int)(firstFrame - _first) * Kind.Channels)..];
            int count = Math.Min(rest.Length, samples.Length);
            rest[..count].CopyTo(samples);
            samples = samples[count..];
            firstFrame += count / Kind.Channels;
        }
    }

    /// <summary>Decodes the block that holds a frame, and gives its first frame too.</summary>
    protected abstract (long First, ReadOnlyMemory<double> Samples) BlockWith(long frame);
}
