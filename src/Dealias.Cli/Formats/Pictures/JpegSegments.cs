using System.Buffers.Binary;

namespace Dealias.Cli.Formats.Pictures;

/// <summary>JPEG's container. The decoder ignores Exif and profiles, and invents a component that no scan holds, so those are handled here.</summary>
internal static class JpegSegments
{
    public const byte ProfileSegment = 0xE2;

    private const byte Marker = 0xFF;
    private const byte StartOfImage = 0xD8;
    private const byte EndOfImage = 0xD9;
    private const byte StartOfScan = 0xDA;
    private const byte HuffmanTables = 0xC4;
    private const byte Jfif = 0xE0;
    private const byte Exif = 0xE1;

    /// <summary>What each part of a colour profile starts with. Its number and the count of parts follow.</summary>
    public static ReadOnlySpan<byte> ProfileMark => "ICC_PROFILE\0"u8;

    public static ReadOnlySpan<byte> Signature => [Marker, StartOfImage];

    public static PictureHeader ReadHeader(string path, ReadOnlySpan<byte> file)
    {
        PictureHeader? header = null;
        Orientation orientation = default;
        (Appearance appearance, List<byte> profile, HashSet<byte> scanned, int components) = (new(), [], [], 0);
        ReadOnlySpan<byte> rest = file[Signature.Length..];
        for (byte code; (code = Next(path, ref rest, out ReadOnlySpan<byte> body)) != EndOfImage;)
        {
            switch (code)
            {
                case >= 0xC0 and <= 0xC2 when header is null:
                    header = ParseFrame(path, body, file.Length);
                    components = body[5];
                    break;
                case 0xC3 or (>= 0xC5 and <= 0xCF and not 0xCC):
                    throw new DataFileException(path, "lossless, hierarchical and arithmetic-coded JPEG are not read; convert it with 'magick FILE out.png'");
                case Exif when body.StartsWith("Exif\0\0"u8):
                    orientation = Orientation.FromExif(body[6..]);
                    break;
                case Jfif when body.StartsWith("JFIF\0"u8) && body.Length >= 12 && body[7] is 1 or 2:
                    double perMetre = body[7] == 1 ? Appearance.InchesInMetre : 100;
                    appearance = appearance with
                    {
                        Density =
                            (perMetre * BinaryPrimitives.ReadUInt16BigEndian(body[8..]), perMetre * BinaryPrimitives.ReadUInt16BigEndian(body[10..]), true),
                    };
                    break;
                case ProfileSegment when body.StartsWith(ProfileMark) && body.Length > ProfileMark.Length + 2 && profile.Count < Appearance.MostProfileBytes:
                    profile.AddRange(body[(ProfileMark.Length + 2)..]);
                    break;
                case StartOfScan:
                    for (int place = 1; place < body.Length && place < 2 * body[0]; place += 2)
                    {
                        scanned.Add(body[place]);
                    }

                    break;
            }
        }

        appearance = appearance with { Profile = profile is [] ? null : [.. profile] };
        return header is null || scanned.Count == 0 ? throw new DataFileException(path, "the JPEG file holds no picture")
            : scanned.Count < components ? throw new DataFileException(path, $"the JPEG file holds only {scanned.Count} of its {components} components")
            : header with { Picture = header.Picture with { Appearance = appearance.Turned(orientation) }, Orientation = orientation };
    }

    /// <summary>The segments that define Huffman codes before the first scan, as they are in the file.</summary>
    public static byte[] Tables(string path, ReadOnlySpan<byte> file)
    {
        List<byte> tables = [];
        ReadOnlySpan<byte> rest = file[Signature.Length..];
        for (byte code; (code = Next(path, ref rest, out ReadOnlySpan<byte> body)) is not (EndOfImage or StartOfScan);)
        {
            tables.AddRange(code == HuffmanTables ? file[^(rest.Length + body.Length + 4)..^rest.Length] : []);
        }

        return [.. tables];
    }

    private static PictureHeader ParseFrame(string path, ReadOnlySpan<byte> frame, int fileLength)
    {
        if (frame is not [8, _, _, _, _, 1 or 3 or 4, ..])
        {
            throw new DataFileException(path, "only JPEG of 8 bits and 1, 3 or 4 components is read; convert it with 'magick FILE out.png'");
        }

        int height = BinaryPrimitives.ReadUInt16BigEndian(frame[1..]);
        int width = BinaryPrimitives.ReadUInt16BigEndian(frame[3..]);

        // Each block of 64 pixels takes at least one bit. Four components are CMYK, which decodes to RGB.
        PictureHeader.RequirePixels(path, width, height, (double)width * height / 64 / 8, fileLength);
        return new PictureHeader(width, height, new Picture(Math.Min((int)frame[5], 3), 8), default);
    }

    /// <summary>Finds the next segment. It passes over coded pixels, where a marker byte is followed by 0 or by a restart code.</summary>
    private static byte Next(string path, scoped ref ReadOnlySpan<byte> rest, out ReadOnlySpan<byte> body)
    {
        body = [];
        for (int at; (at = rest.IndexOf(Marker)) >= 0 && at + 1 < rest.Length;)
        {
            rest = rest[(at + 1)..];
            byte code = rest[0];
            if (code == EndOfImage)
            {
                return code;
            }

            if (code is not (0 or 1 or Marker or (>= 0xD0 and <= StartOfImage)) && rest.Length >= 3)
            {
                int length = BinaryPrimitives.ReadUInt16BigEndian(rest[1..]);
                if (length < 2 || length >= rest.Length)
                {
                    throw new DataFileException(path, $"a JPEG segment claims {length} bytes, where the file holds {rest.Length - 1}");
                }

                body = rest[3..(length + 1)];
                rest = rest[(length + 1)..];
                return code;
            }
        }

        throw new DataFileException(path, "the JPEG file is cut short: it has no end marker");
    }
}
