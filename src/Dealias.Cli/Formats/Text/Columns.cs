using System.Globalization;
using System.Text.RegularExpressions;

namespace Dealias.Cli.Formats.Text;

/// <summary>Finds the columns of a table that a header speaks of: the one that is asked for, or one of row numbers.</summary>
internal sealed partial class Columns(string path, char separator)
{
    /// <summary>A header is looked for in so many lines.</summary>
    private const int HeadLines = 200;

    /// <summary>The place of a column, given its name or its number from 1, and the last line above its values.</summary>
    public (Line Header, int Column) Find(IEnumerable<Line> lines, string wanted)
    {
        (Line[] head, int width) = ([.. lines.Take(HeadLines)], Cells.Measure(lines.LastOrDefault(), separator).Count);
        if (int.TryParse(wanted, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= width)
        {
            Line header = default;
            foreach (Line line in head.TakeWhile(line => IsAbove(line, number - 1, width)))
            {
                // Once the column has been named, a line with nothing in it is a row whose value is missing.
                if (Cells.At(line, separator, number - 1).IsEmpty && !Cells.At(header, separator, number - 1).IsEmpty
                    && Cells.Measure(line, separator).Count == width)
                {
                    break;
                }

                header = line;
            }

            // A header may be of numbers too. Then it shows by the row numbers, which it does not name.
            return (RowNumbers(header, lines) is (Line named, _, true) ? named : header, number - 1);
        }

        foreach (StringComparison comparison in (StringComparison[])[StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase])
        {
            foreach (Line line in head.TakeWhile((line, place) => place == 0 || !HasNumber(head[place - 1])))
            {
                string[] names = Names(line);
                int[] found = [.. Enumerable.Range(0, names.Length).Where(column => names[column].Equals(wanted.Trim(), comparison))];
                if (found.Length > 0 && names.Length >= width - 1)
                {
                    // R leaves out the name of its row names.
                    return found is [int column] ? (line, column + Math.Max(0, width - names.Length))
                        : throw new DataFileException(path, $"{found.Length} columns are named {DataFileException.Quote(wanted)}; give --column a number");
                }
            }
        }

        Line last = head.TakeWhile(line => !HasNumber(line)).LastOrDefault();
        string known = last.Number == 0 ? ""
            : $", or one of {string.Join(", ", Names(last).Where(name => name != "").Take(20).Select(name => DataFileException.Quote(name)))}";
        throw new DataFileException(path, $"it has no column {DataFileException.Quote(wanted)}; --column takes a number from 1 to {width}{known}");
    }

    /// <summary>Looks for a first column with no name, as R and pandas write. The header may so far have been taken for the first row.</summary>
    /// <returns>The header, the column, and whether it counts up from 0 or 1; or null if there is none.</returns>
    public (Line Header, int Column, bool Counts)? RowNumbers(Line header, IEnumerable<Line> lines)
    {
        // A row of units under the names may have a dash for the row numbers.
        IEnumerable<Line> rows = lines.Where(line => line.Number > header.Number);
        Line above = Cells.At(header, separator, 0) is "-" ? lines.TakeWhile(line => line.Number < header.Number).LastOrDefault() : header;
        foreach ((Line names, IEnumerable<Line> below) in ((Line, IEnumerable<Line>)[])[(above, rows), (rows.FirstOrDefault(), rows.Skip(1))])
        {
            if (names.Number > 0 && below.FirstOrDefault() is { Number: > 0 } first && LeavesUnnamed(names, first))
            {
                int column = Cells.Measure(first, separator).First;
                double next = Number(first, column) == 0 ? 0 : 1;
                return (names.Number < header.Number ? header : names, column, below.All(line => Number(line, column) == next++));
            }
        }

        return null;

        double Number(Line line, int column) =>
            double.TryParse(Cells.At(line, separator, column), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out double number) ? number
                : double.NaN;
    }

    /// <summary>Refuses rows that would put another cell in a column's place, and gives a warning if the last row looks like a total.</summary>
    public string? Check(Line header, IEnumerable<Line> rows)
    {
        (Line first, Line last) = (rows.FirstOrDefault(), default);
        int width = Math.Max(Cells.Measure(first, separator).Count, separator == ' ' ? 0 : Cells.Measure(header, separator).Count);
        foreach (Line line in rows)
        {
            if (Cells.Measure(last = line, separator) is var (_, end, _, count) && (end > width || (separator == ' ' && count < width)))
            {
                throw new DataFileException(
                    path, $"line {line.Number} has {count} cells, but line {first.Number} has {width}; put quotes around text that holds the separator");
            }
        }

        return Total().IsMatch(last.Text) ? $"line {last.Number} looks like a total, but was read as data; start it with # to leave it out" : null;
    }

    /// <summary>Between spaces an empty name may not show. Then R quotes the row numbers, and pandas sets the names further in.</summary>
    private bool LeavesUnnamed(Line header, Line row)
    {
        ((int firstName, int endName, int names, _), (int first, int end, _, int count)) = (Cells.Measure(header, separator), Cells.Measure(row, separator));
        return (firstName - 1 == first && names == endName - firstName && endName >= end && endName <= count)
            || (names == count - 1 && first == 0 && firstName == 0
                && (row.Text is ['"', '1', '"', ..] || (header.Text is [' ', ' ', ..] && row.Text is ['0', ' ', ..])));
    }

    private bool IsAbove(Line line, int column, int width) =>
        !Headings.StartsLikeNumber(Cells.At(line, separator, column)) && Headings.IsHeading(line.Text, separator, width);

    private bool HasNumber(Line line) => Array.Exists(Names(line), name => Headings.StartsLikeNumber(name)) && Cells.Measure(line, separator).Filled > 1;

    private string[] Names(Line line)
    {
        List<string> names = [];
        foreach (ReadOnlySpan<char> cell in new Cells(line.Text, separator))
        {
            names.Add(cell.ToString());
        }

        return [.. names];
    }

    [GeneratedRegex(@"(?i)^\W*(grand )?(total|sum|summe|mean|average)\b")]
    private static partial Regex Total();
}
