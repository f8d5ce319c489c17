namespace Dealias.Cli.Formats.Text;

/// <summary>Enumerates the cells of a line, trimmed and unquoted. A space as the separator stands for any run of spaces and tabs.</summary>
internal ref struct Cells(ReadOnlySpan<char> line, char separator)
{
    private ReadOnlySpan<char> _rest = line;
    private bool _isDone;

    public ReadOnlySpan<char> Current { get; private set; }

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
