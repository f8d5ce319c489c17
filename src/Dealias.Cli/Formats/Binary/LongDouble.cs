using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Dealias.Cli.Formats.Binary;

/// <summary>Rounds C's <c>long double</c> to a double. Both of its layouts have a sign bit above a 15-bit exponent.</summary>
internal static class LongDouble
{
    private const int Bias = 16383;
    private const int SpecialExponent = 0x7FFF;

    /// <summary>Exponents this far from the bias are beyond a double's, and so are a sign of the wrong layout.</summary>
    private const int UsualReach = 1100;

    /// <summary>
    /// The layout of the 16-byte values from a stream's position, which no header gives: the one in which fewer look wrong. Small whole numbers
    /// in binary128 look like x87 zeros, so if all would be zero, that is the sign. Only if nothing tells is it this machine's, as in NumPy.
    /// </summary>
    public static SampleType LayoutOf(Stream stream, long count, bool isBigEndian)
    {
        (long lead, bool hasExtended) = (0, false);
        Span<byte> bytes = stackalloc byte[16];
        for (long index = 0; index < count && Math.Abs(lead) < 1000; index++)
        {
            stream.ReadExactly(bytes);
            bytes[..(isBigEndian ? 16 : 0)].Reverse();
            bool isZero = !bytes[..9].ContainsAnyExcept((byte)0) && (bytes[9] & 0x7F) == 0;
            bool fitsExtended = isZero || (bytes[7] >= 0x80 && IsUsual(bytes[8..]));
            bool fitsQuadruple = BinaryPrimitives.ReadUInt128LittleEndian(bytes) << 1 == 0 || IsUsual(bytes[14..]);
            (lead, hasExtended) = (lead + (fitsExtended ? 1 : 0) - (fitsQuadruple ? 1 : 0), hasExtended || !isZero);
        }

        bool isExtended = lead != 0 ? lead > 0 : hasExtended && RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.X86;
        return isExtended ? SampleType.Float : SampleType.Quadruple;

        static bool IsUsual(ReadOnlySpan<byte> top) =>
            (BinaryPrimitives.ReadUInt16LittleEndian(top) & SpecialExponent) is SpecialExponent or (> Bias - UsualReach and < Bias + UsualReach);
    }

    /// <summary>The x87 layout: a 64-bit significand that stores its leading one, then the exponent, then padding.</summary>
    public static double FromExtended(ReadOnlySpan<byte> bytes) =>
        Compose(BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]), BinaryPrimitives.ReadUInt64LittleEndian(bytes));

    /// <summary>IEEE binary128: 112 bits of fraction under an implied one.</summary>
    public static double FromQuadruple(ReadOnlySpan<byte> bytes)
    {
        UInt128 bits = BinaryPrimitives.ReadUInt128LittleEndian(bytes);

        // The lowest kept bit records whether any dropped bit was set, which settles ties in the rounding.
        ulong sticky = (ulong)bits << 15 == 0 ? 0UL : 1UL;
        return Compose((ushort)(bits >> 112), (1UL << 63) | (ulong)(bits >> 49) | sticky);
    }

    private static double Compose(ushort signAndExponent, ulong significand)
    {
        int exponent = signAndExponent & SpecialExponent;
        double magnitude = exponent switch
        {
            0 => 0,
            SpecialExponent => significand == 1UL << 63 ? double.PositiveInfinity : double.NaN,
            _ => significand >> 63 == 1 ? Math.ScaleB(significand, exponent - Bias - 63) : double.NaN,
        };
        return signAndExponent > SpecialExponent ? -magnitude : magnitude;
    }
}
