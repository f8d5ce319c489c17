using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace Dealias.Cli.Formats.Fits;

/// <summary>The header of one unit of a FITS file: cards of 80 characters, each a keyword of 8 and perhaps "= " and a value.</summary>
internal sealed partial class FitsHeader(string path, List<string> cards)
{
    /// <summary>Headers and data both fill whole blocks of this size.</summary>
    public const int BlockBytes = 2880;

    private const int CardLength = 80;
    private const int MostAxes = 999;

    public IReadOnlyList<string> Cards => cards;

    public int Bits => Number("BITPIX") is (8 or 16 or 32 or 64 or -32 or -64) and double bits ? (int)bits : throw Fault("BITPIX");

    /// <summary>The lengths in row-major order, so the file's first axis is the last.</summary>
    public long[] Shape => field ??= [.. Enumerable.Range(1, (int)Count("NAXIS", MostAxes)).Reverse().Select(axis => Count($"NAXIS{axis}", 1L << 48))];

    /// <summary>The size of the unit's data. In random groups, the first axis has the length 0 and does not count.</summary>
    public double DataBytes => Shape is [] ? 0 : Math.Abs(Bits) / 8 * Math.Max(0, Number("GCOUNT") ?? 1)
        * (Math.Max(0, Number("PCOUNT") ?? 0) + Shape[..^(Text("GROUPS") == "T" ? 1 : 0)].Aggregate(1.0, (count, length) => count * length));

    /// <summary>Reads a header, and leaves the stream at its data. It gives null where no unit starts.</summary>
    public static FitsHeader? Read(string path, Stream stream)
    {
        (List<string> cards, byte[] block, string first) = ([], new byte[BlockBytes], stream.Position == 0 ? "SIMPLE" : "XTENSION");
        while (stream.ReadAtLeast(block, BlockBytes, throwOnEndOfStream: false) is int length and >= CardLength)
        {
            for (int start = 0; start + CardLength <= length; start += CardLength)
            {
                string card = Encoding.Latin1.GetString(block, start, CardLength);
                if (cards is [] ? KeywordOf(card) != first : KeywordOf(card) == "END")
                {
                    return cards is [] ? null : new FitsHeader(path, cards);
                }

                cards.Add(card);
            }
        }

        return cards is [] ? null : throw new DataFileException(path, "the FITS file is cut short: a header has no END");
    }

    public static string KeywordOf(string card) => card[..8].TrimEnd();

    /// <summary>A card with a number or a truth value, which ends in column 30.</summary>
    public static string Card(string keyword, string value, string comment = "") => $"{keyword,-8}= {value,20}{comment}".PadRight(CardLength)[..CardLength];

    public static string Card(string keyword, double value, string comment = "") =>
        Card(keyword, value.ToString(value % 1 == 0 && Math.Abs(value) < 1e15 ? "0.0" : "R", CultureInfo.InvariantCulture), comment);

    /// <summary>The value of a card that has no string, and its comment with the slash.</summary>
    public static (double? Number, string Comment) Split(string card)
    {
        int slash = card.IndexOf('/', 10) is >= 0 and int at ? at : CardLength;
        bool isNumber =
            double.TryParse(card[10..slash].ToUpperInvariant().Replace('D', 'E'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number);
        return (isNumber && double.IsFinite(number) ? number : null, " " + card[slash..]);
    }

    /// <summary>Whether a card says how the data were stored, or what they summed to, and so does not hold for a result.</summary>
    public static bool IsStructural(string card) => Structural().IsMatch(KeywordOf(card));

    /// <summary>A keyword's number, or null if it is not there.</summary>
    public double? Number(string keyword) => Find(keyword) is { } card ? Split(card).Number ?? throw Fault(keyword) : null;

    public string? Text(string keyword) => Find(keyword)?[10..].Split('/')[0].Trim(' ', '\'');

    private long Count(string keyword, long most) =>
        Number(keyword) is >= 0 and double count && count <= most && count % 1 == 0 ? (long)count : throw Fault(keyword);

    private string? Find(string keyword) => cards.Find(card => card[8] == '=' && card.AsSpan(0, 8).TrimEnd().SequenceEqual(keyword));

    private DataFileException Fault(string keyword) =>
        new(path, Text(keyword) is { } value ? $"the FITS header's {keyword} cannot be {DataFileException.Quote(value)}" : $"the FITS header has no {keyword}");

    [GeneratedRegex("^(SIMPLE|XTENSION|BITPIX|NAXIS[0-9]*|[PG]COUNT|EXTEND|NEXTEND|GROUPS|INHERIT|BSCALE|BZERO|BLANK|CHECKSUM|DATASUM|DATAMIN|DATAMAX)$")]
    private static partial Regex Structural();
}
