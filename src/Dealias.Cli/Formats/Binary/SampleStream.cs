using System.Buffers;
using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace Dealias.Cli.Formats.Binary;

/// <summary>Moves runs of numbers between a stream and doubles, through a small buffer.</summary>
internal static class SampleStream
{
    /// <summary>The number of values converted at a time.</summary>
    public const int ChunkLength = 8192;

    /// <summary>The most bytes that one stands for under Deflate, which spends at least 2 bits on a run of 258.</summary>
    public const int BestDeflate = 1032;

    public static void Read(Stream stream, SampleEncoding encoding, Span<double> values)
    {
        byte[] buffer = ArrayPool<byte>.Shared.Rent(ChunkLength * encoding.Size);
        while (!values.IsEmpty)
        {
            int count = Math.Min(ChunkLength, values.Length);
            Span<byte> bytes = buffer.AsSpan(0, count * encoding.Size);
            stream.ReadExactly(bytes);
            encoding.Decode(bytes, values[..count]);
            values = values[count..];
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }

    /// <summary>Writes floats.</summary>
    public static void Write(Stream stream, Precision precision, ReadOnlySpan<double> values, bool isBigEndian = false)
    {
        Span<byte> buffer = stackalloc byte[ChunkLength * sizeof(float)];
        for (int count; !values.IsEmpty; values = values[count..])
        {
            count = Math.Min(buffer.Length / (int)precision, values.Length);
            Span<byte> bytes = buffer[..(count * (int)precision)];
            Encode(values[..count], precision, bytes);
            for (int start = 0; isBigEndian && start < bytes.Length; start += (int)precision)
            {
                bytes.Slice(start, (int)precision).Reverse();
            }

            stream.Write(bytes);
        }
    }

    /// <summary>Makes little-endian floats.</summary>
    public static void Encode(ReadOnlySpan<double> values, Precision precision, Span<byte> bytes)
    {
        if (precision == Precision.Double)
        {
            MemoryMarshal.AsBytes(values).CopyTo(bytes);
        }
        else
        {
            TensorPrimitives.ConvertTruncating(values, MemoryMarshal.Cast<byte, float>(bytes));
        }
    }

    /// <summary>Refuses a header that promises more bytes than follow the stream's position.</summary>
    public static void RequireBytes(string path, Stream stream, string what, BigInteger claimed)
    {
        long held = Math.Max(0, stream.Length - stream.Position);
        if (claimed > held)
        {
            throw new DataFileException(path, $"the header claims {claimed} bytes for {what}, but the file holds only {held}");
        }
    }
}
