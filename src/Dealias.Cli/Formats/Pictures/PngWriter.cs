using System.Buffers.Binary;
using System.IO.Compression;

namespace Dealias.Cli.Formats.Pictures;

/// <summary>Writes PNG a row at a time. StbImageWriteSharp has no 16-bit output, and .NET supplies the hard parts.</summary>
internal static class PngWriter
{
    private const int ChunkBytes = 1 << 16;

    // Each byte is stored less the mean of those to its left and above it, which suits the smooth results of convolution.
    private const byte AverageFilter = 3;

    private static ReadOnlySpan<byte> ColourTypeByChannels => [0, 0, 4, 2, 6];

    /// <summary>Writes rows by columns, or rows by columns by channels: in 16 bits if it is a 16-bit picture, and otherwise in 8.</summary>
    /// <returns>The number of visible samples that were outside [0, 1] by more than rounding. NaN becomes 0, uncounted.</returns>
    public static long Write(Stream stream, BlockedArray array)
    {
        (int height, int width) = ((int)array.Shape[0], (int)array.Shape[1]);
        var picture = new Picture(array.Shape is [_, _, long channels] ? (int)channels : 1, (array.Kind as Picture)?.BitDepth ?? 8);
        byte[] header = [0, 0, 0, 0, 0, 0, 0, 0, (byte)picture.BitDepth, ColourTypeByChannels[picture.Channels], 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), height);
        stream.Write(PngChunks.Signature);
        PngChunks.Write(stream, "IHDR"u8, header);

        int rowLength = width * picture.Channels;
        int pixelBytes = picture.Channels * picture.BitDepth / 8;
        byte[] row = new byte[width * pixelBytes];
        byte[] above = new byte[row.Length];
        byte[] filtered = [AverageFilter, .. row];
        long clipped = 0;
        using var pending = new MemoryStream();
        using (var deflate = new ZLibStream(pending, CompressionLevel.Optimal, leaveOpen: true))
        {
            foreach (ReadOnlyMemory<double> samples in Rows(array, rowLength))
            {
                clipped += Quantize(samples.Span, picture, row);
                for (int i = 0; i < row.Length; i++)
                {
                    filtered[i + 1] = (byte)(row[i] - (((i < pixelBytes ? 0 : row[i - pixelBytes]) + above[i]) / 2));
                }

                deflate.Write(filtered);
                (row, above) = (above, row);
                if (pending.Length >= ChunkBytes)
                {
                    Drain(pending, stream);
                }
            }
        }

        Drain(pending, stream);
        PngChunks.Write(stream, "IEND"u8, []);
        return clipped;
    }

    private static IEnumerable<ReadOnlyMemory<double>> Rows(BlockedArray array, int length) =>
        array.Blocks.SelectMany(block => Enumerable.Range(0, block.Length / length).Select(row => block.Slice(row * length, length)));

    private static void Drain(MemoryStream pending, Stream stream)
    {
        PngChunks.Write(stream, "IDAT"u8, pending.GetBuffer().AsSpan(0, (int)pending.Length));
        pending.SetLength(0);
    }

    private static int Quantize(ReadOnlySpan<double> samples, Picture picture, Span<byte> row)
    {
        int white = (1 << picture.BitDepth) - 1;
        int clipped = 0;
        for (int i = 0; i < samples.Length; i++)
        {
            double level = Math.Round(samples[i] * white);
            if (!(level >= 0 && level <= white))
            {
                int alpha = i - (i % picture.Channels) + picture.Channels - 1;
                bool isHidden = picture.HasAlpha && i != alpha && Math.Round(samples[alpha] * white) <= 0;
                clipped += isHidden || double.IsNaN(level) ? 0 : 1;
                level = level > white ? white : 0;
            }

            if (picture.BitDepth == 16)
            {
                BinaryPrimitives.WriteUInt16BigEndian(row[(2 * i)..], (ushort)level);
            }
            else
            {
                row[i] = (byte)level;
            }
        }

        return clipped;
    }
}
