using System.Globalization;
using System.Text.RegularExpressions;

namespace Dealias.Cli.Formats.Text;

/// <summary>
/// Reads the numbers of one file. It first observes every cell, because only the others can tell whether 1,234 has a decimal
/// comma or a thousands comma.
/// </summary>
internal sealed partial class NumberParser(char separator)
{
    private const NumberStyles Plain = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent;

    // The first mark that some cell proved to be decimal, and likewise to group thousands.
    private char? _decimalMark;
    private char? _groupMark;

    /// <summary>Whether any observed cell has an imaginary part.</summary>
    public bool IsComplex { get; private set; }

    public void Observe(ReadOnlySpan<char> cell)
    {
        IsComplex |= SplitComplex(cell, out ReadOnlySpan<char> real, out ReadOnlySpan<char> imaginary);
        ObserveReal(real);
        ObserveReal(imaginary);
    }

    /// <summary>Parses a real number, nan or inf, a fraction such as 1/9, or a complex number such as 1-2j, 1 + 2i or (1-2j).</summary>
    /// <returns>Null, or what is wrong with the cell.</returns>
    public string? Parse(ReadOnlySpan<char> cell, out double real, out double imaginary)
    {
        (real, imaginary) = (0, 0);
        if (!SplitComplex(cell, out ReadOnlySpan<char> realText, out ReadOnlySpan<char> imaginaryText))
        {
            return ParseReal(cell, out real);
        }

        return (realText.IsEmpty ? null : ParseReal(realText, out real)) ?? ParseReal(imaginaryText, out imaginary);
    }

    private static bool SplitComplex(ReadOnlySpan<char> cell, out ReadOnlySpan<char> real, out ReadOnlySpan<char> imaginary)
    {
        if ((cell is ['(', .. var inner, ')'] ? inner.Trim() : cell) is not [.. var body, 'i' or 'j' or 'I' or 'J'])
        {
            real = cell;
            imaginary = [];
            return false;
        }

        // The parts meet at the last sign that is not an exponent's.
        int sign = body.LastIndexOfAny('+', '-');
        sign = sign > 0 && body[sign - 1] is 'e' or 'E' ? body[..sign].LastIndexOfAny('+', '-') : sign;
        real = body[..Math.Max(sign, 0)].TrimEnd();
        imaginary = body[Math.Max(sign, 0)..];
        if (imaginary is ['+' or '-'] or ['+' or '-', ' ', ..])
        {
            ReadOnlySpan<char> magnitude = imaginary[1..].Trim();
            imaginary = string.Concat(imaginary[..1], magnitude.IsEmpty ? "1" : magnitude);
        }

        return true;
    }

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    private static string NameOf(char mark) => mark == '.' ? "point" : "comma";

    private void ObserveReal(ReadOnlySpan<char> text)
    {
        int last = text.LastIndexOfAny('.', ',');
        if (last < 0 || (_decimalMark == text[last] && text.IndexOfAny('.', ',') == last) || EitherWay().IsMatch(text))
        {
            return;
        }

        bool isRepeated = text[..last].Contains(text[last]);
        char decimalMark = isRepeated ? Other(text[last]) : text[last];
        _decimalMark ??= decimalMark;
        _groupMark ??= text.Contains(Other(decimalMark)) ? Other(decimalMark) : null;
    }

    private string? ParseReal(ReadOnlySpan<char> text, out double value)
    {
        // Lacking proof, semicolons suggest decimal commas, and every other separator suggests points.
        char mark = _decimalMark ?? (separator == ';' ? ',' : '.');
        char other = Other(mark);
        value = 0;
        if (text.ContainsAny(other, '\u00A0', '\u202F'))
        {
            if (_groupMark != other && text.Contains(other) && EitherWay().IsMatch(text))
            {
                return $"has a {NameOf(other)} that may mark decimals or thousands; add a final 0 for decimals, or remove it for thousands";
            }

            // Between spaces, a no-break space may be one more separator.
            if (!(mark == '.' ? GroupedWithPoint() : GroupedWithComma()).IsMatch(text) || (separator == ' ' && !text.ContainsAny('.', ',')))
            {
                return text.Count(other) == 1 && !text.Contains(mark) && ParsePlain(text.ToString().Replace(other, '.'), out _) is null
                    ? $"has a decimal {NameOf(other)}, but other numbers have a decimal {NameOf(mark)}"
                    : "is not a number";
            }

            text = string.Concat(text.ToString().Split(other, '\u00A0', '\u202F'));
        }

        return ParsePlain(mark == ',' ? text.ToString().Replace(',', '.') : text, out value);
    }

    private static string? ParsePlain(ReadOnlySpan<char> text, out double value)
    {
        if (NonFinite().IsMatch(text))
        {
            value = text[^1] is 'n' or 'N' ? double.NaN : text[0] == '-' ? double.NegativeInfinity : double.PositiveInfinity;
            return null;
        }

        // A value that merely overflows, or divides by zero, is more likely a slip than meant.
        int slash = text.IndexOf('/');
        double divisor = 1;
        if (!double.TryParse(slash < 0 ? text : text[..slash], Plain, CultureInfo.InvariantCulture, out value)
            || (slash >= 0 && !double.TryParse(text[(slash + 1)..], NumberStyles.None, CultureInfo.InvariantCulture, out divisor)))
        {
            return "is not a number";
        }

        value /= divisor;
        return double.IsFinite(value) ? null : "is not a finite number";
    }

    [GeneratedRegex("(?i)^[-+]?(nan|inf|infinity)$")]
    private static partial Regex NonFinite();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex EitherWay();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([,\u00A0\u202F][0-9]{3})+(\.[0-9]*)?$")]
    private static partial Regex GroupedWithPoint();

    [GeneratedRegex(@"^[-+]?[1-9][0-9]{0,2}([.\u00A0\u202F][0-9]{3})+(,[0-9]*)?$")]
    private static partial Regex GroupedWithComma();
}
