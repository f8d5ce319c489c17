using System.Buffers.Binary;

namespace Dealias.Cli.Formats.Pictures;

/// <summary>JPEG's container. The decoder ignores Exif and invents the pixels of a truncated file, so both are handled here.</summary>
internal static class JpegSegments
{
    private const byte Marker = 0xFF;
    private const byte StartOfImage = 0xD8;
    private const byte EndOfImage = 0xD9;
    private const byte StartOfScan = 0xDA;
    private const byte Exif = 0xE1;

    public static ReadOnlySpan<byte> Signature => [Marker, StartOfImage];

    public static PictureHeader ReadHeader(string path, ReadOnlySpan<byte> file)
    {
        PictureHeader? header = null;
        Orientation orientation = default;
        bool hasScan = false;
        ReadOnlySpan<byte> rest = file[Signature.Length..];
        for (byte code; (code = Next(path, ref rest, out ReadOnlySpan<byte> body)) != EndOfImage;)
        {
            switch (code)
            {
                case >= 0xC0 and <= 0xC2:
                    header ??= ParseFrame(path, body, file.Length);
                    break;
                case 0xC3 or (>= 0xC5 and <= 0xCF and not 0xCC):
                    throw new DataFileException(path, "lossless, hierarchical and arithmetic-coded JPEG are not read; convert it to PNG");
                case Exif when body.StartsWith("Exif\0\0"u8):
                    orientation = Orientation.FromExif(body[6..]);
                    break;
                case StartOfScan:
                    hasScan = true;
                    break;
            }
        }

        return header is not null && hasScan
            ? header with { Orientation = orientation }
            : throw new DataFileException(path, "the JPEG file holds no picture");
    }

    private static PictureHeader ParseFrame(string path, ReadOnlySpan<byte> frame, int fileLength)
    {
        if (frame is not [8, _, _, _, _, 1 or 3 or 4, ..])
        {
            throw new DataFileException(path, "only JPEG of 8 bits and 1, 3 or 4 components is read; convert it to PNG");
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
