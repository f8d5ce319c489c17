using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Pictures;

/// <summary>PNG's container. The decoder trusts lengths and ignores checksums, so damage has to be found here.</summary>
internal static class PngChunks
{
    // A length and a name before the body, and a checksum after it.
    private const int Overhead = 12;

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    public static PictureHeader ReadHeader(string path, ReadOnlySpan<byte> file)
    {
        ReadOnlySpan<byte> rest = file[Signature.Length..];
        if (Next(path, ref rest, out ReadOnlySpan<byte> header) != "IHDR" || header.Length != 13)
        {
            throw new DataFileException(path, "the PNG file does not start with an IHDR chunk");
        }

        int width = BinaryPrimitives.ReadInt32BigEndian(header);
        int height = BinaryPrimitives.ReadInt32BigEndian(header[4..]);
        int bits = header[8];
        (int stored, int channels) = (header[9], bits) switch
        {
            (0, 1 or 2 or 4 or 8 or 16) => (1, 1),
            (2, 8 or 16) => (3, 3),
            (3, 1 or 2 or 4 or 8) => (1, 3),
            (4, 8 or 16) => (2, 2),
            (6, 8 or 16) => (4, 4),
            var (type, _) => throw new DataFileException(path, $"PNG has no colour type {type} with {bits} bits"),
        };

        long compressed = 0;
        (Orientation orientation, Appearance appearance, uint frames) = (default, new(), 1);
        for (string name; (name = Next(path, ref rest, out ReadOnlySpan<byte> body)) != "IEND";)
        {
            compressed += name == "IDAT" ? body.Length : 0;
            channels += name == "tRNS" ? channels % 2 : 0;
            orientation = name == "eXIf" ? Orientation.FromExif(body) : orientation;
            appearance = PngAppearance.With(appearance, name, body);
            frames = name == "acTL" && body.Length >= 4 ? BinaryPrimitives.ReadUInt32BigEndian(body) : frames;
        }

        PictureHeader.RequirePixels(path, width, height, (double)width * height * stored * bits / 8 / SampleStream.BestDeflate, compressed);
        return new PictureHeader(width, height, new Picture(channels, Math.Max(bits, 8)) { Appearance = appearance.Turned(orientation) }, orientation)
        {
            Warning = frames > 1 ? $"it is an animation of {frames} frames, and only its still picture was read" : null,
        };
    }

    public static void Write(Stream stream, ReadOnlySpan<byte> name, ReadOnlySpan<byte> body)
    {
        var checksum = new Crc32();
        checksum.Append(name);
        checksum.Append(body);
        Span<byte> word = stackalloc byte[4];
        BinaryPrimitives.WriteInt32BigEndian(word, body.Length);
        stream.Write(word);
        stream.Write(name);
        stream.Write(body);
        BinaryPrimitives.WriteUInt32BigEndian(word, checksum.GetCurrentHashAsUInt32());
        stream.Write(word);
    }

    private static string Next(string path, scoped ref ReadOnlySpan<byte> rest, out ReadOnlySpan<byte> body)
    {
        if (rest.Length < Overhead)
        {
            throw new DataFileException(path, "the PNG file is cut short: it has no IEND chunk");
        }

        uint length = BinaryPrimitives.ReadUInt32BigEndian(rest);
        string name = Encoding.ASCII.GetString(rest.Slice(4, 4));
        int held = rest.Length - Overhead;
        if (length > held)
        {
            throw new DataFileException(path, $"the chunk '{name}' claims {length} bytes, but the file holds only {held}");
        }

        body = rest.Slice(8, (int)length);
        if (Crc32.HashToUInt32(rest.Slice(4, 4 + body.Length)) != BinaryPrimitives.ReadUInt32BigEndian(rest[(8 + body.Length)..]))
        {
            throw new DataFileException(path, $"the chunk '{name}' is damaged: its checksum is wrong");
        }

        rest = rest[(Overhead + body.Length)..];
        return name;
    }
}
