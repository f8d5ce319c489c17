using System.Text;
using System.Text.RegularExpressions;

namespace Dealias.Cli.Formats.Text;

/// <summary>A line that has content, less its comment.</summary>
/// <param name="Number">Its number in the file, from 1.</param>
/// <param name="Memory">Its characters.</param>
internal readonly record struct Line(int Number, ReadOnlyMemory<char> Memory)
{
    public ReadOnlySpan<char> Text => Memory.Span;
}

/// <summary>Turns the bytes of a text file into its lines of content.</summary>
internal static partial class TextLines
{
    // A string holds about 2^30 characters.
    private const int MaxBytes = 1_000_000_000;

    /// <summary>Decodes UTF-8, UTF-16 or UTF-32. Numbers are ASCII, so a legacy code page can garble only titles and comments.</summary>
    public static string Decode(string path, Stream stream)
    {
        if (stream.Length > MaxBytes)
        {
            throw new DataFileException(path, $"the text has {stream.Length} bytes, over the limit of {MaxBytes}; use .npy");
        }

        // Two bytes a character, held twice while the string is built.
        MemoryLimit.Require(path, "the text", 4.0 * stream.Length);
        Encoding withoutMark = (stream.ReadByte(), stream.ReadByte()) switch
        {
            ( > 0, 0) => Encoding.Unicode,
            (0, > 0) => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        stream.Position = 0;
        using var reader = new StreamReader(stream, withoutMark, detectEncodingFromByteOrderMarks: true, leaveOpen: true);
        string text = reader.ReadToEnd();
        if (text.Contains('\0'))
        {
            throw new DataFileException(path, "this is not text: it holds zero bytes; save it as CSV");
        }

        // The typographic minus, and byte-order marks left by joining files.
        return text.Replace('\u2212', '-').Replace('\uFEFF', ' ');
    }

    /// <summary>Lists the lines, without comments, code fences, blank lines and rows of bare separators.</summary>
    public static IEnumerable<Line> Split(string text)
    {
        for (int start = 0, number = 1; start < text.Length; number++)
        {
            int length = text.AsSpan(start).IndexOfAny('\r', '\n') is >= 0 and int end ? end : text.Length - start;
            ReadOnlyMemory<char> line = text.AsMemory(start, ContentLength(text.AsSpan(start, length)));
            start += length + (text.AsSpan(start + length).StartsWith("\r\n") ? 2 : 1);

            // A pair of quotes alone is how an empty cell is saved in a single column, so it is no blank line.
            if (!line.Span.Trim().Trim(",;\t \"").IsEmpty || line.Span is "\"\"")
            {
                yield return new Line(number, line);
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
