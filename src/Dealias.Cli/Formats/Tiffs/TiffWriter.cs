using System.Buffers.Binary;
using System.Runtime.InteropServices;
using BitMiracle.LibTiff.Classic;
using Dealias.Cli.Formats.Binary;
using Dealias.Cli.Formats.Pictures;

namespace Dealias.Cli.Formats.Tiffs;

/// <summary>Writes uncompressed TIFF, in floats so that nothing clips or in whole samples, with a page for each plane of a stack.</summary>
internal static class TiffWriter
{
    /// <summary>A file of about this size or more is written as BigTIFF. Each page is counted with room for its tags.</summary>
    private const double MostBytes = 4e9, PageBytes = 1024;

    /// <summary>Writes a picture, or any array of two or more axes as grey planes, and counts the samples that are clipped.</summary>
    public static long Write(Stream stream, BlockedArray array, Precision precision, int? bits)
    {
        Picture picture = (array.Kind as Picture ?? new Picture(1, 8) { Axes = array.Shape.Length }) with { BitDepth = bits ?? (8 * (int)precision) };
        (int height, int width) = ((int)array.Shape[picture.Axes - 2], (int)array.Shape[picture.Axes - 1]);
        byte[] row = new byte[checked(width * picture.Channels * (picture.BitDepth / 8))];
        double pages = array.Shape[..(picture.Axes - 2)].Aggregate(1.0, (count, length) => count * length);
        (long clipped, int next) = (0, 0);
        try
        {
            Tiff tiff = TiffFile.Open(stream, pages * (((row.Length + 16.0) * height) + PageBytes) < MostBytes ? "w" : "w8");
            Describe(tiff, array, picture);
            foreach (ReadOnlyMemory<double> samples in PictureRows.Of(array, width * picture.Channels))
            {
                if (next == 0)
                {
                    Begin(tiff, picture, width, height, bits is null ? SampleFormat.IEEEFP : SampleFormat.UINT);
                }

                clipped += Encode(samples.Span, picture, bits is null ? precision : null, row);
                TiffFile.Require(tiff.WriteScanline(row, next));
                next = (next + 1) % height;
                TiffFile.Require(next > 0 || tiff.WriteDirectory());
            }
        }
        catch (InvalidDataException fault)
        {
            throw new IOException(fault.Message);
        }

        return clipped;
    }

    private static int Encode(ReadOnlySpan<double> samples, Picture picture, Precision? floats, byte[] row)
    {
        if (floats is { } precision)
        {
            SampleStream.Encode(samples, precision, row);
            return 0;
        }

        int clipped = PictureRows.Quantize(samples, picture, row);
        Span<ushort> words = picture.BitDepth == 16 ? MemoryMarshal.Cast<byte, ushort>(row.AsSpan()) : [];
        BinaryPrimitives.ReverseEndianness(words, words);
        return clipped;
    }

    /// <summary>The first page has the profile, and a stack's shape as tifffile writes it.</summary>
    private static void Describe(Tiff tiff, BlockedArray array, Picture picture)
    {
        if (picture.Axes > 2)
        {
            tiff.SetField(TiffTag.IMAGEDESCRIPTION, $"{{\"shape\": [{string.Join(", ", array.Shape)}]}}");
        }

        if (picture.Appearance?.ProfileFor(picture) is { } profile)
        {
            tiff.SetField(TiffTag.ICCPROFILE, profile.Length, profile);
        }
    }

    private static void Begin(Tiff tiff, Picture picture, int width, int height, SampleFormat format)
    {
        int colours = picture.Channels - (picture.HasAlpha ? 1 : 0) == 3 ? 3 : 1;
        tiff.SetField(TiffTag.IMAGEWIDTH, width);
        tiff.SetField(TiffTag.IMAGELENGTH, height);
        tiff.SetField(TiffTag.SAMPLESPERPIXEL, picture.Channels);
        tiff.SetField(TiffTag.BITSPERSAMPLE, picture.BitDepth);
        tiff.SetField(TiffTag.SAMPLEFORMAT, format);
        tiff.SetField(TiffTag.PLANARCONFIG, PlanarConfig.CONTIG);
        tiff.SetField(TiffTag.PHOTOMETRIC, colours == 3 ? Photometric.RGB : Photometric.MINISBLACK);
        tiff.SetField(TiffTag.ROWSPERSTRIP, Math.Min(height, 8 * tiff.DefaultStripSize(0)));
        if (picture.Channels > colours)
        {
            short[] extras = new short[picture.Channels - colours];
            extras[^1] = (short)(picture.HasAlpha ? ExtraSample.UNASSALPHA : ExtraSample.UNSPECIFIED);
            tiff.SetField(TiffTag.EXTRASAMPLES, extras.Length, extras);
        }

        if (picture.Appearance?.Density is var (across, down, hasUnit))
        {
            tiff.SetField(TiffTag.RESOLUTIONUNIT, hasUnit ? ResUnit.INCH : ResUnit.NONE);
            tiff.SetField(TiffTag.XRESOLUTION, across / (hasUnit ? Appearance.InchesInMetre : 1));
            tiff.SetField(TiffTag.YRESOLUTION, down / (hasUnit ? Appearance.InchesInMetre : 1));
        }
    }
}
