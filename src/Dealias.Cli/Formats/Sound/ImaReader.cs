using System.Buffers.Binary;

namespace Dealias.Cli.Formats.Sound;

/// <summary>
/// Reads IMA ADPCM as WAV holds it. A block starts with a sample and a step's number for each channel. Then the channels take turns, with
/// four bytes of eight codes each.
/// </summary>
internal sealed class ImaReader(string path, Stream stream, Recording recording, int blockBytes, long start, long frames)
    : BlockReader(path, stream, recording, frames)
{
    private const int Word = 4;

    private readonly byte[] _bytes = new byte[blockBytes];
    private readonly double[] _samples = new double[FramesIn(blockBytes, blockBytes, recording.Channels) * recording.Channels];

    /// <summary>The standard's steps. Each is about a tenth larger than the one before.</summary>
    private static ReadOnlySpan<short> Steps =>
    [
        7, 8, 9, 10, 11, 12, 13, 14, 16, 17, 19, 21, 23, 25, 28, 31, 34, 37, 41, 45, 50, 55, 60, 66, 73, 80, 88, 97, 107, 118, 130, 143, 157, 173, 190, 209,
        230, 253, 279, 307, 337, 371, 408, 449, 494, 544, 598, 658, 724, 796, 876, 963, 1060, 1166, 1282, 1411, 1552, 1707, 1878, 2066, 2272, 2499, 2749,
        3024, 3327, 3660, 4026, 4428, 4871, 5358, 5894, 6484, 7132, 7845, 8630, 9493, 10442, 11487, 12635, 13899, 15289, 16818, 18500, 20350, 22385,
        24623, 27086, 29794, 32767,
    ];

    /// <summary>The frames in some bytes, whose last block may be short.</summary>
    public static long FramesIn(long bytes, int blockBytes, int channels)
    {
        return (bytes / blockBytes * InBlock(blockBytes)) + InBlock(bytes % blockBytes);

        long InBlock(long length) => Math.Max(0, (length / (Word * channels) * 8) - 7);
    }

    protected override (long First, ReadOnlyMemory<double> Samples) BlockWith(long frame)
    {
        (int channels, int perBlock) = (Kind.Channels, _samples.Length / Kind.Channels);
        (long block, int count) = (frame / perBlock, (int)Math.Min(perBlock, Shape[0] - (frame / perBlock * perBlock)));
        Stream.Position = start + (block * blockBytes);
        Stream.ReadExactly(_bytes, 0, (count + 14) / 8 * Word * channels);
        for (int channel = 0; channel < channels; channel++)
        {
            (int sample, int number) = (BinaryPrimitives.ReadInt16LittleEndian(_bytes.AsSpan(channel * Word)), _bytes[(channel * Word) + 2]);
            if (number >= Steps.Length)
            {
                throw new DataFileException(Path, $"the ADPCM block at frame {block * perBlock} is damaged: it has no step {number}");
            }

            _samples[channel] = sample / 32768.0;
            for (int index = 0; index < count - 1; index++)
            {
                int code = _bytes[(((((index / 8) + 1) * channels) + channel) * Word) + (index % 8 / 2)] >> (index % 2 * 4), step = Steps[number];
                int change = (step >> 3) + ((code & 1) * (step >> 2)) + (((code >> 1) & 1) * (step >> 1)) + (((code >> 2) & 1) * step);
                sample = Math.Clamp((code & 8) == 0 ? sample + change : sample - change, short.MinValue, short.MaxValue);
                number = Math.Clamp(number + ((code & 4) == 0 ? -1 : 2 * ((code & 3) + 1)), 0, Steps.Length - 1);
                _samples[((index + 1) * channels) + channel] = sample / 32768.0;
            }
        }

        return (block * perBlock, _samples.AsMemory(0, count * channels));
    }
}
