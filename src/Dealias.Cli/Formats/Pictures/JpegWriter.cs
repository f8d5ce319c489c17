using BitMiracle.LibJpeg.Classic;

namespace Dealias.Cli.Formats.Pictures;

/// <summary>Writes JPEG of high quality, with colour at every pixel. It has no opacity, so that is left out.</summary>
internal static class JpegWriter
{
    public const int LongestSide = 65500;

    private const int Quality = 95;
    private const int ProfilePartBytes = 65000;

    /// <inheritdoc cref="PngWriter.Write"/>
    public static long Write(Stream stream, BlockedArray array)
    {
        Picture picture = PictureRows.Flat(array, bits: 8);
        (int width, int colours) = ((int)array.Shape[1], picture.Channels < 3 ? 1 : 3);
        jpeg_compress_struct encoder = new()
        {
            Image_width = width,
            Image_height = (int)array.Shape[0],
            Input_components = colours,
            In_color_space = colours == 1 ? J_COLOR_SPACE.JCS_GRAYSCALE : J_COLOR_SPACE.JCS_RGB,
        };
        encoder.jpeg_set_defaults();
        encoder.jpeg_set_quality(Quality, force_baseline: true);
        (encoder.Component_info[0].H_samp_factor, encoder.Component_info[0].V_samp_factor) = (1, 1);
        if (picture.Appearance?.Density is (double across, double down, true) && Math.Max(across, down) / Appearance.InchesInMetre < short.MaxValue)
        {
            encoder.Density_unit = DensityUnit.DotsInch;
            (encoder.X_density, encoder.Y_density) = ((short)Math.Round(across / Appearance.InchesInMetre), (short)Math.Round(down / Appearance.InchesInMetre));
        }

        // The encoder would report a full disk as a fault of its own.
        using MemoryStream coded = new();
        encoder.jpeg_stdio_dest(coded);
        encoder.jpeg_start_compress(write_all_tables: true);
        byte[][] parts = [.. picture.Appearance?.ProfileFor(picture)?.Chunk(ProfilePartBytes) ?? []];
        foreach ((int index, byte[] part) in parts.Index())
        {
            encoder.jpeg_write_marker(JpegSegments.ProfileSegment, [.. JpegSegments.ProfileMark, (byte)(index + 1), (byte)parts.Length, .. part]);
        }

        (byte[] row, long clipped) = (new byte[width * picture.Channels], 0);
        foreach (ReadOnlyMemory<double> samples in PictureRows.Of(array, row.Length))
        {
            clipped += PictureRows.Quantize(samples.Span, picture, row);
            for (int index = 0; picture.HasAlpha && index < width * colours; index++)
            {
                row[index] = row[index + (index / colours)];
            }

            encoder.jpeg_write_scanlines([row], 1);
        }

        encoder.jpeg_finish_compress();
        coded.WriteTo(stream);
        return clipped;
    }
}
