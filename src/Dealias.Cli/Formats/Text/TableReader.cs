using System.Globalization;
using System.Text.RegularExpressions;

namespace Dealias.Cli.Formats.Text;

/// <summary>
/// Reads a table of numbers as people type it and spreadsheets save it. CSV libraries start from a known dialect, and do not
/// split at runs of spaces; finding the dialect is most of the work here. Text has no header, so opening it takes a pass to
/// learn the shape, and a bad number is reported only when the values are read.
/// </summary>
internal sealed partial class TableReader : DataReader
{
    private readonly IEnumerable<Line> _rows;
    private readonly char _separator;
    private readonly NumberParser _numbers;

    // The columns from _first up to _end hold values. Those outside are margins, empty in every row.
    private readonly int _first = int.MaxValue;
    private readonly int _end;
    private readonly int _widestLine;

    public TableReader(string path, Stream stream, bool expectsTabs)
        : base(path, stream)
    {
        string text = TextLines.Decode(path, stream);
        IEnumerable<Line> lines = TextLines.Split(text);
        char? declared = Separators.Declared(lines.FirstOrDefault().Text);
        lines = lines.Skip(declared is null ? 0 : 1);
        _separator = declared ?? Separators.Detect(path, lines, expectsTabs);
        _numbers = new NumberParser(_separator);

        // The last line with a number in front shows how wide a row is.
        int width = Math.Max(1, Measure(lines.LastOrDefault(line => Headings.StartsLikeNumber(line.Text))).Filled);
        Line header = lines.TakeWhile(line => Headings.IsHeading(line.Text, _separator, width)).LastOrDefault();
        _rows = lines.Where(line => line.Number > header.Number);

        int rows = 0;
        foreach (Line line in _rows)
        {
            rows++;
            (int first, int end, _, _) = Measure(line);
            _first = Math.Min(_first, first);
            (_end, _widestLine) = end > _end ? (end, line.Number) : (_end, _widestLine);
            foreach (ReadOnlySpan<char> cell in new Cells(line.Text, _separator))
            {
                _numbers.Observe(cell);
            }
        }

        if (_end == 0)
        {
            string where = header.Number == 0 ? "" : $" after the words on line {header.Number}";
            throw new DataFileException(path, $"the file holds no numbers{where}");
        }

        // An empty column is no margin when the header names it, or when one row is all the evidence.
        (int firstName, int endName, int names, _) = Measure(header);
        bool namesEveryColumn = names == endName - firstName && firstName <= _first && endName >= _end;
        if (namesEveryColumn && endName <= Measure(_rows.First()).Count)
        {
            (_first, _end) = (firstName, endName);
        }

        _first = rows == 1 && header.Number == 0 ? 0 : _first;
        RequireFullRows();
        int columns = _end - _first;
        long[]? stated = StatedShape(text, rows, columns);
        Shape = stated ?? (rows == 1 || columns == 1 ? [(long)rows * columns] : [rows, columns]);
        Kind = stated is null ? new Table(rows, columns) : new PlainArray();
    }

    public override long[] Shape { get; }

    public override DataKind Kind { get; }

    public override bool IsComplex => _numbers.IsComplex;

    protected override void Fill(double[] values)
    {
        int next = 0;
        foreach (Line line in _rows)
        {
            int column = 0;
            foreach (ReadOnlySpan<char> cell in new Cells(line.Text, _separator))
            {
                if (++column <= _first || column > _end)
                {
                    continue;
                }

                if (_numbers.Parse(cell, out values[next++], out double imaginary) is { } fault)
                {
                    throw BadCell(line, column, $"{DataFileException.Quote(cell)} {fault}");
                }

                if (IsComplex)
                {
                    values[next++] = imaginary;
                }
            }
        }
    }

    /// <summary>The first filled column, the one after the last, how many are filled, and how many cells there are.</summary>
    private (int First, int End, int Filled, int Count) Measure(Line line)
    {
        (int first, int end, int filled, int count) = (int.MaxValue, 0, 0, 0);
        foreach (ReadOnlySpan<char> cell in new Cells(line.Text, _separator))
        {
            count++;
            (first, end, filled) = cell.IsEmpty ? (first, end, filled) : (Math.Min(first, count - 1), count, filled + 1);
        }

        return (first, end, filled, count);
    }

    /// <summary>Finds gaps before the shape is trusted: one long line among many short ones would claim a huge array.</summary>
    private void RequireFullRows()
    {
        foreach (Line line in _rows)
        {
            int column = 0;
            foreach (ReadOnlySpan<char> cell in new Cells(line.Text, _separator))
            {
                if (++column > _first && column <= _end && cell.IsEmpty)
                {
                    throw BadCell(line, column, "the cell is empty; write 0 if that is meant");
                }
            }

            if (column < _end)
            {
                throw Ragged(line, column);
            }
        }
    }

    /// <summary>Words make a row too long or too short as a side effect, so they are the better cause to name.</summary>
    private DataFileException Ragged(Line shortLine, int length)
    {
        foreach (Line line in _rows.Where(line => line.Number == shortLine.Number || line.Number == _widestLine))
        {
            int column = 0;
            foreach (ReadOnlySpan<char> cell in new Cells(line.Text, _separator))
            {
                column++;
                if (!cell.IsEmpty && _numbers.Parse(cell, out _, out _) is { } fault)
                {
                    return BadCell(line, column, $"{DataFileException.Quote(cell)} {fault}");
                }
            }
        }

        return new DataFileException(Path, $"line {shortLine.Number} ends at column {length}, but line {_widestLine} has {_end} columns");
    }

    private DataFileException BadCell(Line line, int column, string cause)
    {
        bool mayBeHeading = line.Number == _rows.First().Number && Headings.MayBeHeading(line.Text, _separator);
        string advice = mayBeHeading ? "; if the line is a heading, start it with #" : "";
        return new DataFileException(Path, $"line {line.Number}, column {column}: {cause}{advice}");
    }

    /// <summary>Reads the first line's comment, by which a table of rows stands for an array of three or more axes.</summary>
    private long[]? StatedShape(string text, int rows, int columns)
    {
        if (ShapeComment().Match(text) is not { Success: true, Groups: [_, Group lengths] })
        {
            return null;
        }

        long[] shape = [.. lengths.Value.Split('x').Select(length => long.Parse(length, CultureInfo.InvariantCulture))];
        return shape[^1] == columns && shape[..^1].Aggregate(1.0, (product, length) => product * length) == rows
            ? shape
            : throw new DataFileException(Path, $"line 1 gives the shape {lengths.Value}, but the table has {rows} rows of {columns}");
    }

    [GeneratedRegex(@"\A# *shape: *([0-9]{1,10}(?:x[0-9]{1,10}){2,63})\b")]
    private static partial Regex ShapeComment();
}
