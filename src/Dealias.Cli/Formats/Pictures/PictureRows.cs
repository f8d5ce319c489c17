using System.Buffers.Binary;

namespace Dealias.Cli.Formats.Pictures;

/// <summary>What the writers of pictures share.</summary>
internal static class PictureRows
{
    /// <summary>The picture that rows by columns, or those by channels, make: in 16 bits if they are of a 16-bit picture, and otherwise in 8.</summary>
    public static Picture Flat(BlockedArray array, int? bits) =>
        new(array.Shape is [_, _, long channels] ? (int)channels : 1, bits ?? (array.Kind as Picture)?.BitDepth ?? 8)
        {
            Appearance = (array.Kind as Picture)?.Appearance,
        };

    public static IEnumerable<ReadOnlyMemory<double>> Of(BlockedArray array, int length) =>
        array.Blocks.SelectMany(block => Enumerable.Range(0, block.Length / length).Select(row => block.Slice(row * length, length)));

    /// <summary>Rounds a row to big-endian samples.</summary>
    /// <returns>The number of visible samples that were outside [0, 1] by more than rounding. NaN becomes 0, uncounted.</returns>
    public static int Quantize(ReadOnlySpan<double> samples, Picture picture, Span<byte> row)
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
