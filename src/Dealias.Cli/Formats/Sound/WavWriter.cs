using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Sound;

/// <summary>Writes a recording as floats, so that nothing clips, or as whole samples; and as RF64 if it passes 4 GiB.</summary>
internal static class WavWriter
{
    /// <summary>Writes frames, or frames by channels, at the rate of the array's <see cref="Recording"/>, and counts those that are clipped.</summary>
    public static long Write(Stream stream, BlockedArray array, Precision precision, int? bits)
    {
        var encoding = new SampleEncoding(bits is null ? SampleType.Float : SampleType.Signed, bits / 8 ?? (int)precision, IsBigEndian: false);
        WavFormat format = new(((Recording)array.Kind).WithChannels(array.Shape is [_, long channels] ? (int)channels : 1), encoding);
        WavHeader.Write(stream, format, array.Shape[0]);
        SoundQuantizer quantizer = new(bits ?? 1);
        byte[] bytes = [];
        foreach (ReadOnlyMemory<double> block in array.Blocks)
        {
            if (bits is null)
            {
                SampleStream.Write(stream, precision, block.Span);
                continue;
            }

            // Each word is overwritten from where its sample ends.
            bytes = bytes.Length >= (block.Length * encoding.Size) + sizeof(int) ? bytes : new byte[(block.Length * encoding.Size) + sizeof(int)];
            int next = 0;
            foreach (double sample in block.Span)
            {
                BitConverter.TryWriteBytes(bytes.AsSpan(next), quantizer.Level(sample));
                next += encoding.Size;
            }

            stream.Write(bytes, 0, next);
        }

        stream.Write(new byte[array.Shape[0] * format.FrameBytes % 2]);
        return quantizer.Clipped;
    }
}
