using System.Numerics;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Fits;

/// <summary>Reads the first image of a FITS file that has data, in its physical units. Rows are in the file's order, which viewers show bottom up.</summary>
internal sealed class FitsReader : DataReader
{
    private readonly SampleEncoding _encoding;
    private readonly (double Scale, double Zero, double? Blank) _units;
    private readonly long _start;

    public FitsReader(string path, Stream stream)
        : base(path, stream)
    {
        FitsHeader primary = FitsHeader.Read(path, stream) ?? throw new DataFileException(path, "this is not a FITS file: it does not start with SIMPLE");
        (FitsHeader? image, int number, int images) = (null, 0, 0);
        for ((FitsHeader? unit, int index) = (primary, 0); unit is not null; (unit, index) = (FitsHeader.Read(path, stream), index + 1))
        {
            bool isPacked = unit.Text("ZIMAGE") == "T";
            if (isPacked || (unit.Text("XTENSION") is null or "IMAGE" && unit.Text("GROUPS") != "T" && unit.DataBytes > 0))
            {
                (image, number, _start) = images++ > 0 ? (image, number, _start)
                    : isPacked ? throw new DataFileException(path, "this is tile-compressed FITS, which is not read; unpack it with 'funpack FILE'")
                    : (unit, index, stream.Position);
            }

            stream.Position = (long)Math.Min(stream.Length, stream.Position + (Math.Ceiling(unit.DataBytes / FitsHeader.BlockBytes) * FitsHeader.BlockBytes));
        }

        if (image is null)
        {
            throw new DataFileException(path, "the FITS file holds no image; for a table, write its columns as CSV with astropy");
        }

        _encoding =
            new(image.Bits < 0 ? SampleType.Float : image.Bits == 8 ? SampleType.Unsigned : SampleType.Signed, Math.Abs(image.Bits) / 8, IsBigEndian: true);
        _units = (image.Number("BSCALE") ?? 1, image.Number("BZERO") ?? 0, image.Bits > 0 ? image.Number("BLANK") : null);
        stream.Position = _start;
        SampleStream.RequireBytes(
            path, stream, $"{string.Join('x', image.Shape)} values", image.Shape.Aggregate(new BigInteger(_encoding.Size), (bytes, length) => bytes * length));

        // A radio map has an axis of one frequency and another of one polarisation.
        Shape = [.. image.Shape.SkipWhile((length, axis) => length == 1 && axis < image.Shape.Length - 2)];
        Kind = new Exposure([.. Inherited(primary, image).Concat(image.Cards).Where(card => !FitsHeader.IsStructural(card))], image.Shape.Length);
        Warnings.AddRange(images > 1 ? [$"it holds {images} images, and only the first, in unit {number}, was read"] : []);
    }

    public override long[] Shape { get; }

    public override DataKind Kind { get; }

    protected override void Fill(Sink values)
    {
        // Unsigned integers of 64 bits are stored less 2^63, which a double cannot add back without losing them.
        bool isOffset = _encoding is { Type: SampleType.Signed, Size: 8 } && _units is (1, 9223372036854775808.0, null);
        byte[] bytes = new byte[SampleStream.ChunkLength * _encoding.Size];
        Stream.Position = _start;
        values.SetInChunks(SampleStream.ChunkLength, (_, chunk) =>
        {
            Span<byte> stored = bytes.AsSpan(0, chunk.Length * _encoding.Size);
            Stream.ReadExactly(stored);
            for (int first = 0; isOffset && first < stored.Length; first += _encoding.Size)
            {
                stored[first] ^= 0x80;
            }

            (isOffset ? _encoding with { Type = SampleType.Unsigned } : _encoding).Decode(stored, chunk);
            foreach (ref double value in isOffset ? [] : chunk)
            {
                value = value == _units.Blank ? double.NaN : (value * _units.Scale) + _units.Zero;
            }
        });
    }

    /// <summary>An empty first unit has the facts that all its extensions share.</summary>
    private static IEnumerable<string> Inherited(FitsHeader primary, FitsHeader image)
    {
        HashSet<string> own = [.. image.Cards.Where(card => card[8] == '=').Select(FitsHeader.KeywordOf)];
        bool isKept = false;
        return primary == image || image.Text("INHERIT") == "F" ? []
            : [.. primary.Cards.Where(card => isKept = FitsHeader.KeywordOf(card) is var keyword && keyword == "CONTINUE" ? isKept : !own.Contains(keyword))];
    }
}
