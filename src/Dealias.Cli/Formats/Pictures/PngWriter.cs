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

    /// <summary>Writes rows by columns, or those by channels, and counts the samples that are clipped.</summary>
    public static long Write(Stream stream, BlockedArray array, int? bits)
    {
        (int height, int width) = ((int)array.Shape[0], (int)array.Shape[1]);
        Picture picture = PictureRows.Flat(array, bits);
        byte[] header = [0, 0, 0, 0, 0, 0, 0, 0, (byte)picture.BitDepth, ColourTypeByChannels[picture.Channels], 0, 0, 0];
        BinaryPrimitives.WriteInt32BigEndian(header, width);
        BinaryPrimitives.WriteInt32BigEndian(header.AsSpan(4), height);
        stream.Write(PngChunks.Signature);
        PngChunks.Write(stream, "IHDR"u8, header);
        PngAppearance.Write(stream, picture, picture.Appearance ?? new());

        int rowLength = width * picture.Channels;
        int pixelBytes = picture.Channels * picture.BitDepth / 8;
        byte[] row = new byte[width * pixelBytes];
        byte[] above = new byte[row.Length];
        byte[] filtered = [AverageFilter, .. row];
        long clipped = 0;
        using var pending = new MemoryStream();
        using (var deflate = new ZLibStream(pending, CompressionLevel.Optimal, leaveOpen: true))
        {
            foreach (ReadOnlyMemory<double> samples in PictureRows.Of(array, rowLength))
            {
                clipped += PictureRows.Quantize(samples.Span, picture, row);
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

    private static void Drain(MemoryStream pending, Stream stream)
    {
        PngChunks.Write(stream, "IDAT"u8, pending.GetBuffer().AsSpan(0, (int)pending.Length));
        pending.SetLength(0);
    }
}
