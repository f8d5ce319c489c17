namespace Dealias.Cli.Formats.Text;

/// <summary>Enumerates the cells of a line, trimmed and unquoted. A space as the separator stands for any run of spaces and tabs.</summary>
internal ref struct Cells(ReadOnlySpan<char> line, char separator)
{
    private ReadOnlySpan<char> _rest = line;
    private bool _isDone;

    public ReadOnlySpan<char> Current { get; private set; }

    /// <summary>The first filled column, the one after the last, how many are filled, and how many cells there are.</summary>
    public static (int First, int End, int Filled, int Count) Measure(Line line, char separator)
    {
        (int first, int end, int filled, int count) = (int.MaxValue, 0, 0, 0);
        foreach (ReadOnlySpan<char> cell in new Cells(line.Text, separator))
        {
            count++;
            (first, end, filled) = cell.IsEmpty ? (first, end, filled) : (Math.Min(first, count - 1), count, filled + 1);
        }

        return (first, end, filled, count);
    }

    /// <summary>The cell in a column, counted from 0. It is empty if the line ends before.</summary>
    public static ReadOnlySpan<char> At(Line line, char separator, int column)
    {
        foreach (ReadOnlySpan<char> cell in new Cells(line.Text, separator))
        {
            if (column-- == 0)
            {
                return cell;
            }
        }

        return [];
    }

    public readonly Cells GetEnumerator() => this;

    public bool MoveNext()
    {
        _rest = separator == ' ' ? _rest.TrimStart() : _rest;
        if (_isDone || (separator == ' ' && _rest.IsEmpty))
        {
            return false;
        }

        int end = 0;
        for (bool isQuoted = false; end < _rest.Length; end++)
        {
            char next = _rest[end];
            isQuoted ^= next == '"';
            if (!isQuoted && (next == separator || (separator == ' ' && next == '\t')))
            {
                break;
            }
        }

        ReadOnlySpan<char> cell = _rest[..end].Trim();
        Current = cell is ['"', .. var quoted, '"'] ? quoted.Trim() : cell;
        _isDone = end == _rest.Length;
        _rest = _isDone ? [] : _rest[(end + 1)..];
        return true;
    }
}
