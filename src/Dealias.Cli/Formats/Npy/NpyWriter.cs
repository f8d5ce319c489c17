using System.Text;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Npy;

/// <summary>Writes version 1 of NPY, little-endian and row-major.</summary>
internal static class NpyWriter
{
    // The values start at a multiple of this, so that the file can be mapped into memory.
    private const int Alignment = 64;
    private const int PrefixLength = 10;

    public static void Write(Stream stream, BlockedArray array, Precision precision)
    {
        WriteHeader(stream, array.IsComplex ? $"c{2 * (int)precision}" : $"f{(int)precision}", array.Shape);
        foreach (ReadOnlyMemory<double> block in array.Blocks)
        {
            SampleStream.Write(stream, precision, block.Span);
        }
    }

    public static void Write(Stream stream, long[] integers)
    {
        WriteHeader(stream, "i8", [integers.Length]);
        using BinaryWriter writer = new(stream, Encoding.ASCII, leaveOpen: true);
        Array.ForEach(integers, writer.Write);
    }

    private static void WriteHeader(Stream stream, string type, long[] lengths)
    {
        string shape = string.Join(", ", lengths) + (lengths.Length == 1 ? "," : "");
        string dictionary = $"{{'descr': '<{type}', 'fortran_order': False, 'shape': ({shape}), }}";
        int length = ((PrefixLength + dictionary.Length + Alignment) / Alignment * Alignment) - PrefixLength;

        stream.Write([.. NpyHeader.Signature, 1, 0, (byte)length, (byte)(length >> 8)]);
        stream.Write(Encoding.ASCII.GetBytes(dictionary.PadRight(length - 1) + "\n"));
    }
}
