using BitMiracle.LibTiff.Classic;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Tiffs;

/// <summary>A tag of a page.</summary>
/// <param name="Offset">Where its entry lies.</param>
/// <param name="Tag">Which it is.</param>
/// <param name="Size">The size of its numbers. A fraction is two.</param>
/// <param name="Bytes">The size of them all.</param>
/// <param name="Value">The first number if they fit the entry, and otherwise their offset.</param>
internal readonly record struct Entry(long Offset, TiffTag Tag, int Size, long Bytes, long Value);

/// <summary>Walks the directories of a TIFF file's pages, and refuses what they claim beyond the file. LibTiff would allocate for it first.</summary>
internal sealed class Directories
{
    private readonly Stream _stream;

    public Directories(Stream stream)
    {
        Span<byte> header = stackalloc byte[16];
        stream.ReadAtLeast(header, header.Length, throwOnEndOfStream: false);
        (_stream, IsBigEndian) = (stream, header[0] == 'M');
        Fields fields = new(header, IsBigEndian);
        Word = stream.Position < 16 || !(header.StartsWith("MM"u8) || header.StartsWith("II"u8)) ? 0 : fields.Short(2) switch { 42 => 4, 43 => 8, _ => 0 };
        First = Word > 0 ? (long)fields.Number(Word, Word) : throw new InvalidDataException("it does not start with a TIFF header");
    }

    public bool IsBigEndian { get; }

    /// <summary>The size of an offset: 8 in BigTIFF, and otherwise 4.</summary>
    public int Word { get; }

    public long First { get; }

    private static ReadOnlySpan<byte> Sizes => [1, 1, 1, 2, 4, 4, 1, 1, 2, 4, 4, 4, 8, 4, 1, 1, 8, 8, 8];

    /// <exception cref="InvalidDataException">A directory is damaged.</exception>
    public IEnumerable<(long Offset, Entry[] Entries)> Walk()
    {
        (int countBytes, int entryBytes, HashSet<long> seen) = (Word == 8 ? 8 : 2, 4 + (2 * Word), []);
        for (long offset = First; offset != 0;)
        {
            Damage.Unless(seen.Add(offset), "its pages go round in a circle");
            byte[] bytes = Read(offset + countBytes, (entryBytes * (double)new Fields(Read(offset, countBytes), IsBigEndian).Number(0, countBytes)) + Word);
            Entry[] entries = [.. Enumerable.Range(0, bytes.Length / entryBytes).Select(index => Parse(bytes, index * entryBytes, offset + countBytes))];
            Damage.Unless(Pieces(entries) <= _stream.Length, "a page claims more strips or tiles than the file has bytes");
            yield return (offset, entries);
            offset = (long)new Fields(bytes, IsBigEndian).Number(bytes.Length - Word, Word);
        }
    }

    public byte[] Read(long offset, double length)
    {
        Damage.Unless(offset >= 2 * Word && length <= Math.Min(_stream.Length - offset, Array.MaxLength), "it is cut short, or its tags point beyond it");
        byte[] bytes = new byte[(int)length];
        _stream.Position = offset;
        _stream.ReadExactly(bytes);
        return bytes;
    }

    private static double Pieces(Entry[] entries)
    {
        double Number(TiffTag tag, double usual) => Array.Find(entries, entry => entry.Tag == tag) is { Value: > 0 } found ? found.Value : usual;
        (double width, double height) = (Number(TiffTag.IMAGEWIDTH, 1), Number(TiffTag.IMAGELENGTH, 1));
        return Math.Ceiling(width / Number(TiffTag.TILEWIDTH, width)) * Math.Ceiling(height / Number(TiffTag.TILELENGTH, Number(TiffTag.ROWSPERSTRIP, height)))
            * (Number(TiffTag.PLANARCONFIG, 1) == (int)PlanarConfig.SEPARATE ? Number(TiffTag.SAMPLESPERPIXEL, 1) : 1);
    }

    private Entry Parse(byte[] bytes, int start, long offset)
    {
        Fields fields = new(bytes.AsSpan(start), IsBigEndian);
        int type = fields.Short(2), size = type < Sizes.Length ? Sizes[type] : 1;
        double length = (double)fields.Number(4, Word) * size * (type is 5 or 10 ? 2 : 1);
        Damage.Unless(length <= _stream.Length, "a tag claims more than the file holds");
        return new Entry(
            offset + start, (TiffTag)fields.Short(0), size, (long)length, (long)fields.Number(4 + Word, length > Word ? Word : Math.Min(size, Word)));
    }
}
