using System.Text.RegularExpressions;

namespace Dealias.Cli.Formats.Text;

/// <summary>Decides what separates the cells, from the lines that start with a number.</summary>
internal static partial class Separators
{
    /// <summary>Reads a line such as "sep=;", by which spreadsheets declare the separator.</summary>
    public static char? Declared(ReadOnlySpan<char> line) =>
        line.TrimStart().Trim('"') is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', char separator, ..] ? separator : null;

    public static char Detect(string path, IEnumerable<Line> lines, bool expectsTabs)
    {
        // With no such line the file is at fault, and splitting its last line well lets the message name the right cell.
        IEnumerable<Line> rows = lines.Where(line => Headings.StartsLikeNumber(line.Text));
        rows = rows.Any() ? rows : lines.TakeLast(1);
        Seen seen = Seen.Nothing;
        foreach (Line line in rows)
        {
            seen |= Scan(line.Text.Trim());
        }

        // A comma between two digits may be a decimal comma, so every other separator comes before it.
        return seen.HasFlag(Seen.Semicolon) ? ';'
            : seen.HasFlag(Seen.LooseComma) ? ','
            : seen.HasFlag(Seen.Tab) ? '\t'
            : seen.HasFlag(Seen.Space) || seen == Seen.Nothing ? ' '
            : CommaOrColumn(path, lines.TakeWhile(line => !Headings.StartsLikeNumber(line.Text)).LastOrDefault(), rows, expectsTabs);
    }

    /// <summary>For a table whose cells may be words, dates and times: the separator that cuts its last lines alike, if one does.</summary>
    public static char? OfAnyCells(IEnumerable<Line> lines)
    {
        Line[] last = [.. lines.TakeLast(2)];
        foreach (char separator in ";\t,")
        {
            // Numbers with nothing but commas and spaces around them may have decimal commas, which takes more care.
            if (last.Select(line => Cells.Measure(line, separator).Count).Distinct().ToArray() is [> 1]
                && (separator != ',' || !OnlyNumbers().IsMatch(last[^1].Text)))
            {
                return separator;
            }
        }

        return null;
    }

    private static Seen Scan(ReadOnlySpan<char> line)
    {
        Seen seen = Seen.Nothing;
        bool isQuoted = false;
        for (int i = 0; i < line.Length; i++)
        {
            isQuoted ^= line[i] == '"';
            seen |= isQuoted ? Seen.Nothing : line[i] switch
            {
                ';' => Seen.Semicolon,
                '\t' => Seen.Tab,
                ' ' => Seen.Space,
                ',' when i > 0 && i + 1 < line.Length && char.IsDigit(line[i - 1]) && char.IsDigit(line[i + 1]) => Seen.TightComma,
                ',' => Seen.LooseComma,
                _ => Seen.Nothing,
            };
        }

        return seen;
    }

    /// <summary>
    /// Lines such as "1,5" are two columns of whole numbers, or one column with decimal commas. Plain CSV has to read as the
    /// first, so this objects only when the numbers, or a header of one name, suggest the second.
    /// </summary>
    private static char CommaOrColumn(string path, Line header, IEnumerable<Line> rows, bool expectsTabs)
    {
        Line? example = null;
        bool isOddAsPair = header.Number > 0 && !header.Text.Contains(',');
        bool allStartWithZero = true;
        bool hasLongFraction = false;
        foreach (Line line in rows)
        {
            ReadOnlySpan<char> text = line.Text.Trim();
            if (!DecimalCommaNumber().IsMatch(text))
            {
                return ',';
            }

            int comma = text.IndexOf(',');
            example ??= comma < 0 ? null : line;
            isOddAsPair |= comma < 0 || text.StartsWith("-0,") || text[(comma + 1)..] is ['0', _, ..];
            allStartWithZero &= text.StartsWith("0,");
            hasLongFraction |= text.Length - comma > 2;
        }

        if (!expectsTabs && (isOddAsPair || (allStartWithZero && hasLongFraction)) && example is { } doubtful)
        {
            throw new DataFileException(
                path,
                $"line {doubtful.Number}: {DataFileException.Quote(doubtful.Text)} may be two numbers or one with a decimal comma; "
                + "start the file with the line 'sep=,' for two or 'sep=;' for one");
        }

        return expectsTabs ? '\t' : ',';
    }

    [GeneratedRegex(@"^[-+]?[0-9]+(,[0-9]+([eE][-+]?[0-9]+)?)?$")]
    private static partial Regex DecimalCommaNumber();

    [GeneratedRegex(@"^(?> *[-+]?[0-9][0-9.,]*([eE][-+]?[0-9]+)?(?= |$))+ *$")]
    private static partial Regex OnlyNumbers();

    [Flags]
    private enum Seen
    {
        Nothing = 0,
        Semicolon = 1,
        LooseComma = 2,
        TightComma = 4,
        Tab = 8,
        Space = 16,
    }
}
