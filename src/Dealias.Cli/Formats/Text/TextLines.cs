using System.Text;
using System.Text.RegularExpressions;

namespace Dealias.Cli.Formats.Text;

/// <summary>A line of text.</summary>
/// <param name="Number">Its number in the file, from 1.</param>
/// <param name="Memory">Its characters.</param>
internal readonly record struct Line(int Number, ReadOnlyMemory<char> Memory)
{
    public ReadOnlySpan<char> Text => Memory.Span;
}

/// <summary>Turns the bytes of a text file into its lines. Each pass over them reads the file anew, so the text takes no memory.</summary>
internal sealed partial class TextLines
{
    // A line must fit a string, which holds about 2^30 characters.
    private const int MaxBytes = 1_000_000_000;

    // The characters of so many bytes stay off the large object heap.
    private const int ChunkBytes = 1 << 15;

    /// <summary>About how many passes it takes to learn a table's shape.</summary>
    private const double Passes = 4;

    private readonly string _path;
    private readonly Stream _stream;
    private readonly Encoding _encoding;
    private readonly int _start;
    private long _bytesRead;

    /// <summary>Takes UTF-8, UTF-16 or UTF-32. Numbers are ASCII, so a legacy code page can garble only titles and comments.</summary>
    public TextLines(string path, Stream stream)
    {
        if (stream.Length > MaxBytes)
        {
            throw new DataFileException(path, $"the text has {stream.Length} bytes, over the limit of {MaxBytes}; use .npy");
        }

        byte[] first = new byte[4];
        first = first[..stream.ReadAtLeast(first, first.Length, throwOnEndOfStream: false)];
        Encoding[] marked =
            [Encoding.UTF32, new UTF32Encoding(bigEndian: true, byteOrderMark: true), Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode];
        Encoding? stated = Array.Find(marked, encoding => first.StartsWith(encoding.Preamble));
        _encoding = stated ?? first switch { [> 0, 0, ..] => Encoding.Unicode, [0, > 0, ..] => Encoding.BigEndianUnicode, _ => Encoding.UTF8 };
        (_path, _stream, _start) = (path, stream, stated?.Preamble.Length ?? 0);
    }

    /// <summary>Hears how far those passes have come.</summary>
    public IProgress<double>? Progress { get; set; }

    /// <summary>The lines without comments, code fences, blank lines and rows of bare separators.</summary>
    /// <remarks>A pair of quotes alone is how an empty cell is saved in a single column, so it is no blank line.</remarks>
    public IEnumerable<Line> Content => All.Select(line => line with { Memory = line.Memory[..ContentLength(line.Text)] })
        .Where(line => !line.Text.Trim().Trim(",;\t \"").IsEmpty || line.Text is "\"\"");

    public IEnumerable<Line> All
    {
        get
        {
            int number = 1;
            foreach (string text in WholeLines())
            {
                for (int start = 0; start < text.Length; number++)
                {
                    int length = text.AsSpan(start).IndexOfAny('\r', '\n') is >= 0 and int end ? end : text.Length - start;
                    yield return new Line(number, text.AsMemory(start, length));
                    start += length + (text.AsSpan(start + length).StartsWith("\r\n") ? 2 : 1);
                }
            }
        }
    }

    /// <summary>The text in pieces that end where lines do.</summary>
    private IEnumerable<string> WholeLines()
    {
        long length = _stream.Length;
        byte[] bytes = new byte[Math.Min(ChunkBytes, length)];
        (char[] chars, Decoder decoder, StringBuilder pending) = (new char[_encoding.GetMaxCharCount(bytes.Length)], _encoding.GetDecoder(), new());
        for (long position = _start; position < length;)
        {
            int count = (int)Math.Min(bytes.Length, length - position);
            _stream.Position = position;
            _stream.ReadExactly(bytes, 0, count);
            position += count;
            Progress?.Report(Math.Min(1, (_bytesRead += count) / (Passes * length)));
            Span<char> text = chars.AsSpan(0, decoder.GetChars(bytes, 0, count, chars, 0, flush: position == length));
            if (text.Contains('\0'))
            {
                throw new DataFileException(_path, "this is not text: it holds zero bytes; save it as CSV");
            }

            // The typographic minus, and byte-order marks left by joining files. A carriage return at the end may be half of a line's end.
            text.Replace('\u2212', '-');
            text.Replace('\uFEFF', ' ');
            int end = position == length ? text.Length : (text is [.. var before, '\r'] ? before : text).LastIndexOfAny('\r', '\n') + 1;
            string? piece = end > 0 || position == length ? pending.Append(text[..end]).ToString() : null;
            (piece is null ? pending : pending = new()).Append(text[end..]);
            if (piece is not null)
            {
                yield return piece;
            }
        }
    }

    private static int ContentLength(ReadOnlySpan<char> line)
    {
        if (line.TrimStart() is ['%', ..] or ['/', '/', ..] or ['`', '`', '`', ..])
        {
            return 0;
        }

        if (line.Contains('#'))
        {
            foreach (ValueMatch comment in Comment().EnumerateMatches(line))
            {
                return comment.Index;
            }
        }

        return line.Length;
    }

    // A # that starts a word, unless it is a spreadsheet's error value such as #N/A or #DIV/0!.
    // A spreadsheet that saves a comment with a separator in it puts a quote in front.
    [GeneratedRegex("""^"#\s|(?<!\S)#(?!(N/?[ABDV]|[¡¿]?[\p{Lu}/0]+[!?])([,;\s]|$))""")]
    private static partial Regex Comment();
}
