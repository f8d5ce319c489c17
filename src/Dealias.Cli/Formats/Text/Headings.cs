using System.Text.RegularExpressions;

namespace Dealias.Cli.Formats.Text;

/// <summary>Tells titles and header rows from a first row of data with a fault in it, which must never be skipped in silence.</summary>
internal static partial class Headings
{
    /// <summary>Whether a digit comes before any letter, as in "-1", "(2)" and "$3" but not in "x1", or nan or inf does.</summary>
    public static bool StartsLikeNumber(ReadOnlySpan<char> text)
    {
        foreach (char next in text)
        {
            if (char.IsLetterOrDigit(next))
            {
                return char.IsDigit(next) || NonFiniteStart().IsMatch(text);
            }
        }

        return false;
    }

    /// <summary>Whether a cell is empty, or says that its value is missing.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) => cell.IsEmpty || MissingValue().IsMatch(cell);

    /// <summary>Whether a line starts with a word, other than one that stands for a missing value.</summary>
    public static bool MayBeHeading(ReadOnlySpan<char> line, char separator)
    {
        var cells = new Cells(line, separator);
        return cells.MoveNext() && !cells.Current.IsEmpty && !StartsLikeNumber(cells.Current) && !MissingValue().IsMatch(cells.Current);
    }

    /// <summary>Whether a line above the data is only words.</summary>
    /// <param name="line">The line.</param>
    /// <param name="separator">The table's separator.</param>
    /// <param name="columns">The number of values in a row of the table.</param>
    public static bool IsHeading(ReadOnlySpan<char> line, char separator, int columns)
    {
        int filled = 0;
        int numbers = 0;
        foreach (ReadOnlySpan<char> cell in new Cells(line, separator))
        {
            if (MissingValue().IsMatch(cell))
            {
                return false;
            }

            filled += cell.IsEmpty ? 0 : 1;
            numbers += StartsLikeNumber(cell) ? 1 : 0;
        }

        // In a single column, no neighbour shows whether "about 1.5" or "-" is a name or a value.
        return columns == 1
            ? numbers == 0 && Word().IsMatch(line) && !LooseNumber().IsMatch(line)
            : numbers == 0 || (!StartsLikeNumber(line) && filled != columns && numbers < columns);
    }

    [GeneratedRegex(@"(?i)^([-+]?(nan|inf|infinity|∞)|n/?a|null|none|#\S+[!?]|#n/?[abdv])$")]
    private static partial Regex MissingValue();

    // What follows tells the value from a title such as "Infinity lens".
    [GeneratedRegex(@"(?i)^\W*(?>nan|infinity|inf)[ij]? *($|[^\p{L} ]|nan|inf)")]
    private static partial Regex NonFiniteStart();

    [GeneratedRegex(@"[\p{L}\uFFFD]|[-=_]{3}")]
    private static partial Regex Word();

    [GeneratedRegex(@"[-+.,\s]\d")]
    private static partial Regex LooseNumber();
}
