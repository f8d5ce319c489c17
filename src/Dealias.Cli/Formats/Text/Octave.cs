using System.Globalization;
using System.Text.RegularExpressions;

namespace Dealias.Cli.Formats.Text;

/// <summary>
/// The text that Octave's <c>save</c> writes. Its comments say what the numbers are, and only for one plain matrix are they the table that
/// they look like.
/// </summary>
internal static partial class Octave
{
    private const int HeadLines = 8;
    private const int MostElements = 100_000_000;
    private const string Advice = "in Octave, write the one that is meant with csvwrite(FILE, full(x))";

    /// <summary>Reads a range, and refuses what a table would misread. It gives null for a matrix, and for text that is not Octave's.</summary>
    public static DataReader? TryOpen(string path, Stream stream, TextLines text)
    {
        if (Values(text.All.Take(HeadLines), "name").Count == 0 || Values(text.All.Take(HeadLines), "type") is not [string type, ..])
        {
            return null;
        }

        type = type.Replace("global ", "", StringComparison.Ordinal);
        bool isRange = type is "range" or "double_range";
        if (!isRange && (!Plain().IsMatch(type) || Values(text.All.Take(HeadLines), "ndims").Count > 0))
        {
            throw new DataFileException(path, $"this is Octave's text for a variable of the type {DataFileException.Quote(type)}, which is not read; {Advice}");
        }

        return Values(text.All, "name") is [string first, string second, ..] names
            ? throw new DataFileException(
                path, $"it holds {names.Count} Octave variables, such as {DataFileException.Quote(first)} and {DataFileException.Quote(second)}; {Advice}")
            : isRange ? Range(path, stream, text.Content.FirstOrDefault())
            : null;
    }

    private static List<string> Values(IEnumerable<Line> lines, string key) =>
        [.. lines.Where(line => line.Text.StartsWith($"# {key}: ")).Select(line => line.Text[(key.Length + 4)..].Trim().ToString())];

    private static LiteralReader Range(string path, Stream stream, Line line)
    {
        double[] numbers = Array.ConvertAll(
            line.Text.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries),
            word => double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN);

        // As in Octave, a last element that passes the limit only by rounding counts, and is then the limit.
        (double start, double limit, double step) = numbers is [double a, double b, double c] ? (a, b, c) : (0, 0, double.NaN);
        double count = Math.Floor(((limit - start) / step) + Math.ScaleB(3 * Math.Max(Math.Abs(start), Math.Abs(limit)) / Math.Abs(step), -52)) + 1;
        return count is >= 1 and <= MostElements
            ? new LiteralReader(
                path, stream, [(long)count], index => step > 0 ? Math.Min(start + (index * step), limit) : Math.Max(start + (index * step), limit))
            {
                Layout = new Table(1, (int)count),
            }
            : throw new DataFileException(path, $"the Octave range {DataFileException.Quote(line.Text)} should have 1 to {MostElements} elements");
    }

    [GeneratedRegex("^((float |bool |u?int[0-9]+ )?(scalar|matrix)|bool)$")]
    private static partial Regex Plain();
}
