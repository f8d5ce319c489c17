using System.Text.RegularExpressions;

namespace Dealias.Tests.Safety;

/// <summary>Damage to the text of a recipe or a tuning table.</summary>
internal static partial class Mutations
{
    private static readonly string[] _numbers =
    [
        "0", "1", "2", "3", "4", "7", "8", "9", "11", "16", "32", "64", "128", "1024",
        "-1", "2147483647", "2147483648", "68719476736", "9223372036854775807", "1e999",
    ];

    private static readonly string[] _words =
    [
        "hybrid", "hybrid-rcm", "hybrid-cs", "hybrid-cs packed", "right-angle", "explicit", "explicit-rcm", "direct", "overlap-save",
        "auto", "avx512", "avx2", "sse", "neon", "scalar", "tiled", "streamed", "in-place", "out-of-place", "packed", "null", "true", "",
    ];

    private static readonly string[] _marks =
        [";", "*", "x", "=", " ", "\"", "\\", "\\u", "\\ud800", "\ud800", "\0", "\n", ",", ":", "[", "]", "{", "}", "٣"];

    /// <summary>The text with up to three changes, or none.</summary>
    public static string Of(string text, Random random)
    {
        for (int changes = random.Pick(0, 0, 1, 1, 1, 2, 3); changes > 0; changes--)
        {
            int start = random.Next(text.Length + 1);
            int length = random.Next(Math.Min(40, text.Length - start) + 1);
            text = random.Next(10) switch
            {
                < 3 => Replace(text, Number(), random.Pick(_numbers), random),
                < 6 => Replace(text, Word(), random.Pick(_words), random),
                6 => text.Insert(start, string.Concat(Enumerable.Repeat(random.Pick(_marks), random.Pick(1, 1, 1, 5000)))),
                7 => text.Remove(start, length),
                8 => text.Insert(start, text.Substring(start, length)),
                _ => text[..start],
            };
        }

        return text;
    }

    private static string Replace(string text, Regex pattern, string replacement, Random random) =>
        pattern.Matches(text) is { Count: > 0 } matches && matches[random.Next(matches.Count)] is var match
            ? text.Remove(match.Index, match.Length).Insert(match.Index, replacement)
            : text;

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();

    [GeneratedRegex("[a-z][a-z0-9-]{2,}(?![a-z=])")]
    private static partial Regex Word();
}
