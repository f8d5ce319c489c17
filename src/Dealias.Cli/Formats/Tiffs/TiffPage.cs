using BitMiracle.LibTiff.Classic;
using Dealias.Cli.Formats.Binary;
using Dealias.Cli.Formats.Pictures;
using Orientation = Dealias.Cli.Formats.Pictures.Orientation;

namespace Dealias.Cli.Formats.Tiffs;

/// <summary>What the pages of a stack must have in common.</summary>
/// <param name="Width">Stored columns.</param>
/// <param name="Height">Stored rows.</param>
/// <param name="Samples">The samples of a pixel.</param>
/// <param name="Bits">The size of each.</param>
/// <param name="Type">Its kind.</param>
/// <param name="Colour">What they stand for.</param>
/// <param name="Orientation">How viewers turn the pixels.</param>
internal sealed record TiffPage(int Width, int Height, int Samples, int Bits, SampleType Type, Photometric Colour, Orientation Orientation)
{
    private const string Advice = "convert it with 'magick FILE -compress zip -colorspace sRGB out.tif'";

    /// <summary>The most bytes that one byte of compressed pixels may stand for.</summary>
    private const int BestCompression = 1 << 13;

    /// <summary>The size of its pixels, if they are of whole bytes.</summary>
    public long Bytes => (long)Width * Height * Samples * (Bits / 8);

    /// <summary>Describes the current page.</summary>
    public static TiffPage Of(Tiff tiff) => new(
        Number(tiff, TiffTag.IMAGEWIDTH),
        Number(tiff, TiffTag.IMAGELENGTH),
        Number(tiff, TiffTag.SAMPLESPERPIXEL, 1),
        Number(tiff, TiffTag.BITSPERSAMPLE, 1),
        (SampleFormat)Number(tiff, TiffTag.SAMPLEFORMAT, 1) switch
        {
            SampleFormat.UINT or SampleFormat.VOID => SampleType.Unsigned,
            SampleFormat.INT => SampleType.Signed,
            SampleFormat.IEEEFP => SampleType.Float,
            _ => SampleType.Boolean,
        },
        (Photometric)Number(tiff, TiffTag.PHOTOMETRIC, 1),
        Orientation.Of(Number(tiff, TiffTag.ORIENTATION)));

    public static int Number(Tiff tiff, TiffTag tag, int usual = 0) => tiff.GetField(tag) is [FieldValue value, ..] ? value.ToInt() : usual;

    /// <summary>The rows and columns of each strip or tile of the current page, and the samples of a pixel that it holds.</summary>
    public (int Rows, int Columns, int Samples) Piece(Tiff tiff) => (
        tiff.IsTiled() ? Number(tiff, TiffTag.TILELENGTH) : (int)Math.Min((uint)Number(tiff, TiffTag.ROWSPERSTRIP, Height), (uint)Height),
        tiff.IsTiled() ? Number(tiff, TiffTag.TILEWIDTH) : Width,
        Number(tiff, TiffTag.PLANARCONFIG) == (int)PlanarConfig.SEPARATE ? 1 : Samples);

    /// <summary>Refuses the current page if it is of a kind that is not read, or claims more than the file holds.</summary>
    public void Check(string path, Tiff tiff, long fileBytes)
    {
        var compression = (Compression)Number(tiff, TiffTag.COMPRESSION, 1);
        string? foreign = !tiff.IsCodecConfigured(compression) || compression == Compression.OJPEG
            ? $"compressed by {NameOf(compression)}"
            : Type == SampleType.Boolean ? "of complex samples"
            : Type == SampleType.Float ? (Bits is 16 or 32 or 64 ? null : $"of {Bits}-bit floats")
            : Bits is not (8 or 16 or 24 or 32 or 64) && (Bits is < 1 or > 16 || Type == SampleType.Signed) ? $"of {Bits}-bit integers" : null;
        foreign ??= Colour switch
        {
            Photometric.MINISBLACK or Photometric.MINISWHITE => null,
            Photometric.RGB when Samples >= 3 => null,
            Photometric.PALETTE when Samples == 1 && Bits <= 16 && Type == SampleType.Unsigned => null,
            Photometric.YCBCR when compression == Compression.JPEG && Piece(tiff).Samples == 3 => null,
            _ => $"with colours as {(Colour == Photometric.SEPARATED ? "CMYK" : Colour)}",
        };
        foreign ??= Number(tiff, TiffTag.IMAGEDEPTH, 1) > 1 ? "with tiles in three dimensions" : null;
        if (foreign is not null)
        {
            throw new DataFileException(path, $"TIFF {foreign} is not read; {Advice}");
        }

        (int rows, int columns, int samples) = Piece(tiff);
        TiffFile.Require(rows > 0 && columns > 0 && samples > 0);
        long[] offsets = tiff.GetField(TiffTag.STRIPOFFSETS)[0].TolongArray(), sizes = tiff.GetField(TiffTag.STRIPBYTECOUNTS)[0].TolongArray();
        if (offsets.Zip(sizes).Any(piece => piece.First < 0 || piece.Second < 0 || piece.Second > fileBytes - piece.First))
        {
            throw new DataFileException(path, $"the TIFF file is cut short: it has pixels beyond its {fileBytes} bytes");
        }

        double bytes = Math.Max((double)Width * Height * Samples, (double)rows * columns * samples) * Bits / 8;
        PictureHeader.RequirePixels(path, Width, Height, bytes / (compression == Compression.NONE ? 1 : BestCompression), Math.Min(fileBytes, sizes.Sum()));
        PictureReader.RequireDecodable(path, "one strip or tile", (double)rows * columns * samples * Bits / 8);
    }

    private static string NameOf(Compression compression) => (int)compression switch
    {
        6 => "old JPEG",
        33003 or 33005 or 34712 => "JPEG 2000",
        34887 => "LERC",
        34925 => "LZMA",
        50000 => "Zstandard",
        50001 => "WebP",
        var code => $"method {code}",
    };
}
