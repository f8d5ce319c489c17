using System.Buffers;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Dealias.Cli.Formats.Binary;

/// <summary>Moves runs of numbers between a stream and doubles, through a small buffer.</summary>
internal static class SampleStream
{
    /// <summary>The number of values converted at a time.</summary>
    public const int ChunkLength = 8192;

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

    /// <summary>Writes little-endian floats.</summary>
    public static void Write(Stream stream, Precision precision, ReadOnlySpan<double> values)
    {
        Span<float> narrow = stackalloc float[ChunkLength];
        while (!values.IsEmpty)
        {
            ReadOnlySpan<double> chunk = values[..Math.Min(ChunkLength, values.Length)];
            values = values[chunk.Length..];
            if (precision == Precision.Double)
            {
                stream.Write(MemoryMarshal.AsBytes(chunk));
                continue;
            }

            for (int i = 0; i < chunk.Length; i++)
            {
                narrow[i] = (float)chunk[i];
            }

            stream.Write(MemoryMarshal.AsBytes(narrow[..chunk.Length]));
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
