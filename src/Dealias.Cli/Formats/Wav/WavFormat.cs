using System.Buffers.Binary;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Wav;

/// <summary>The "fmt " chunk, which says how samples are stored.</summary>
internal sealed record WavFormat(Recording Recording, SampleEncoding Encoding)
{
    /// <summary>The length of the longest form, the extensible one.</summary>
    public const int ExtensibleLength = 40;

    private const int BasicLength = 16;
    private const ushort PcmTag = 1;
    private const ushort FloatTag = 3;
    private const ushort ExtensibleTag = 0xFFFE;

    public int FrameBytes => Recording.Channels * Encoding.Size;

    // The extensible form names its encoding by a GUID: a format tag, then these bytes.
    private static ReadOnlySpan<byte> GuidTail => [0, 0, 0, 0, 0x10, 0, 0x80, 0, 0, 0xAA, 0, 0x38, 0x9B, 0x71];

    public static WavFormat Parse(string path, ReadOnlySpan<byte> chunk)
    {
        bool isExtensible = chunk.StartsWith<byte>([0xFE, 0xFF]);
        int needed = isExtensible ? ExtensibleLength : BasicLength;
        if (chunk.Length < needed)
        {
            throw new DataFileException(path, $"the format chunk has {chunk.Length} bytes, but needs {needed}");
        }

        int tag = BinaryPrimitives.ReadUInt16LittleEndian(chunk[(isExtensible ? 24 : 0)..]);
        int channels = BinaryPrimitives.ReadUInt16LittleEndian(chunk[2..]);
        int sampleRate = BinaryPrimitives.ReadInt32LittleEndian(chunk[4..]);
        int frameBytes = BinaryPrimitives.ReadUInt16LittleEndian(chunk[12..]);
        int bits = BinaryPrimitives.ReadUInt16LittleEndian(chunk[14..]);
        uint speakerMask = isExtensible ? BinaryPrimitives.ReadUInt32LittleEndian(chunk[20..]) : 0;
        if (tag is not (PcmTag or FloatTag))
        {
            throw new DataFileException(path, $"the sound is encoded as {NameOf(tag)}; convert it to PCM or float");
        }

        if (channels == 0 || sampleRate <= 0)
        {
            throw new DataFileException(path, $"the header gives {channels} channels at {sampleRate} Hz");
        }

        // Integers fill the top of their bytes, so the frame's size, not the bit count, gives their scale.
        int size = frameBytes / channels;
        bool fits = tag == PcmTag ? size <= 8 && bits > 0 && bits <= 8 * size : size is 4 or 8 && bits == 8 * size;
        if (!fits || size * channels != frameBytes)
        {
            throw new DataFileException(path, $"frames of {frameBytes} bytes cannot hold {channels} channels of {bits}-bit {NameOf(tag)}");
        }

        SampleType type = tag == FloatTag ? SampleType.Float : size == 1 ? SampleType.Unsigned : SampleType.Signed;
        return new WavFormat(new Recording(sampleRate, channels, speakerMask), new SampleEncoding(type, size, IsBigEndian: false));
    }

    /// <summary>Writes the whole chunk for float samples, in the extensible form only where the channels need it.</summary>
    public void Write(BinaryWriter writer)
    {
        bool isExtensible = Recording.Channels > 2 || Recording.SpeakerMask != 0;
        int length = isExtensible ? ExtensibleLength : BasicLength + 2;
        ushort bits = (ushort)(8 * Encoding.Size);
        writer.Write("fmt "u8);
        writer.Write(length);
        writer.Write(isExtensible ? ExtensibleTag : FloatTag);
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
            writer.Write(FloatTag);
            writer.Write(GuidTail);
        }
    }

    private static string NameOf(int tag) => tag switch
    {
        PcmTag => "PCM",
        FloatTag => "float",
        0x02 or 0x11 => "ADPCM",
        0x06 => "A-law",
        0x07 => "mu-law",
        0x55 => "MP3",
        _ => $"format 0x{tag:X4}",
    };
}
