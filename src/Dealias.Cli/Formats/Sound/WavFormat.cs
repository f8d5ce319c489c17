using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Sound;

/// <summary>The "fmt " chunk, which says how samples are stored.</summary>
internal sealed record WavFormat(Recording Recording, SampleEncoding Encoding)
{
    /// <summary>The length of the longest form, the extensible one.</summary>
    public const int ExtensibleLength = 40;

    private const int BasicLength = 16;
    private const ushort PcmTag = 1;
    private const ushort FloatTag = 3;
    private const ushort ALawTag = 6;
    private const ushort MuLawTag = 7;
    private const ushort ImaTag = 0x11;
    private const ushort ExtensibleTag = 0xFFFE;

    public int FrameBytes => Recording.Channels * Encoding.Size;

    /// <summary>The size of a block of IMA ADPCM, or 0 if each sample has bytes of its own.</summary>
    public int BlockBytes { get; init; }

    // The extensible form names its encoding by a GUID: a format tag, then these bytes.
    private static ReadOnlySpan<byte> GuidTail => [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71];

    public static WavFormat Parse(string path, ReadOnlySpan<byte> chunk, bool isBigEndian)
    {
        Fields fields = new(chunk, isBigEndian);
        bool isExtensible = chunk.Length >= 2 && fields.Short(0) == ExtensibleTag;
        int needed = isExtensible ? ExtensibleLength : BasicLength;
        if (chunk.Length < needed)
        {
            throw new DataFileException(path, $"the format chunk has {chunk.Length} bytes, but needs {needed}");
        }

        // Big-endian writers differ on which half of the GUID's first word holds the tag.
        int tag = isExtensible ? fields.Short(24) | fields.Short(26) : fields.Short(0);
        (int channels, int sampleRate, int frameBytes, int bits) = (fields.Short(2), (int)fields.Word(4), fields.Short(12), fields.Short(14));
        Recording recording = new(sampleRate, channels, isExtensible ? fields.Word(20) : 0);
        if (tag is not (PcmTag or FloatTag or ALawTag or MuLawTag) && (tag != ImaTag || bits != 4 || isBigEndian))
        {
            throw new DataFileException(path, $"the sound is encoded as {NameOf(tag)}, which is not read; convert it with 'sox FILE -e float out.wav'");
        }

        if (channels == 0 || sampleRate <= 0)
        {
            throw new DataFileException(path, $"the header gives {channels} channels at {sampleRate} Hz");
        }

        if (tag == ImaTag)
        {
            return frameBytes > 0 && frameBytes % (4 * channels) == 0
                ? new WavFormat(recording, default) { BlockBytes = frameBytes }
                : throw new DataFileException(path, $"blocks of {frameBytes} bytes cannot hold {channels} channels of {NameOf(tag)}");
        }

        // Integers fill the top of their bytes, so the frame's size, not the bit count, gives their scale.
        int size = frameBytes / channels;
        bool fits = tag == PcmTag ? size <= 8 && bits > 0 && bits <= 8 * size : bits == 8 * size && (tag == FloatTag ? size is 4 or 8 : size == 1);
        if (!fits || size * channels != frameBytes)
        {
            throw new DataFileException(path, $"frames of {frameBytes} bytes cannot hold {channels} channels of {bits}-bit {NameOf(tag)}");
        }

        SampleType type = tag switch
        {
            FloatTag => SampleType.Float,
            ALawTag => SampleType.ALaw,
            MuLawTag => SampleType.MuLaw,
            _ => size == 1 ? SampleType.Unsigned : SampleType.Signed,
        };
        return new WavFormat(recording, new SampleEncoding(type, size, isBigEndian));
    }

    /// <summary>Writes the whole chunk, in the extensible form only where the channels need it.</summary>
    public void Write(BinaryWriter writer)
    {
        bool isExtensible = Recording.Channels > 2 || Recording.SpeakerMask != 0;
        int length = isExtensible ? ExtensibleLength : BasicLength + 2;
        (ushort tag, ushort bits) = (Encoding.Type == SampleType.Float ? FloatTag : PcmTag, (ushort)(8 * Encoding.Size));
        writer.Write("fmt "u8);
        writer.Write(length);
        writer.Write(isExtensible ? ExtensibleTag : tag);
        writer.Write((ushort)Recording.Channels);
        writer.Write(Recording.SampleRate);
        writer.Write(uint.CreateSaturating((long)Recording.SampleRate * FrameBytes));
        writer.Write((ushort)FrameBytes);
        writer.Write(bits);
        writer.Write((ushort)(length - BasicLength - 2));
        if (isExtensible)
        {
            writer.Write(bits);
            writer.Write(Recording.SpeakerMask);
            writer.Write(tag);
            writer.Write(GuidTail);
        }
    }

    private static string NameOf(int tag) => tag switch
    {
        PcmTag => "PCM",
        FloatTag => "float",
        ALawTag => "A-law",
        MuLawTag => "mu-law",
        ImaTag => "IMA ADPCM",
        0x02 => "Microsoft ADPCM",
        0x31 => "GSM",
        0x55 => "MP3",
        _ => $"format 0x{tag:X4}",
    };
}
