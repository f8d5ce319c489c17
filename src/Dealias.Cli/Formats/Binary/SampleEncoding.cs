using System.Numerics;
using System.Runtime.InteropServices;
using NAudio.Codecs;

namespace Dealias.Cli.Formats.Binary;

internal enum SampleType
{
    Boolean,
    Signed,
    Unsigned,

    /// <summary>IEEE 754, or in 12 and 16 bytes, the x87's extended precision.</summary>
    Float,

    /// <summary>IEEE binary128.</summary>
    Quadruple,

    /// <summary>A byte that stands for a 16-bit sample on a logarithmic scale, as in telephones.</summary>
    MuLaw,

    /// <inheritdoc cref="MuLaw"/>
    ALaw,
}

/// <summary>How one real number is stored. This code takes the machine to be little-endian.</summary>
/// <param name="Type">The kind of number.</param>
/// <param name="Size">Its size in bytes: 1 to 8 for integers, and 2, 4, 8, 12 or 16 for floats.</param>
/// <param name="IsBigEndian">Its byte order.</param>
internal readonly record struct SampleEncoding(SampleType Type, int Size, bool IsBigEndian)
{
    /// <summary>Converts stored numbers to doubles. It may change <paramref name="bytes"/>.</summary>
    public void Decode(Span<byte> bytes, Span<double> values)
    {
        for (int start = 0; IsBigEndian && start < bytes.Length; start += Size)
        {
            bytes.Slice(start, Size).Reverse();
        }

        switch (Type, Size)
        {
            case (SampleType.Signed, 2):
                Widen<short>(bytes, values);
                break;
            case (SampleType.Unsigned, 1):
                Widen<byte>(bytes, values);
                break;
            case (SampleType.Unsigned, 2):
                Widen<ushort>(bytes, values);
                break;
            case (SampleType.Float, 2):
                Widen<Half>(bytes, values);
                break;
            case (SampleType.Float, 4):
                Widen<float>(bytes, values);
                break;
            case (SampleType.Float, 8):
                Widen<double>(bytes, values);
                break;
            default:
                for (int i = 0; i < values.Length; i++)
                {
                    values[i] = DecodeOne(bytes.Slice(i * Size, Size));
                }

                break;
        }
    }

    private static void Widen<T>(ReadOnlySpan<byte> bytes, Span<double> values)
        where T : struct, INumberBase<T>
    {
        ReadOnlySpan<T> stored = MemoryMarshal.Cast<byte, T>(bytes);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = double.CreateTruncating(stored[i]);
        }
    }

    private double DecodeOne(ReadOnlySpan<byte> bytes)
    {
        if (Type is SampleType.Float or SampleType.Quadruple)
        {
            return Type == SampleType.Float ? LongDouble.FromExtended(bytes) : LongDouble.FromQuadruple(bytes);
        }

        // The number fills the top of the word, so that shifting it down extends its sign.
        ulong word = 0;
        foreach (byte part in bytes)
        {
            word = (word >> 8) | ((ulong)part << 56);
        }

        int unused = 64 - (8 * Size);
        return Type switch
        {
            SampleType.Signed => (double)((long)word >> unused),
            SampleType.Unsigned => word >> unused,
            SampleType.MuLaw => MuLawDecoder.MuLawToLinearSample(bytes[0]),
            SampleType.ALaw => ALawDecoder.ALawToLinearSample(bytes[0]),
            _ => word == 0 ? 0 : 1,
        };
    }
}
