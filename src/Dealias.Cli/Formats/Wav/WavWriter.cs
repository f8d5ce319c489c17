using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Wav;

/// <summary>Writes a recording as floats, so that nothing clips, and as RF64 if it passes 4 GiB.</summary>
internal static class WavWriter
{
    /// <summary>Writes frames, or frames by channels, at the sample rate of the array's <see cref="Recording"/>.</summary>
    public static void Write(string path, Stream stream, BlockedArray array, Precision precision)
    {
        long channels = array.Shape is [_, long count] ? count : 1;
        int maxChannels = ushort.MaxValue / (int)precision;
        if (channels > maxChannels)
        {
            throw new DataFileException(path, $"the result has {channels} channels, but WAV holds {maxChannels}; write .npy");
        }

        var encoding = new SampleEncoding(SampleType.Float, (int)precision, IsBigEndian: false);
        WavHeader.Write(stream, new WavFormat(((Recording)array.Kind).WithChannels((int)channels), encoding), array.Shape[0]);
        foreach (ReadOnlyMemory<double> block in array.Blocks)
        {
            SampleStream.Write(stream, precision, block.Span);
        }
    }
}
