using System.Globalization;
using System.Text;
using static System.FormattableString;

namespace Dealias.Planning;

/// <summary>
/// Reads JSON into dictionaries, lists, strings, doubles, booleans and nulls. A source generator can load no JSON library, and it reads
/// tuning tables too.
/// </summary>
internal sealed class Json
{
    private const int DeepestNesting = 16;

    private readonly string _text;
    private int _place;

    private Json(string text) => _text = text;

    private char Current => _place < _text.Length ? _text[_place] : '\0';

    /// <exception cref="FormatException">The text is not JSON. The message names the line.</exception>
    public static object? Parse(string text)
    {
        Json reader = new(text.TrimStart('\uFEFF'));
        object? value = reader.Value(0);
        reader.SkipSpace();
        return reader._place == reader._text.Length ? value : throw reader.Expected("the end of the text");
    }

    public static string Quote(string text)
    {
        StringBuilder quoted = new("\"");
        foreach (char letter in text)
        {
            quoted.Append(letter is '"' or '\\' ? "\\" + letter
                : letter < ' ' || char.IsSurrogate(letter) ? Invariant($"\\u{(int)letter:X4}") : letter.ToString());
        }

        return quoted.Append('"').ToString();
    }

    private object? Value(int depth)
    {
        if (depth > DeepestNesting)
        {
            throw Expected("less nesting");
        }

        if (Take('{'))
        {
            Dictionary<string, object?> members = [];
            for (bool more = !Take('}'); more; more = Continues('}'))
            {
                string name = Take('"') ? Text() : throw Expected("a name in quotes");
                members[name] = members.ContainsKey(name) ? throw Expected($"no second \"{name}\"") : Take(':') ? Value(depth + 1) : throw Expected("a colon");
            }

            return members;
        }

        if (Take('['))
        {
            List<object?> items = [];
            for (bool more = !Take(']'); more; more = Continues(']'))
            {
                items.Add(Value(depth + 1));
            }

            return items;
        }

        return Take('"') ? Text() : Word();
    }

    private object? Word()
    {
        int start = _place;
        while (char.IsLetterOrDigit(Current) || Current is '-' or '+' or '.')
        {
            _place++;
        }

        string word = _text.Substring(start, _place - start);
        return word switch
        {
            "null" => null,
            "true" or "false" => word == "true",
            _ => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && Math.Abs(number) <= double.MaxValue
                ? number
                : throw Expected("a value"),
        };
    }

    private string Text()
    {
        StringBuilder text = new();
        for (; Current != '"'; _place++)
        {
            text.Append(Current < ' ' ? throw Expected("a closing quote") : Current == '\\' ? Escape() : Current);
        }

        _place++;
        return text.ToString();
    }

    private char Escape()
    {
        _place++;
        int simple = "\"\\/bfnrt".IndexOf(Current);
        if (simple >= 0)
        {
            return "\"\\/\b\f\n\r\t"[simple];
        }

        int code = Current == 'u' ? 0 : throw Expected("an escape");
        for (int digits = 0; digits < 4; digits++)
        {
            _place++;
            int digit = "0123456789abcdef".IndexOf(char.ToLowerInvariant(Current));
            code = digit >= 0 ? (16 * code) + digit : throw Expected("a hexadecimal digit");
        }

        return (char)code;
    }

    private bool Continues(char end) => Take(',') || (Take(end) ? false : throw Expected($"a comma or {end}"));

    private bool Take(char letter)
    {
        SkipSpace();
        bool found = Current == letter;
        _place += found ? 1 : 0;
        return found;
    }

    private void SkipSpace()
    {
        while (Current is ' ' or '\t' or '\r' or '\n')
        {
            _place++;
        }
    }

    private FormatException Expected(string what)
    {
        int line = 1 + _text.Take(_place).Count(letter => letter == '\n');
        return new FormatException(Invariant($"line {line} should have {what}{(_place >= _text.Length ? ", but the text ends there" : "")}"));
    }
}
