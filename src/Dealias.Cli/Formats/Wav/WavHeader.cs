using System.Buffers.Binary;
using System.Text;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Wav;

/// <summary>
/// The chunks around a WAV file's samples. NAudio reads samples as single floats, which drops bits of 32-bit PCM and of
/// doubles, and the few chunks that matter are less code than working around that.
/// </summary>
/// <param name="Format">How the samples are stored.</param>
/// <param name="DataStart">The offset of the first sample.</param>
/// <param name="Frames">The number of whole frames.</param>
internal sealed record WavHeader(WavFormat Format, long DataStart, long Frames)
{
    // In RF64 this size points to the "ds64" chunk. A program that wrote to a pipe leaves it to mean "up to the end".
    private const uint UnknownSize = uint.MaxValue;
    private const int Ds64Length = 28;

    public static WavHeader Read(string path, Stream stream)
    {
        bool isRf64 = ReadSignature(path, stream);
        WavFormat? format = null;
        ulong? largeSize = null;
        (long Start, long Size)? data = null;
        Span<byte> chunk = stackalloc byte[8];
        Span<byte> buffer = stackalloc byte[WavFormat.ExtensibleLength];
        long fileLength = stream.Length;
        while ((format is null || data is null) && stream.Position + chunk.Length <= fileLength)
        {
            stream.ReadExactly(chunk);
            string name = Encoding.ASCII.GetString(chunk[..4]);
            ulong size = BinaryPrimitives.ReadUInt32LittleEndian(chunk[4..]);
            long start = stream.Position;
            if (name == "data" && (size == UnknownSize || (isRf64 && size == 0)))
            {
                size = largeSize ?? (ulong)(fileLength - start);
            }
            else if (name == "data" && !isRf64 && fileLength - start - (long)size > UnknownSize)
            {
                throw new DataFileException(path, $"the file has {fileLength} bytes, more than a WAV header counts; convert it to RF64");
            }

            SampleStream.RequireBytes(path, stream, name == "data" ? "the samples" : $"the chunk '{name}'", size);
            Span<byte> body = buffer[..(int)Math.Min(size, (ulong)buffer.Length)];
            stream.ReadExactly(body);
            switch (name)
            {
                case "fmt ":
                    format = WavFormat.Parse(path, body);
                    break;
                case "ds64" when isRf64 && body.Length >= 16:
                    largeSize = BinaryPrimitives.ReadUInt64LittleEndian(body[8..]);
                    break;
                case "data":
                    data = (start, (long)size);
                    break;
            }

            // Chunks start at even offsets.
            stream.Position = start + (long)(size + (size & 1));
        }

        if (format is null || data is null)
        {
            throw new DataFileException(path, $"the WAV file has no {(format is null ? "format" : "data")} chunk");
        }

        return data.Value.Size >= format.FrameBytes
            ? new WavHeader(format, data.Value.Start, data.Value.Size / format.FrameBytes)
            : throw new DataFileException(path, "the recording has no samples");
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
        long riffSize = 4 + (8 + Ds64Length) + formatChunk.Length + (8 + 4) + (8 + dataSize);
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

    /// <summary>Returns whether the file has 64-bit sizes. The size of the whole is ignored, since writers often get it wrong.</summary>
    private static bool ReadSignature(string path, Stream stream)
    {
        Span<byte> start = stackalloc byte[12];
        stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        return (Encoding.ASCII.GetString(start[..4]), start.EndsWith("WAVE"u8)) switch
        {
            ("RIFF", true) => false,
            ("RF64" or "BW64", true) => true,
            ("RIFX", true) => throw new DataFileException(path, "this is big-endian WAV (RIFX); convert it to ordinary WAV"),
            _ => throw new DataFileException(path, "this is not a WAV file: it does not start with a RIFF or RF64 header"),
        };
    }
}
