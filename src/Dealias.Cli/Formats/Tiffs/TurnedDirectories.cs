using BitMiracle.LibTiff.Classic;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Tiffs;

/// <summary>
/// The header and the tags of a big-endian BigTIFF, as Bio-Formats writes, turned little-endian. LibTiff.NET cannot open such a file, so it
/// is shown these in their places. The pixels stay as they are.
/// </summary>
internal sealed class TurnedDirectories
{
    private const int EntryBytes = 20;

    private readonly Stream _stream;
    private readonly SortedDictionary<long, byte[]> _turned = [];
    private readonly HashSet<long> _differenced = [];
    private readonly long[] _offsets;
    private long _bytes;

    private TurnedDirectories(Stream stream, long first)
    {
        (_stream, _turned[0]) = (stream, [.. "II+\0"u8, 8, 0, 0, 0, .. BitConverter.GetBytes(first)]);
        for (long offset = first; offset != 0;)
        {
            offset = Directory(offset);
        }

        _offsets = [.. _turned.Keys];
    }

    /// <summary>The size of the numbers of each type of tag. A fraction is two.</summary>
    private static ReadOnlySpan<byte> Sizes => [0, 1, 1, 2, 4, 4, 1, 1, 2, 4, 4, 4, 8, 4, 0, 0, 8, 8, 8];

    /// <summary>Gives null for any other kind of TIFF, and leaves the stream at its start.</summary>
    /// <exception cref="InvalidDataException">The tags are damaged.</exception>
    public static TurnedDirectories? Of(Stream stream)
    {
        Span<byte> header = stackalloc byte[16];
        bool isMeant = stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false) == header.Length && header.StartsWith("MM\0+"u8);
        TurnedDirectories? directories = isMeant ? new(stream, (long)new Fields(header, isBigEndian: true).Number(8, 8)) : null;
        stream.Position = 0;
        return directories;
    }

    /// <summary>Whether a page's samples are differences from those to their left. That is hidden, since they must be turned before they are added.</summary>
    public bool IsDifferenced(long directory) => _differenced.Contains(directory);

    /// <summary>Replaces what has been turned, within some bytes that were read from an offset.</summary>
    public void Overlay(long offset, Span<byte> bytes)
    {
        int found = Array.BinarySearch(_offsets, offset);
        for (int index = found < 0 ? ~found - 1 : found; index < _offsets.Length && _offsets[index] < offset + bytes.Length; index++)
        {
            byte[] turned = _turned[_offsets[index]];
            (long start, long end) = (Math.Max(offset, _offsets[index]), Math.Min(offset + bytes.Length, _offsets[index] + turned.Length));
            turned.AsSpan((int)Math.Min(start - _offsets[index], turned.Length), (int)Math.Max(0, end - start)).CopyTo(bytes[(int)(start - offset)..]);
        }
    }

    private static void Turn(Span<byte> bytes, int size)
    {
        for (int start = 0; start + size <= bytes.Length; start += size)
        {
            bytes.Slice(start, size).Reverse();
        }
    }

    /// <summary>Turns a directory, and gives the offset of the next.</summary>
    private long Directory(long offset)
    {
        ulong entries = new Fields(Read(offset, 8), isBigEndian: true).Number(0, 8);
        byte[] bytes = Read(offset, 16 + (EntryBytes * (double)entries));
        if (!_turned.TryAdd(offset, bytes))
        {
            throw new InvalidDataException("its pages go round in a circle");
        }

        Turn(bytes.AsSpan(..8), 8);
        Turn(bytes.AsSpan(^8..), 8);
        for (int start = 8; start < bytes.Length - 8; start += EntryBytes)
        {
            Span<byte> entry = bytes.AsSpan(start, EntryBytes);
            Turn(entry[..4], 2);
            Turn(entry[4..12], 8);
            Fields fields = new(entry, isBigEndian: false);
            int type = fields.Short(2), size = type < Sizes.Length ? Math.Max(1, (int)Sizes[type]) : 1;
            double length = (double)fields.Number(4, 8) * size * (type is 5 or 10 ? 2 : 1);
            Turn(entry[12..], length > 8 ? 8 : size);
            if (length > 8 && size > 1 && (long)fields.Number(12, 8) is long values && !_turned.ContainsKey(values))
            {
                Turn(_turned[values] = Read(values, length), size);
            }

            if (fields.Short(0) == (int)TiffTag.PREDICTOR && entry[12] == (byte)Predictor.HORIZONTAL)
            {
                entry[12] = (byte)Predictor.NONE;
                _differenced.Add(offset);
            }
        }

        return BitConverter.ToInt64(bytes.AsSpan(^8..));
    }

    private byte[] Read(long offset, double length)
    {
        if (offset < 16 || length > Math.Min(_stream.Length - offset, Array.MaxLength) || (_bytes += (long)length) > 2 * _stream.Length)
        {
            throw new InvalidDataException("its tags claim more than it holds");
        }

        byte[] bytes = new byte[(int)length];
        _stream.Position = offset;
        _stream.ReadExactly(bytes);
        return bytes;
    }
}
