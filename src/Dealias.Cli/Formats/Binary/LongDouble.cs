using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Dealias.Cli.Formats.Binary;

/// <summary>Rounds C's <c>long double</c> to a double. Both of its layouts have a sign bit above a 15-bit exponent.</summary>
internal static class LongDouble
{
    private const int Bias = 16383;
    private const int SpecialExponent = 0x7FFF;

    /// <summary>A 16-byte value does not say which layout it has, so this takes the machine's own, as NumPy does.</summary>
    public static double Decode(ReadOnlySpan<byte> bytes) =>
        bytes.Length == 12 || RuntimeInformation.ProcessArchitecture is Architecture.X64 or Architecture.X86
            ? FromExtended(bytes)
            : FromQuadruple(bytes);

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
