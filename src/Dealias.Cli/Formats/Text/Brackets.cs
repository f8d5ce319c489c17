using System.Text.RegularExpressions;

namespace Dealias.Cli.Formats.Text;

/// <summary>Reads numbers in brackets: nested as in a list or as NumPy prints them, or in rows as in MATLAB. A divisor may follow, as in [1 2 1]/4.</summary>
internal sealed partial class Brackets
{
    private const int Deepest = 32;

    /// <summary>NumPy goes on in a new line where the next number would pass column 75.</summary>
    private const int ShortestWrapped = 48, LongestWrapped = 75;

    private readonly string _path;
    private readonly string _text;
    private readonly NumberParser _parser = new(',');
    private readonly List<(double Real, double Imaginary)> _values = [];
    private int _next;

    private Brackets(string path, string text) => (_path, _text) = (path, text);

    /// <summary>Gives null unless the lines start and end with brackets around numbers.</summary>
    public static DataReader? TryOpen(string path, Stream stream, IEnumerable<Line> lines)
    {
        if (!Start().IsMatch(lines.FirstOrDefault().Text) || End().Match(lines.Last().Text.ToString()) is not { Success: true } end)
        {
            return null;
        }

        MemoryLimit.Require(path, "the text", 20.0 * stream.Length);
        string text = string.Join('\n', lines.Select(line => line.Memory));
        Brackets brackets = new(path, text[text.IndexOf('[')..^(end.Length - 1)]);

        // Rows may also stand one under another, with no brackets around them all.
        long[] shape = brackets.Items(depth: -1) switch { [1, .. var only] => only, var rows => rows };
        double divisor = end.Groups[1].Success ? brackets.Number(end.Groups[1].Value).Real : 1;
        (List<(double Real, double Imaginary)> values, int parts) = (brackets._values, brackets._parser.IsComplex ? 2 : 1);
        return divisor == 0 ? throw new DataFileException(path, "the numbers in brackets are divided by 0") : new LiteralReader(
            path, stream, shape is [1, _] or [_, 1] ? [values.Count] : shape, index =>
                (index % parts == 0 ? values[index / parts].Real : values[index / parts].Imaginary) / divisor)
        {
            Layout = shape.Length > 2 ? new PlainArray() : new Table(shape.Length == 1 ? 1 : (int)shape[0], (int)shape[^1]),
            HasPairs = parts == 2,
        };
    }

    /// <summary>Reads up to the bracket that closes a list, and gives the list's shape.</summary>
    private long[] Items(int depth)
    {
        (long[]? inner, long lists, List<int> rows, bool hasSemicolon, int start) = (null, 0, [0], false, _next);
        for (char last = '['; _next < _text.Length ? _text[_next] != ']' : depth >= 0;)
        {
            char next = _next < _text.Length ? _text[_next] : throw Fault("a bracket is not closed");
            if (next == '[')
            {
                _next++;
                long[] shape = depth < Deepest ? Items(depth + 1) : throw Fault($"the brackets are over {Deepest} deep");
                inner = lists++ == 0 || shape.SequenceEqual(inner) ? shape
                    : throw Fault($"one list is {string.Join('x', inner!)} and another {string.Join('x', shape)}");
            }
            else if (next is ',' or ';' || char.IsWhiteSpace(next))
            {
                _next++;
                hasSemicolon |= next == ';';
                rows.AddRange(rows[^1] > 0 && (next == ';' || (next == '\n' && depth == 0 && last != ',')) ? [0] : []);
                if (next == ',' && last is ',' or '[' or ';')
                {
                    throw Fault("a comma follows no number");
                }
            }
            else
            {
                ValueMatch cell = FirstCell();
                _values.Add(Number(_text.AsSpan(_next, cell.Length)));
                (_next, rows[^1]) = (_next + cell.Length, rows[^1] + 1);
            }

            last = next == '[' ? ']' : char.IsWhiteSpace(next) ? last : next;
        }

        if (_next++ < _text.Length && depth < 0)
        {
            throw Fault("a bracket is closed that is not open");
        }

        rows.Remove(0);
        return inner is not null ? (rows is [] ? [lists, .. inner] : throw Fault("numbers stand beside lists"))
            : rows is [] ? throw Fault("a list is empty")
            : rows is [int count] ? [count]
            : Rows(rows, mayBeWrapped: !hasSemicolon && _text.IndexOf('\n', start) - start is >= ShortestWrapped and <= LongestWrapped);
    }

    private long[] Rows(List<int> rows, bool mayBeWrapped) => (rows.TrueForAll(row => row == rows[0]), mayBeWrapped) switch
    {
        (true, false) => [rows.Count, rows[0]],
        (true, true) => throw Fault("the lines may be rows, or one row that NumPy wrapped; end rows with ';', or join the lines"),
        (false, true) when rows[^1] < rows[0] && rows.SkipLast(1).All(row => row == rows[0]) => [rows.Sum()],
        _ => throw Fault($"one row has {rows[0]} numbers and another {rows.Find(row => row != rows[0])}"),
    };

    private ValueMatch FirstCell()
    {
        Regex.ValueMatchEnumerator cells = Cell().EnumerateMatches(_text.AsSpan(_next));
        cells.MoveNext();
        return cells.Current;
    }

    private (double Real, double Imaginary) Number(ReadOnlySpan<char> cell)
    {
        _parser.Observe(cell);
        return cell is "..." ? throw Fault("'...' stands for numbers that were left out; save the array with numpy.save")
            : _parser.Parse(cell, out double real, out double imaginary) is { } fault ? throw Fault($"{DataFileException.Quote(cell)} {fault}")
            : (real, imaginary);
    }

    private DataFileException Fault(string cause) => new(_path, $"in the brackets, {cause}");

    [GeneratedRegex(@"(?i)^\s*(\w+\s*=\s*)?((\w+\.)?(array|tensor)\()?\[[\s\[]*($|[-+.(0-9\]]|nan\b|inf\b)")]
    private static partial Regex Start();

    [GeneratedRegex(@"\](?:,\s*dtype=[\w.]+)?\)?\s*(?:/\s*([^\s;\]]+))?[\s;]*$")]
    private static partial Regex End();

    /// <summary>The parts of a complex number may have spaces between them: MATLAB prints 1 + 2i, and NumPy 1. +2.j.</summary>
    [GeneratedRegex(@"\A[^\s,;\[\]]+(?:(?<![ij)]) *(?:[-+] +[^\s,;\[\]]+[ij]|[-+][0-9.]+(?:e[-+]?[0-9]+)?j)(?![^\s,;\]]))?")]
    private static partial Regex Cell();
}
