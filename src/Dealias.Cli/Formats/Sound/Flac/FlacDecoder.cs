using System.Numerics;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Sound;

/// <summary>Decodes the blocks of a FLAC file, which RFC 9639 calls frames. Each channel is a prediction from its past, and what that missed.</summary>
/// <param name="bits">The file.</param>
/// <param name="channels">The channels of every block.</param>
/// <param name="depth">The bits of a sample.</param>
internal sealed class FlacDecoder(FlacBits bits, int channels, int depth)
{
    public const int Sync = 0x7FFC;
    public const int LeftAndSide = 8, SideAndRight = 9, MidAndSide = 10;

    private long[] _levels = [];
    private double[] _samples = [];

    /// <summary>The weights of the predictors that extend a polynomial of each order, the nearest sample's first.</summary>
    public static long[][] Polynomials { get; } = [[], [1], [2, -1], [3, -3, 1], [4, -6, 4, -1]];

    /// <summary>The depth that each code of a header stands for. 0 is the file's own.</summary>
    public static ReadOnlySpan<byte> Depths => [0, 8, 12, 255, 16, 20, 24, 32];

    /// <summary>Decodes the block at an offset, into memory that the next one uses again.</summary>
    /// <returns>Its interleaved samples; and its number, which counts frames if blocks vary in length and otherwise blocks.</returns>
    /// <exception cref="InvalidDataException">It is damaged.</exception>
    public (ReadOnlyMemory<double> Samples, long Number, bool CountsFrames) Decode(long offset)
    {
        bits.Restart(offset);
        Damage.Unless(bits.Unsigned(15) == Sync, "no block starts there");
        (bool countsFrames, int lengthCode, int rateCode) = (bits.Unsigned(1) == 1, (int)bits.Unsigned(4), (int)bits.Unsigned(4));
        (int layout, int stated, long number) = ((int)bits.Unsigned(4), Depths[(int)bits.Unsigned(4) >> 1], Number());
        int length = lengthCode switch
        {
            0 or 1 => 192 * lengthCode,
            <= 5 => 144 << lengthCode,
            <= 7 => (int)bits.Unsigned(8 * (lengthCode - 5)) + 1,
            _ => 1 << lengthCode,
        };
        bits.Unsigned((rateCode == 12 ? 8 : rateCode is 13 or 14 ? 16 : 0) + 8);
        Damage.Unless(bits.Checksums.Header == 0 && length > 0 && layout <= MidAndSide, "a block's header is wrong");
        Damage.Unless((layout < LeftAndSide ? layout + 1 : 2) == channels && (stated == 0 || stated == depth), "its channels or bits change");

        (_levels, _samples) = _levels.Length >= length * channels ? (_levels, _samples) : (new long[length * channels], new double[length * channels]);
        for (int channel = 0; channel < channels; channel++)
        {
            bool isSide = layout >= LeftAndSide && channel == (layout == SideAndRight ? 0 : 1);
            Channel(_levels.AsSpan(channel * length, length), depth + (isSide ? 1 : 0));
        }

        bits.SkipToByte();
        bits.Unsigned(16);
        Damage.Unless(bits.Checksums.Whole == 0, "a block's checksum is wrong");
        Interleave(length, layout);
        return (_samples.AsMemory(0, length * channels), number, countsFrames);
    }

    /// <summary>It is coded as UTF-8 codes a character.</summary>
    private long Number()
    {
        uint first = (uint)bits.Unsigned(8);
        int ones = BitOperations.LeadingZeroCount(~(first << 24));
        long number = first & (0x7F >> ones);
        for (int more = ones - 1; more > 0; more--)
        {
            number = (number << 6) | (bits.Unsigned(8) & 0x3F);
        }

        return number;
    }

    private void Channel(Span<long> levels, int size)
    {
        int type = (int)bits.Unsigned(7);
        long wasted = bits.Unsigned(1) == 1 ? bits.Unary() + 1 : 0;
        int order = type switch { 0 => 1, 1 => levels.Length, >= 8 and <= 12 => type - 8, >= 32 and < 64 => type - 31, _ => int.MaxValue };
        Damage.Unless(wasted < size && order <= levels.Length, "a channel's header is wrong");
        foreach (ref long level in levels[..order])
        {
            level = bits.Signed(size - (int)wasted);
        }

        if (type == 0)
        {
            levels.Fill(levels[0]);
        }
        else if (type > 1)
        {
            Predict(levels, order, hasOwnWeights: type >= 32);
        }

        for (int index = 0; wasted > 0 && index < levels.Length; index++)
        {
            levels[index] <<= (int)wasted;
        }
    }

    private void Predict(Span<long> levels, int order, bool hasOwnWeights)
    {
        (int precision, int shift) = hasOwnWeights ? ((int)bits.Unsigned(4) + 1, (int)bits.Signed(5)) : (0, 0);
        Damage.Unless(precision < 16 && shift >= 0, "a predictor is wrong");
        Span<long> weights = stackalloc long[order];
        for (int back = 0; back < order; back++)
        {
            weights[^(back + 1)] = hasOwnWeights ? bits.Signed(precision) : Polynomials[order][back];
        }

        Residuals(levels, order);
        for (int index = order; index < levels.Length; index++)
        {
            long sum = 0;
            ReadOnlySpan<long> past = levels.Slice(index - order, order);
            for (int tap = 0; tap < past.Length; tap++)
            {
                sum += weights[tap] * past[tap];
            }

            levels[index] += sum >> shift;
        }
    }

    /// <summary>They come in equal parts, each with a Rice code of its own, or else with a fixed size.</summary>
    private void Residuals(Span<long> levels, int order)
    {
        (int parameterBits, int parts) = ((int)bits.Unsigned(2) + 4, 1 << (int)bits.Unsigned(4));
        Damage.Unless(parameterBits <= 5 && levels.Length % parts == 0 && levels.Length / parts >= order, "a residual's header is wrong");
        for (int part = 0, length = levels.Length / parts; part < parts; part++)
        {
            int parameter = (int)bits.Unsigned(parameterBits), size = parameter == (1 << parameterBits) - 1 ? (int)bits.Unsigned(5) : -1;
            foreach (ref long level in levels[Math.Max(order, part * length)..((part + 1) * length)])
            {
                long folded = size < 0 ? (bits.Unary() << parameter) | bits.Unsigned(parameter) : 0;
                level = size < 0 ? (folded >> 1) ^ -(folded & 1) : bits.Signed(size);
            }
        }
    }

    private void Interleave(int length, int layout)
    {
        for (int index = 0; layout >= LeftAndSide && index < length; index++)
        {
            (long first, long second) = (_levels[index], _levels[length + index]);
            long left = layout == LeftAndSide ? first : layout == SideAndRight ? first + second : first + ((second + 1) >> 1);
            (_levels[index], _levels[length + index]) = (left, layout == SideAndRight ? second : left - second);
        }

        double scale = Math.ScaleB(1, 1 - depth);
        for (int channel = 0; channel < channels; channel++)
        {
            for (int index = 0; index < length; index++)
            {
                _samples[(index * channels) + channel] = _levels[(channel * length) + index] * scale;
            }
        }
    }
}
