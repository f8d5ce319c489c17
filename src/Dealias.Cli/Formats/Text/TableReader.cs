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
    private readonly bool _allowsMissing;

    // The columns from _first up to _end hold values. Those outside are margins, row numbers, or not asked for.
    private readonly int _first = int.MaxValue;
    private readonly int _end;
    private readonly int _widestLine;

    public TableReader(string path, Stream stream, TextLines text, bool expectsTabs, ReadOptions options)
        : base(path, stream)
    {
        IEnumerable<Line> lines = text.Content;
        char? declared = Separators.Declared(lines.FirstOrDefault().Text);
        lines = lines.Skip(declared is null ? 0 : 1);
        _separator = declared ?? (options.Column is null ? null : Separators.OfAnyCells(lines)) ?? Separators.Detect(path, lines, expectsTabs);
        (_numbers, _allowsMissing) = (new NumberParser(_separator), options.AllowsMissing);
        (Line header, int from, int to) = Frame(lines, options.Column);
        _rows = lines.Where(line => line.Number > header.Number);

        int rows = 0;
        foreach (Line line in _rows)
        {
            rows++;
            int column = 0;
            foreach (ReadOnlySpan<char> cell in new Cells(line.Text, _separator))
            {
                if (++column > from && column <= to && !cell.IsEmpty)
                {
                    (_first, _end, _widestLine) = (Math.Min(_first, column - 1), Math.Max(_end, column), column > _end ? line.Number : _widestLine);
                    _numbers.Observe(cell);
                }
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
        if (options.Column is null && namesEveryColumn && endName <= Measure(_rows.First()).Count)
        {
            (_first, _end) = (Math.Max(from, firstName), endName);
        }

        _first = rows == 1 && header.Number == 0 ? from : _first;
        RequireFullRows();
        int columns = _end - _first;
        long[]? stated = options.Column is null ? StatedShape(text.All.First(), rows, columns) : null;
        Shape = stated ?? (rows == 1 || columns == 1 ? [(long)rows * columns] : [rows, columns]);
        Kind = stated is null ? new Table(rows, columns) : new PlainArray();
        if (rows == 1 && header.Number == 0 && declared is null && MatrixOrDecimals().IsMatch(_rows.First().Text))
        {
            Warnings.Add(
                $"{DataFileException.Quote(_rows.First().Text.Trim())} was read as {columns} numbers with decimal commas; in brackets, it would be a matrix");
        }
    }

    public override long[] Shape { get; }

    public override DataKind Kind { get; }

    public override bool IsComplex => _numbers.IsComplex;

    protected override void Fill(Sink values)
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

                if (_numbers.Parse(cell, out double real, out double imaginary) is { } fault)
                {
                    (real, imaginary) = _allowsMissing && Headings.IsMissing(cell) ? (double.NaN, 0.0)
                        : throw BadCell(line, column, $"{DataFileException.Quote(cell)} {fault}");
                }

                values.Set(next++, real);
                if (IsComplex)
                {
                    values.Set(next++, imaginary);
                }
            }
        }
    }

    private (int First, int End, int Filled, int Count) Measure(Line line) => Cells.Measure(line, _separator);

    /// <summary>The last line above the values, if there is one, and the columns that they may be in.</summary>
    private (Line Header, int From, int To) Frame(IEnumerable<Line> lines, string? wanted)
    {
        Columns columns = new(Path, _separator);
        if (wanted is not null)
        {
            (Line above, int column) = columns.Find(lines, wanted);
            Warnings.AddRange(columns.Check(above, lines.Where(line => line.Number > above.Number)) is { } warning ? [warning] : []);
            return (above, column, column + 1);
        }

        // The last line with a number in front shows how wide a row is.
        int width = Math.Max(1, Measure(lines.LastOrDefault(line => Headings.StartsLikeNumber(line.Text))).Filled);
        Line header = lines.TakeWhile(line => Headings.IsHeading(line.Text, _separator, width)).LastOrDefault();
        if (columns.RowNumbers(header, lines) is not var (names, first, counts))
        {
            return (header, 0, int.MaxValue);
        }

        Warnings.Add(counts
            ? "its first column has no name and counts the rows, so it was dropped as an index"
            : "its first column has no name, but does not count the rows, so it was read as data; --column picks one");
        return counts ? (names, first + 1, int.MaxValue) : (header, 0, int.MaxValue);
    }

    /// <summary>Finds gaps before the shape is trusted: one long line among many short ones would claim a huge array.</summary>
    private void RequireFullRows()
    {
        foreach (Line line in _rows)
        {
            int column = 0;
            foreach (ReadOnlySpan<char> cell in new Cells(line.Text, _separator))
            {
                if (++column > _first && column <= _end && cell.IsEmpty && !_allowsMissing)
                {
                    throw BadCell(line, column, "the cell is empty; write 0 if that is meant, or give --skip-nan");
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
                if (column > _first && !cell.IsEmpty && _numbers.Parse(cell, out _, out _) is { } fault)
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
        bool mayBeLabel = _end - _first > 1 && !mayBeHeading && _rows.Take(2).All(row => !Headings.IsMissing(Cells.At(row, _separator, column - 1))
            && _numbers.Parse(Cells.At(row, _separator, column - 1), out _, out _) is not null);
        advice += mayBeLabel ? "; --column picks one column" : "";
        return new DataFileException(Path, $"line {line.Number}, column {column}: {cause}{advice}");
    }

    /// <summary>Reads the first line's comment, by which a table of rows stands for an array of three or more axes.</summary>
    private long[]? StatedShape(Line first, int rows, int columns)
    {
        if (!first.Text.StartsWith('#') || ShapeComment().Match(first.Text.ToString()) is not { Success: true, Groups: [_, Group lengths] })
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

    [GeneratedRegex(@"^\s*[-+]?[0-9]+,[0-9]+(\s*;\s*[-+]?[0-9]+,[0-9]+)+\s*$")]
    private static partial Regex MatrixOrDecimals();
}
