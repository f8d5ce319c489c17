using BitMiracle.LibTiff.Classic;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Tiffs;

/// <summary>Puts the strips or tiles of pages in their places in an array.</summary>
/// <param name="tiff">The file.</param>
/// <param name="turned">What LibTiff is shown in place of its tags, if anything.</param>
/// <param name="page">What its pages are like.</param>
/// <param name="usesPalette">Whether each sample is looked up, and becomes three.</param>
/// <param name="channels">The channels of the array.</param>
/// <param name="values">The array.</param>
internal sealed class TiffDecoder(Tiff tiff, TurnedDirectories? turned, TiffPage page, bool usesPalette, int channels, Sink values)
{
    private readonly double _white = page.Type == SampleType.Float ? 1 : Math.ScaleB(1, page.Bits - (page.Type == SampleType.Signed ? 1 : 0)) - 1;
    private byte[] _bytes = [];
    private double[] _row = [];
    private short[][] _palette = [];

    /// <summary>Decodes the current page, whose first sample goes to some place; or if a stream is given, a plane like it that lies there.</summary>
    public void Decode(int start, Stream? plain)
    {
        // LibTiff turns whole bytes to this machine's order if it knows theirs. The predictor of floats has an order of its own.
        bool isBigEndian = (plain is not null && tiff.IsBigEndian())
            || (turned is not null && TiffPage.Number(tiff, TiffTag.PREDICTOR) != (int)Predictor.FLOATINGPOINT);
        bool isDifferenced = turned?.IsDifferenced(tiff.CurrentDirOffset()) == true
            && (Compression)TiffPage.Number(tiff, TiffTag.COMPRESSION) != Compression.NONE;
        if (page.Colour == Photometric.YCBCR)
        {
            tiff.SetField(TiffTag.JPEGCOLORMODE, JpegColorMode.RGB);
        }

        _palette = usesPalette ? Array.ConvertAll(tiff.GetField(TiffTag.COLORMAP), colour => colour.ToShortArray()) : [];
        (int rows, int columns, int samples) = page.Piece(tiff);
        int rowBytes = (int)((((long)columns * samples * page.Bits) + 7) / 8), piece = 0;
        _bytes = _bytes.Length >= rows * rowBytes ? _bytes : new byte[rows * rowBytes];
        _row = _row.Length == columns * samples ? _row : new double[columns * samples];
        for (int sample = 0; sample < page.Samples; sample += samples)
        {
            for (int top = 0; top < page.Height; top += rows)
            {
                for (int left = 0, count = Math.Min(rows, page.Height - top); left < page.Width; left += columns, piece++)
                {
                    int wanted = (tiff.IsTiled() ? rows : count) * rowBytes;
                    int got = plain is not null ? plain.ReadAtLeast(_bytes.AsSpan(0, wanted), wanted)
                        : tiff.IsTiled() ? tiff.ReadEncodedTile(piece, _bytes, 0, wanted)
                        : tiff.ReadEncodedStrip(piece, _bytes, 0, wanted);
                    TiffFile.Require(got == wanted, forgivesReports: false);
                    for (int row = 0; row < count; row++)
                    {
                        Span<byte> bytes = _bytes.AsSpan(row * rowBytes, rowBytes);
                        AddUp(isDifferenced ? bytes : [], samples);
                        Unpack(bytes, isBigEndian);
                        Place(start + sample, top + row, left, Math.Min(columns, page.Width - left), samples, isFirst: sample == 0);
                    }
                }
            }
        }
    }

    /// <summary>Adds to each big-endian sample of a row the same one of the pixel before.</summary>
    private void AddUp(Span<byte> bytes, int samples)
    {
        for (int size = page.Bits / 8, start = samples * size; size > 0 && start < bytes.Length; start += size)
        {
            for (int place = start + size - 1, sum = 0; place >= start; place--, sum >>= 8)
            {
                bytes[place] = (byte)(sum += bytes[place] + bytes[place - (samples * size)]);
            }
        }
    }

    /// <summary>Samples that are not of whole bytes are packed, the highest bit first.</summary>
    private void Unpack(Span<byte> bytes, bool isBigEndian)
    {
        if (page.Bits % 8 == 0)
        {
            new SampleEncoding(page.Type, page.Bits / 8, isBigEndian).Decode(bytes, _row);
            return;
        }

        for (int index = 0, next = 0, word = 0, held = 0; index < _row.Length; index++)
        {
            for (; held < page.Bits; held += 8)
            {
                word = (word << 8) | bytes[next++];
            }

            held -= page.Bits;
            _row[index] = (word >> held) & ((1 << page.Bits) - 1);
        }
    }

    private void Place(int start, int row, int left, int columns, int samples, bool isFirst)
    {
        bool isInverted = isFirst && page is { Colour: Photometric.MINISWHITE, Type: SampleType.Unsigned };
        for (int column = 0; column < columns; column++)
        {
            int place = start + (page.Orientation.ShownIndex(row, left + column, page.Width, page.Height) * channels);
            for (int sample = 0; sample < (usesPalette ? 3 : samples); sample++)
            {
                double value = usesPalette ? (ushort)_palette[sample][(int)_row[column]] / (double)ushort.MaxValue : _row[(column * samples) + sample] / _white;
                values.Set(place + sample, isInverted && sample == 0 ? 1 - value : value);
            }
        }
    }
}
