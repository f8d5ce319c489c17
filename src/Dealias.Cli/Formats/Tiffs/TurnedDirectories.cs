using BitMiracle.LibTiff.Classic;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Tiffs;

/// <summary>
/// The header and the tags of a big-endian BigTIFF, as Bio-Formats writes, turned little-endian. LibTiff.NET cannot open such a file, so it
/// is shown these in their places. The pixels stay as they are.
/// </summary>
internal sealed class TurnedDirectories
{
    private const int Word = 8, EntryBytes = 20;

    private readonly SortedDictionary<long, byte[]> _turned = [];
    private readonly HashSet<long> _differenced = [];
    private readonly long[] _offsets;

    private TurnedDirectories(Directories directories, long fileBytes)
    {
        _turned[0] = [.. "II+\0"u8, Word, 0, 0, 0, .. BitConverter.GetBytes(directories.First)];
        foreach ((long offset, Entry[] entries) in directories.Walk())
        {
            byte[] bytes = _turned[offset] = directories.Read(offset, (2 * Word) + (EntryBytes * entries.Length));
            Turn(bytes.AsSpan(..Word), Word);
            Turn(bytes.AsSpan(^Word..), Word);
            foreach (Entry entry in entries)
            {
                Span<byte> own = bytes.AsSpan((int)(entry.Offset - offset), EntryBytes);
                Turn(own[..4], 2);
                Turn(own[4..^Word], Word);
                Turn(own[^Word..], entry.Bytes > Word ? Word : entry.Size);
                if (entry is { Bytes: > Word, Size: > 1 } && !_turned.ContainsKey(entry.Value))
                {
                    Damage.Unless((fileBytes -= entry.Bytes) >= 0, "its tags claim more than it holds");
                    Turn(_turned[entry.Value] = directories.Read(entry.Value, entry.Bytes), entry.Size);
                }

                if (entry is { Tag: TiffTag.PREDICTOR, Value: (long)Predictor.HORIZONTAL })
                {
                    own[^Word] = (byte)Predictor.NONE;
                    _differenced.Add(offset);
                }
            }
        }

        _offsets = [.. _turned.Keys];
    }

    /// <summary>Checks the directories of any TIFF, gives null unless they must be turned, and leaves the stream at its start.</summary>
    /// <exception cref="InvalidDataException">They are damaged.</exception>
    public static TurnedDirectories? Of(Stream stream)
    {
        Directories directories = new(stream);
        Damage.Unless(directories.Walk().Sum(page => page.Entries.Length) > 0, "it has no pages");
        TurnedDirectories? turned = directories is { IsBigEndian: true, Word: Word } ? new(directories, stream.Length) : null;
        stream.Position = 0;
        return turned;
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
}
