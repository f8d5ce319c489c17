using System.Text;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Sound;

/// <summary>
/// The chunks around a WAV file's samples. NAudio reads samples as single floats, which drops bits of 32-bit PCM and of
/// doubles, and the few chunks that matter are less code than working around that.
/// </summary>
internal static class WavHeader
{
    // In RF64 this size points to the "ds64" chunk. A program that wrote to a pipe leaves it to mean "up to the end".
    private const uint UnknownSize = uint.MaxValue;

    // Others that write to a pipe leave this size, less up to a frame, or 2^31 or one less, or 0.
    private const uint PipedSize = 0x7FFFF000;
    private const int Ds64Length = 28;

    public static RecordingReader Open(string path, Stream stream)
    {
        (bool isRf64, bool isBigEndian) = ReadSignature(path, stream);
        (WavFormat? format, ulong? largeSize, long? statedFrames, string? warning) = (null, null, null, null);
        (long Start, long Size)? data = null;
        Span<byte> buffer = stackalloc byte[WavFormat.ExtensibleLength];
        while ((format is null || data is null) && Chunk.Next(stream, isBigEndian) is { } chunk)
        {
            long size = chunk.Size;
            if (chunk.Name == "data")
            {
                (size, warning) = DataSize(path, stream, size, isRf64, largeSize, isBigEndian);
                data = (chunk.Start, size);
            }
            else
            {
                ReadOnlySpan<byte> body = chunk.ReadStart(path, stream, buffer);
                format = chunk.Name == "fmt " ? WavFormat.Parse(path, body, isBigEndian) : format;
                largeSize = chunk.Name == "ds64" && isRf64 && body.Length >= 16 ? new Fields(body, isBigEndian).Number(8, 8) : largeSize;
                statedFrames = chunk.Name == "fact" && body.Length >= 4 ? new Fields(body, isBigEndian).Word(0) : statedFrames;
            }

            stream.Position = (chunk with { Size = size }).End;
        }

        if (format is null || data is not var (start, bytes))
        {
            throw new DataFileException(path, $"the WAV file has no {(format is null ? "format" : "data")} chunk");
        }

        RecordingReader reader = format.BlockBytes == 0
            ? new PcmReader(path, stream, format.Recording, format.Encoding, start, bytes / format.FrameBytes)
            : new ImaReader(path, stream, format.Recording, format.BlockBytes, start, ImaFrames(format, bytes, statedFrames));
        reader.Warnings.AddRange(warning is null ? [] : [$"{warning}; {reader.Shape[0]} frames were read"]);
        return reader;
    }

    /// <summary>
    /// Writes all that comes before the samples. Its length does not depend on <paramref name="frames"/>, because a "JUNK"
    /// chunk holds the place of the 64-bit sizes until they are needed.
    /// </summary>
    public static void Write(Stream stream, WavFormat format, long frames)
    {
        using var formatChunk = new MemoryStream();
        using var formatWriter = new BinaryWriter(formatChunk);
        format.Write(formatWriter);

        long dataSize = frames * format.FrameBytes;
        long riffSize = 4 + (8 + Ds64Length) + formatChunk.Length + (8 + 4) + (8 + dataSize + (dataSize & 1));
        bool isRf64 = riffSize >= UnknownSize;
        using var writer = new BinaryWriter(stream, Encoding.ASCII, leaveOpen: true);
        writer.Write(isRf64 ? "RF64"u8 : "RIFF"u8);
        writer.Write(isRf64 ? UnknownSize : (uint)riffSize);
        writer.Write("WAVE"u8);
        writer.Write(isRf64 ? "ds64"u8 : "JUNK"u8);
        writer.Write(Ds64Length);
        writer.Write(isRf64 ? riffSize : 0);
        writer.Write(isRf64 ? dataSize : 0);
        writer.Write(isRf64 ? frames : 0);
        writer.Write(0);
        writer.Write(formatChunk.ToArray());
        writer.Write("fact"u8);
        writer.Write(4);
        writer.Write(isRf64 ? UnknownSize : (uint)frames);
        writer.Write("data"u8);
        writer.Write(isRf64 ? UnknownSize : (uint)dataSize);
    }

    /// <summary>The bytes of samples that follow the stream's position, and what to say if the header has that wrong.</summary>
    private static (long Size, string? Warning) DataSize(string path, Stream stream, long size, bool isRf64, ulong? largeSize, bool isBigEndian)
    {
        long held = stream.Length - stream.Position;
        if (size == UnknownSize || (isRf64 && size == 0))
        {
            size = largeSize is > 0 and ulong large ? long.CreateSaturating(large) : held;
        }
        else if ((size == 0 || size is > PipedSize - ushort.MaxValue and <= 1L << 31) && size != held && !Chunk.RunToEnd(stream, size, isBigEndian))
        {
            return (held, "the header does not give the length, as when it was written to a pipe");
        }
        else if (!isRf64 && held - size > UnknownSize)
        {
            throw new DataFileException(path, $"the file has {stream.Length} bytes, more than a WAV header counts; convert it to RF64");
        }

        return size > held ? (held, $"the file is cut short: it holds {held} of the {size} bytes of its samples") : (size, null);
    }

    /// <summary>The stated count tells the last block's padding from sound. Some writers get it wrong by more.</summary>
    private static long ImaFrames(WavFormat format, long bytes, long? stated)
    {
        long frames = ImaReader.FramesIn(bytes, format.BlockBytes, format.Recording.Channels);
        return stated <= frames && stated > frames - ImaReader.FramesIn(format.BlockBytes, format.BlockBytes, format.Recording.Channels) ? stated.Value
            : frames;
    }

    /// <summary>The size of the whole is ignored, since writers often get it wrong.</summary>
    private static (bool IsRf64, bool IsBigEndian) ReadSignature(string path, Stream stream)
    {
        Span<byte> start = stackalloc byte[12];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return Encoding.ASCII.GetString(start[..4]) is ("RIFF" or "RF64" or "BW64" or "RIFX") and string name && start.EndsWith("WAVE"u8)
            ? (name.EndsWith('4'), name == "RIFX")
            : throw new DataFileException(path, "this is not a WAV file: it does not start with a RIFF or RF64 header");
    }
}
