using BitMiracle.LibJpeg.Classic;

namespace Dealias.Cli.Formats.Pictures;

/// <summary>Reads JPEG, and refuses a picture of which the decoder had to guess any part.</summary>
/// <remarks>
/// The decoder gives each component as it is stored. It would not enlarge coarse colour linearly, as most programs do, so that is done here.
/// </remarks>
internal sealed class JpegReader(string path, Stream stream, byte[] file) : PictureReader(path, stream, JpegSegments.ReadHeader(path, file))
{
    private const int Block = 8;

    protected override void Fill(Sink values)
    {
        // Video frames, as from a webcam, leave out the Huffman tables, and mean the standard's.
        byte[] whole = JpegSegments.Tables(Path, file) is [] ? [.. JpegSegments.Signature, .. StandardTables(), .. file.AsSpan(2)] : file;
        jpeg_decompress_struct decoder = new(new Faults(this));
        Component[] parts = Decode(decoder, whole);
        byte[] colours = new byte[Header.Width * Kind.Channels];
        Span<double> pixel = stackalloc double[4];
        for (int row = 0; row < Header.Height; row++)
        {
            for (int column = 0; column < Header.Width && parts.Length > 1; column++)
            {
                for (int part = 0; part < parts.Length; part++)
                {
                    pixel[part] = parts[part].At(row, column);
                }

                ToRgb(decoder.Jpeg_color_space, pixel, colours.AsSpan(3 * column));
            }

            Place<byte>(parts.Length > 1 ? colours : parts[0].Rows[row], row, values);
        }
    }

    private static byte[] StandardTables()
    {
        using MemoryStream tables = new();
        jpeg_compress_struct encoder = new() { In_color_space = J_COLOR_SPACE.JCS_RGB, Input_components = 3 };
        encoder.jpeg_set_defaults();
        encoder.jpeg_stdio_dest(tables);
        encoder.jpeg_write_tables();
        return JpegSegments.Tables("", tables.ToArray());
    }

    /// <summary>Four components are inks, which Adobe's programs store inverted.</summary>
    private static void ToRgb(J_COLOR_SPACE space, ReadOnlySpan<double> pixel, Span<byte> colours)
    {
        (double blue, double red) = (pixel[1] - 128, pixel[2] - 128);
        ReadOnlySpan<double> light = space is J_COLOR_SPACE.JCS_YCbCr or J_COLOR_SPACE.JCS_YCCK
            ? [pixel[0] + (1.402 * red), pixel[0] - (0.344136 * blue) - (0.714136 * red), pixel[0] + (1.772 * blue)]
            : pixel;
        for (int colour = 0; colour < 3; colour++)
        {
            double level = Math.Clamp(light[colour], 0, 255);
            colours[colour] = (byte)(0.5 + space switch
            {
                J_COLOR_SPACE.JCS_CMYK => level * pixel[3] / 255,
                J_COLOR_SPACE.JCS_YCCK => (255 - level) * pixel[3] / 255,
                _ => level,
            });
        }
    }

    private Component[] Decode(jpeg_decompress_struct decoder, byte[] whole)
    {
        try
        {
            decoder.jpeg_stdio_src(new MemoryStream(whole));
            decoder.jpeg_read_header(true);
            (decoder.Raw_data_out, decoder.Do_fancy_upsampling) = (true, false);
            if (decoder.Image_width != Header.Width || decoder.Image_height != Header.Height || Math.Min(decoder.Num_components, 3) != Kind.Channels
                || decoder.Jpeg_color_space is J_COLOR_SPACE.JCS_BG_RGB or J_COLOR_SPACE.JCS_BG_YCC)
            {
                throw new DataFileException(Path, "the picture is damaged: its header is not that of a usual JPEG");
            }

            decoder.jpeg_start_decompress();
            jpeg_component_info[] stored = decoder.Comp_info[..decoder.Num_components];
            (int across, int down) = (stored.Max(part => part.H_samp_factor), decoder.Max_v_samp_factor);
            int bands = (Header.Height + (Block * down) - 1) / (Block * down);
            Component[] parts = Array.ConvertAll(stored, part => new Component(
                jpeg_common_struct.AllocJpegSamples(Block * (part.Width_in_blocks + across), Block * bands * part.V_samp_factor),
                new(across, part.H_samp_factor, Header.Width),
                new(down, part.V_samp_factor, Header.Height)));
            for (int band = 0; band < bands; band++)
            {
                decoder.jpeg_read_raw_data(
                    Array.ConvertAll(parts, part => part.Rows[(band * Block * part.Down.Samples)..((band + 1) * Block * part.Down.Samples)]), Block * down);
            }

            decoder.jpeg_finish_decompress();
            return parts;
        }
        catch (Exception fault) when (fault is not (DataFileException or OutOfMemoryException))
        {
            // The decoder trusts some numbers as indices.
            throw new DataFileException(Path, "the picture is damaged: its tables are not sound");
        }
    }

    /// <summary>On an axis of some length, a component has so many samples for so many pixels.</summary>
    private readonly record struct Sampling(int Pixels, int Samples, int Length)
    {
        public int Nearest(int pixel) => pixel * Samples / Pixels;

        /// <summary>The next nearest sample where there is one for two pixels, and otherwise the nearest.</summary>
        public int Next(int pixel) => Nearest(Pixels == 2 * Samples ? Math.Clamp(pixel + (pixel % 2 * 2) - 1, 0, Length - 1) : pixel);
    }

    private sealed record Component(byte[][] Rows, Sampling Across, Sampling Down)
    {
        /// <summary>On each axis, a pixel takes three parts of its nearest sample and one of the next.</summary>
        public double At(int row, int column)
        {
            if (Across.Pixels == Across.Samples && Down.Pixels == Down.Samples)
            {
                return Rows[row][column];
            }

            (byte[] near, byte[] far, int own, int other) = (Rows[Down.Nearest(row)], Rows[Down.Next(row)], Across.Nearest(column), Across.Next(column));
            return ((9 * near[own]) + (3 * (near[other] + far[own])) + far[other]) / 16.0;
        }
    }

    /// <summary>After a warning the decoder goes on as well as it can, which for most is with pixels that are not the picture's.</summary>
    private sealed class Faults(JpegReader reader) : jpeg_error_mgr
    {
        public override void error_exit() => throw new DataFileException(reader.Path, $"the picture is damaged: {format_message()}");

        public override void emit_message(int msg_level)
        {
            string message = msg_level < 0 ? format_message() : "";
            bool isStray = message.Contains("extraneous bytes", StringComparison.Ordinal);
            if (isStray && message[^2..].ToUpperInvariant() is ['D', >= '0' and <= '7'])
            {
                throw new DataFileException(reader.Path, "the picture is damaged: it has stray bytes before a restart marker; 'jpegtran FILE' may mend it");
            }

            if (isStray && reader.Warnings is [])
            {
                reader.Warnings.Add("it has stray bytes between its segments, which may be padding or a sign of damage");
            }
            else if (!isStray && (message.StartsWith("Corrupt", StringComparison.Ordinal) || message.StartsWith("Premature", StringComparison.Ordinal)
                || message.StartsWith("Inconsistent", StringComparison.Ordinal)))
            {
                error_exit();
            }
        }
    }
}
