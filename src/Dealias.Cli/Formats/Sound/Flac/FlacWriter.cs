using System.Numerics;
using System.Numerics.Tensors;

namespace Dealias.Cli.Formats.Sound;

/// <summary>Writes FLAC with the polynomial predictors alone, which is quick, and within some percent of the smallest.</summary>
internal sealed class FlacWriter
{
    public const int MostChannels = 8;
    public const int HighestRate = (1 << 20) - 1;

    private const int BlockLength = 4096;

    /// <summary>A whole block's residuals are coded in 2 to this power parts.</summary>
    private const int PartsOrder = 3;

    /// <summary>The rates that a block's header has a code for, from code 1 on. Some players want that.</summary>
    private static readonly int[] _rates = [88200, 176400, 192000, 8000, 16000, 22050, 24000, 32000, 44100, 48000, 96000];

    private readonly Stream _stream;
    private readonly Recording _recording;
    private readonly int _depth;
    private readonly long[] _residuals = new long[BlockLength];
    private FlacChecksums _checksums;
    private ulong _word;
    private int _held;

    private FlacWriter(Stream stream, Recording recording, int depth) => (_stream, _recording, _depth) = (stream, recording, depth);

    /// <inheritdoc cref="WavWriter.Write"/>
    public static long Write(Stream stream, BlockedArray array, int depth)
    {
        int channels = array.Shape is [_, long count] ? (int)count : 1;
        FlacWriter writer = new(stream, ((Recording)array.Kind).WithChannels(channels), depth);
        writer.Header(array.Shape[0]);
        SoundQuantizer quantizer = new(depth);
        long[][] levels = [.. Enumerable.Range(0, channels).Select(_ => new long[BlockLength])];
        (int channel, int length, long number) = (0, 0, 0);
        foreach (ReadOnlyMemory<double> block in array.Blocks)
        {
            foreach (double sample in block.Span)
            {
                levels[channel][length] = quantizer.Level(sample);
                (channel, length) = channel + 1 < channels ? (channel + 1, length) : (0, length + 1);
                if (channel == 0 && (length == BlockLength || (number * BlockLength) + length == array.Shape[0]))
                {
                    writer.Block(levels, length, number++);
                    length = 0;
                }
            }
        }

        return quantizer.Clipped;
    }

    private void Put(long value, int bits)
    {
        (_word, _held) = ((_word << bits) | (ulong)(value & ((1L << bits) - 1)), _held + bits);
        for (; _held >= 8; _held -= 8)
        {
            byte next = (byte)(_word >> (_held - 8));
            _checksums.Add(next);
            _stream.WriteByte(next);
        }
    }

    /// <summary>The sizes of the blocks, and the checksum of all the samples, are left as unknown.</summary>
    private void Header(long frames)
    {
        _stream.Write([.. "fLaC"u8, 0x80, 0, 0, 34]);
        Put((BlockLength << 16) | BlockLength, 32);
        Put(0, 48);
        Put((_recording.SampleRate << 8) | ((_recording.Channels - 1) << 5) | (_depth - 1), 28);
        Put(frames < 1L << 36 ? frames : 0, 36);
        _stream.Write(new byte[16]);
    }

    private void Block(long[][] levels, int length, long number)
    {
        bool takesSide = levels.Length == 2 && TrySide(levels[0].AsSpan(0, length), levels[1].AsSpan(0, length));
        _checksums = default;
        Put(FlacDecoder.Sync << 1, 16);
        Put(0x70 | (Array.IndexOf(_rates, _recording.SampleRate) + 1), 8);
        Put(takesSide ? FlacDecoder.LeftAndSide : levels.Length - 1, 4);
        Put(FlacDecoder.Depths.IndexOf((byte)_depth) << 1, 4);

        // The number is coded as UTF-8 codes a character.
        int more = number < 0x80 ? 0 : (BitOperations.Log2((ulong)number) - 1) / 5;
        Put(more == 0 ? number : (0xFF80L >> more) | (number >> (6 * more)), 8);
        while (more-- > 0)
        {
            Put(0x80 | ((number >> (6 * more)) & 0x3F), 8);
        }

        Put(length - 1, 16);
        Put(_checksums.Header, 8);
        for (int channel = 0; channel < levels.Length; channel++)
        {
            Channel(levels[channel].AsSpan(0, length), _depth + (takesSide ? channel : 0));
        }

        Put(0, -_held & 7);
        Put(_checksums.Whole, 16);
    }

    /// <summary>Puts the difference of two channels in the right one's place, if it is the smoother.</summary>
    private bool TrySide(Span<long> left, Span<long> right)
    {
        long alone = Miss(right, 2);
        TensorPrimitives.Subtract(left, right, right);
        if (Miss(right, 2) < alone)
        {
            return true;
        }

        TensorPrimitives.Subtract(left, right, right);
        return false;
    }

    /// <summary>Fills in the residuals of a predictor, with their signs folded into their lowest bits, and returns their sum.</summary>
    private long Miss(ReadOnlySpan<long> levels, int order)
    {
        (long sum, long[] weights) = (0, FlacDecoder.Polynomials[order]);
        for (int index = order; index < levels.Length; index++)
        {
            long residual = levels[index];
            for (int back = 0; back < weights.Length; back++)
            {
                residual -= weights[back] * levels[index - 1 - back];
            }

            sum += _residuals[index] = (residual << 1) ^ (residual >> 63);
        }

        return sum;
    }

    private void Channel(ReadOnlySpan<long> levels, int size)
    {
        if (!levels.ContainsAnyExcept(levels[0]))
        {
            Put(0, 8);
            Put(levels[0], size);
            return;
        }

        int order = 0;
        for (long least = Miss(levels, 0); order < Math.Min(4, levels.Length - 1) && Miss(levels, order + 1) is long sum && sum < least; least = sum)
        {
            order++;
        }

        Miss(levels, order);
        Put((8 + order) << 1, 8);
        foreach (long level in levels[..order])
        {
            Put(level, size);
        }

        int partsOrder = levels.Length == BlockLength ? PartsOrder : 0, length = levels.Length >> partsOrder, parameterBits = _depth > 16 ? 5 : 4;
        Put(((parameterBits - 4) << 4) | partsOrder, 6);
        for (int start = 0; start < levels.Length; start += length)
        {
            Rice(_residuals.AsSpan(Math.Max(start, order)..(start + length)), parameterBits);
        }
    }

    private void Rice(ReadOnlySpan<long> residuals, int parameterBits)
    {
        int parameter = Math.Min(BitOperations.Log2((ulong)(TensorPrimitives.Sum(residuals) / residuals.Length)), (1 << parameterBits) - 2);
        Put(parameter, parameterBits);
        foreach (long residual in residuals)
        {
            for (long zeros = residual >> parameter; zeros > 0; zeros -= 32)
            {
                Put(0, (int)Math.Min(zeros, 32));
            }

            Put((1L << parameter) | (residual & ((1L << parameter) - 1)), parameter + 1);
        }
    }
}
