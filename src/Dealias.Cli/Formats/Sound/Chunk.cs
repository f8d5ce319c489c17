using System.Text;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Sound;

/// <summary>A part of a WAV or AIFF file: four letters, a size, and a body of that many bytes.</summary>
internal readonly record struct Chunk(string Name, long Start, long Size)
{
    /// <summary>Where the next one starts, which is at an even offset.</summary>
    public long End => Start + Size + (Size & 1);

    /// <summary>The chunk at a stream's position, which moves on to its body; or null at the end.</summary>
    public static Chunk? Next(Stream stream, bool isBigEndian)
    {
        Span<byte> head = stackalloc byte[8];
        return stream.Position >= stream.Length || stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) < head.Length ? null
            : new Chunk(Encoding.ASCII.GetString(head[..4]), stream.Position, new Fields(head, isBigEndian).Word(4));
    }

    /// <summary>Whether whole chunks fill the file, from some bytes after the stream's position on.</summary>
    public static bool RunToEnd(Stream stream, long bytes, bool isBigEndian)
    {
        long end = stream.Position + bytes + (bytes & 1);
        while (end < stream.Length && stream.Seek(end, SeekOrigin.Begin) > 0 && Next(stream, isBigEndian) is { } chunk
            && chunk.Name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is ' ' or '_'))
        {
            end = chunk.End;
        }

        return end - stream.Length is 0 or 1;
    }

    /// <summary>Reads as much of the body as fits a buffer, once all of it is known to be there.</summary>
    public ReadOnlySpan<byte> ReadStart(string path, Stream stream, Span<byte> buffer)
    {
        SampleStream.RequireBytes(path, stream, $"the chunk '{Name}'", Size);
        Span<byte> body = buffer[..(int)Math.Min(Size, buffer.Length)];
        stream.ReadExactly(body);
        return body;
    }
}
