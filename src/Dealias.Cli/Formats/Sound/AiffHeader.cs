using System.Text;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Sound;

/// <summary>The chunks around the samples of an AIFF or AIFF-C file. NAudio reads only their big-endian integers.</summary>
internal static class AiffHeader
{
    private const int CommonLength = 18;

    public static RecordingReader Open(string path, Stream stream)
    {
        Span<byte> buffer = stackalloc byte[CommonLength + 4];
        stream.ReadAtLeast(buffer[..12], 12, throwOnEndOfStream: false);
        bool isCompressed = buffer.StartsWith("FORM"u8) && buffer[8..].StartsWith("AIF"u8) && stream.Position == 12
            ? buffer[11] == 'C'
            : throw new DataFileException(path, "this is not an AIFF file: it does not start with a FORM header");
        (Recording Recording, SampleEncoding Encoding, long Frames)? common = null;
        (long Start, long End)? samples = null;
        while ((common is null || samples is null) && Chunk.Next(stream, isBigEndian: true) is { } chunk)
        {
            if (chunk.Name == "SSND")
            {
                // The samples start some bytes after two words. A writer to a pipe may leave the size at 0.
                long offset = new Fields((chunk with { Size = 4 }).ReadStart(path, stream, buffer), isBigEndian: true).Word(0);
                samples = (chunk.Start + 8 + offset, chunk.Size == 0 ? stream.Length : Math.Min(stream.Length, chunk.Start + chunk.Size));
            }
            else
            {
                ReadOnlySpan<byte> body = chunk.ReadStart(path, stream, buffer);
                common = chunk.Name == "COMM" ? Parse(path, body, isCompressed) : common;
            }

            stream.Position = Math.Min(chunk.End, stream.Length);
        }

        if (common is not var (recording, encoding, stated) || samples is not var (start, end))
        {
            throw new DataFileException(path, $"the AIFF file has no {(common is null ? "COMM" : "SSND")} chunk");
        }

        long held = (end - start) / (recording.Channels * encoding.Size);
        PcmReader reader = new(path, stream, recording, encoding, start, stated == 0 ? held : Math.Min(stated, held));
        reader.Warnings.AddRange(stated > held ? [$"the file is cut short, or was written to a pipe: {held} of its {stated} frames were read"] : []);
        return reader;
    }

    private static (Recording, SampleEncoding, long) Parse(string path, ReadOnlySpan<byte> body, bool isCompressed)
    {
        if (body.Length < CommonLength + (isCompressed ? 4 : 0))
        {
            throw new DataFileException(path, $"the COMM chunk has only {body.Length} bytes");
        }

        // The rate is a float of 80 bits, whose mantissa is a whole number of 64.
        Fields fields = new(body, isBigEndian: true);
        (int channels, int size, double rate) = (fields.Short(0), (fields.Short(6) + 7) / 8, Math.ScaleB(fields.Number(10, 8), fields.Short(8) - 16383 - 63));
        string type = isCompressed ? Encoding.ASCII.GetString(body[CommonLength..]) : "NONE";
        SampleEncoding encoding = type.ToUpperInvariant() switch
        {
            "NONE" or "TWOS" or "IN24" or "IN32" => new(SampleType.Signed, size, IsBigEndian: true),
            "SOWT" or "42NI" or "42N1" or "23NI" => new(SampleType.Signed, size, IsBigEndian: false),
            "RAW " => new(SampleType.Unsigned, size, IsBigEndian: true),
            "FL32" => new(SampleType.Float, 4, IsBigEndian: true),
            "FL64" => new(SampleType.Float, 8, IsBigEndian: true),
            "ULAW" => new(SampleType.MuLaw, 1, IsBigEndian: false),
            "ALAW" => new(SampleType.ALaw, 1, IsBigEndian: false),
            _ => throw new DataFileException(path, $"the sound is encoded as '{type}', which is not read; convert it with 'ffmpeg -i FILE out.wav'"),
        };
        return channels > 0 && rate is >= 1 and <= int.MaxValue && encoding.Size is >= 1 and <= 8
            ? (new Recording((int)Math.Round(rate), channels), encoding, fields.Word(2))
            : throw new DataFileException(path, $"the header gives {channels} channels of {fields.Short(6)} bits at {rate:G6} Hz");
    }
}
