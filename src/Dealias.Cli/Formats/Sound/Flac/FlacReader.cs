namespace Dealias.Cli.Formats.Sound;

/// <summary>Reads FLAC. A block's end is found only by decoding it, so the blocks that have been passed are listed, for going back.</summary>
internal sealed class FlacReader : BlockReader
{
    /// <summary>More samples than this for each byte are rare, though silence has thousands. They are counted before memory is taken for them.</summary>
    private const int UsualSamplesPerByte = 4;

    private readonly Blocks _blocks;

    private FlacReader(string path, Stream stream, Recording recording, long frames, Blocks blocks)
        : base(path, stream, recording, frames) => _blocks = blocks;

    public static FlacReader Open(string path, Stream stream)
    {
        FlacBits bits = new(stream);
        (Recording recording, int depth, long frames) = ReadHeader(path, bits);
        Blocks blocks = new(path, bits, recording.Channels, depth);
        if (frames * recording.Channels > UsualSamplesPerByte * stream.Length)
        {
            blocks.With(frames - 1);
        }

        // A writer to a pipe cannot go back to give the length.
        for (bool isUnknown = frames == 0; isUnknown && blocks.End.Offset < stream.Length; frames = blocks.End.Frame)
        {
            blocks.With(frames);
        }

        return new FlacReader(path, stream, recording, frames, blocks);
    }

    protected override (long First, ReadOnlyMemory<double> Samples) BlockWith(long frame) => _blocks.With(frame);

    private static (Recording, int Depth, long Frames) ReadHeader(string path, FlacBits bits)
    {
        try
        {
            // Some programs put an MP3's tag first. Its size has 7 bits in each byte.
            bool isTagged = bits.Unsigned(48) >> 24 == 0x494433;
            bits.Restart(isTagged ? 10 + Enumerable.Range(0, 4).Aggregate(0L, (size, _) => (size << 7) | (bits.Unsigned(8) & 0x7F)) : 0);
            (long signature, bool isLast, long kind, long next) =
                (bits.Unsigned(32), bits.Unsigned(1) == 1, bits.Unsigned(7), bits.Unsigned(24) + bits.Position);
            bits.Restart(bits.Position + 10);
            (int rate, int channels, int depth, long frames) =
                ((int)bits.Unsigned(20), (int)bits.Unsigned(3) + 1, (int)bits.Unsigned(5) + 1, bits.Unsigned(36));
            if (signature != 0x664C6143 || kind != 0 || rate == 0)
            {
                throw new DataFileException(path, "this is not a FLAC file: it does not start with fLaC and the facts of a recording");
            }

            for (bits.Restart(next); !isLast; bits.Restart(bits.Unsigned(24) + bits.Position))
            {
                isLast = bits.Unsigned(8) >= 0x80;
            }

            return (new Recording(rate, channels), depth, frames);
        }
        catch (EndOfStreamException)
        {
            throw new DataFileException(path, "the FLAC file ends within its header");
        }
    }

    private sealed class Blocks(string path, FlacBits bits, int channels, int depth)
    {
        private readonly FlacDecoder _decoder = new(bits, channels, depth);
        private readonly List<long> _frames = [0];
        private readonly List<long> _offsets = [bits.Position];
        private long _firstNumber;

        /// <summary>Where the first block starts that has not been passed.</summary>
        public (long Frame, long Offset) End => (_frames[^1], _offsets[^1]);

        public (long First, ReadOnlyMemory<double> Samples) With(long frame)
        {
            int found = _frames.BinarySearch(frame);
            for (int block = found < 0 ? ~found - 1 : found; ; block++)
            {
                ReadOnlyMemory<double> samples = Decode(block);
                if (block == _frames.Count - 1)
                {
                    _frames.Add(_frames[block] + (samples.Length / channels));
                    _offsets.Add(bits.Position);
                }

                if (frame < _frames[block + 1])
                {
                    return (_frames[block], samples);
                }
            }
        }

        private ReadOnlyMemory<double> Decode(int block)
        {
            try
            {
                (ReadOnlyMemory<double> samples, long number, bool countsFrames) = _decoder.Decode(_offsets[block]);
                _firstNumber = block == 0 ? number : _firstNumber;
                return number - _firstNumber == (countsFrames ? _frames[block] : block) ? samples : throw new InvalidDataException("a block is missing");
            }
            catch (Exception fault) when (fault is InvalidDataException or EndOfStreamException)
            {
                throw new DataFileException(path, fault is InvalidDataException
                    ? $"the FLAC file is damaged after {_frames[block]} frames: {fault.Message}"
                    : $"the FLAC file is cut short after {_frames[block]} frames; 'flac -d -F FILE' saves those as WAV");
            }
        }
    }
}
