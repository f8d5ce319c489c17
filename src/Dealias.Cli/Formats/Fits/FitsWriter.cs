using System.Text;
using System.Text.RegularExpressions;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Fits;

/// <summary>Writes one image of floats, with the header of the image that it came from.</summary>
internal static partial class FitsWriter
{
    public static void Write(Stream stream, BlockedArray array, Precision precision)
    {
        Exposure exposure = array.Kind as Exposure ?? new([], 0);
        long[] lengths = [.. Enumerable.Reverse(array.Shape), .. Enumerable.Repeat(1L, Math.Max(0, exposure.Rank - array.Shape.Length))];
        string[] cards =
        [
            FitsHeader.Card("SIMPLE", "T"),
            FitsHeader.Card("BITPIX", $"{-8 * (int)precision}"),
            FitsHeader.Card("NAXIS", $"{lengths.Length}"),
            .. lengths.Select((length, axis) => FitsHeader.Card($"NAXIS{axis + 1}", $"{length}")),
            .. exposure.Cards,
            "END",
        ];
        stream.Write(Encoding.Latin1.GetBytes(string.Concat(cards)));
        Pad(stream, (byte)' ');
        foreach (ReadOnlyMemory<double> block in array.Blocks)
        {
            SampleStream.Write(stream, precision, block.Span, isBigEndian: true);
        }

        Pad(stream, 0);
    }

    /// <summary>The header of an image whose pixels have moved to higher indices, by so many on each of its axes in row-major order.</summary>
    public static Exposure Moved(Exposure exposure, long[] shifts)
    {
        List<string> cards = [.. exposure.Cards];
        for (int axis = 1; axis <= shifts.Length; axis++)
        {
            // An axis that has coordinates, but names no reference pixel, has it at 0.
            bool Has(string keyword) => cards.Exists(card => FitsHeader.KeywordOf(card) == $"{keyword}{axis}");
            cards.AddRange(shifts[^axis] != 0 && !Has("CRPIX") && (Has("CRVAL") || Has("CDELT")) ? [FitsHeader.Card($"CRPIX{axis}", 0)] : []);
        }

        return exposure with { Cards = cards.ConvertAll(Move) };

        string Move(string card) =>
            ReferencePixel().Match(card) is { Success: true } match && match.Groups[1].Value[0] - '0' is int axis && axis <= shifts.Length && shifts[^axis] != 0
                && FitsHeader.Split(card) is (double pixel, string comment)
                ? FitsHeader.Card(FitsHeader.KeywordOf(card), pixel + shifts[^axis], comment)
                : card;
    }

    private static void Pad(Stream stream, byte filler) =>
        stream.Write([.. Enumerable.Repeat(filler, (int)((FitsHeader.BlockBytes - (stream.Position % FitsHeader.BlockBytes)) % FitsHeader.BlockBytes))]);

    /// <summary>Each set of coordinates has one, and so have IRAF's physical pixels.</summary>
    [GeneratedRegex("^(?:CRPIX|LTV)([1-9])[A-Z]? *=")]
    private static partial Regex ReferencePixel();
}
