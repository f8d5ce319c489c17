using System.Globalization;
using System.Text;
using Dealias.Codelets;
using static System.FormattableString;

namespace Dealias.Model;

/// <summary>
/// The text of a recipe: <c>METHOD SET [packed]</c>, then for each axis <c>; m=… p=… q=… D=… radices=…*… [tiled] [streamed]
/// in-place|out-of-place</c>. Overlap-save starts <c>overlap-save SET block=…x… by METHOD [packed]</c>, and the direct sum is just
/// <c>direct SET</c>. Users store this text, so whatever parses now must parse in every later release.
/// </summary>
internal static class RecipeText
{
    /// <summary>No number in a recipe is larger, which keeps all arithmetic on them far from overflow.</summary>
    private const long Limit = 1L << 36;

    private const int MostRadices = 40;

    public static string Format(Recipe recipe)
    {
        StringBuilder text = new($"{Names.Of(recipe.Method)} {Names.Of(recipe.InstructionSet)}");
        if (recipe.Sections is { } sections)
        {
            text.Append(" block=").Append(string.Join("x", sections)).Append(" by ").Append(Names.Of(recipe.Transform.Method));
        }

        text.Append(recipe.Transform.PacksRealResidues ? " packed" : "");
        foreach (AxisRecipe axis in recipe.Axes)
        {
            text.Append(Invariant($"; m={axis.FftLength} p={axis.BlockCount} q={axis.ResidueCount} D={axis.GroupSize}"))
                .Append(" radices=").Append(string.Join("*", axis.Radices))
                .Append(axis.IsTiled ? " tiled" : "")
                .Append(axis.IsStreamed ? " streamed" : "")
                .Append(axis.InPlace ? " in-place" : " out-of-place");
        }

        return text.ToString();
    }

    public static Recipe Parse(string text)
    {
        string[] parts = text.Split(';');
        Queue<string> words = Words(parts[0]);
        string word = Next(words, "a method");
        if (!Names.TryParse(word, out ConvolutionMethod method) || method == ConvolutionMethod.Auto)
        {
            throw Unexpected(word, "a method, such as hybrid-rcm");
        }

        word = Next(words, "an instruction set");
        if (!Names.TryParse(word, out InstructionSet set))
        {
            throw Unexpected(word, "an instruction set: avx512, avx2, neon, sse or scalar");
        }

        if (method == ConvolutionMethod.Direct)
        {
            End(words);
            return parts.Length == 1
                ? new Recipe(method, set, [])
                : throw new FormatException("A direct recipe transforms nothing, so it has no axes.");
        }

        return method == ConvolutionMethod.OverlapSave ? ParseSections(set, words, parts) : ParseTransform(method, set, words, parts);
    }

    private static Recipe ParseSections(InstructionSet set, Queue<string> words, string[] parts)
    {
        long[] sections = Array.ConvertAll(Value(words, "block").Split('x'), length => Number(length, int.MaxValue));
        string word = Take(words, "by") ? Next(words, "the method of a block") : throw Unexpected(Next(words, "by"), "by");
        if (!Names.TryParse(word, out ConvolutionMethod method) || method == ConvolutionMethod.Auto || ShortKernels.Include(method))
        {
            throw Unexpected(word, "the method of a block, such as right-angle");
        }

        Recipe transform = ParseTransform(method, set, words, parts);
        return sections.Length == transform.Axes.Length
            ? transform.InSections(sections)
            : throw new FormatException(Invariant($"The recipe has {transform.Axes.Length} axes, but its block has {sections.Length}."));
    }

    private static Recipe ParseTransform(ConvolutionMethod method, InstructionSet set, Queue<string> words, string[] parts)
    {
        bool packed = method == ConvolutionMethod.HybridCs && Take(words, "packed");
        End(words);
        if (parts.Length is < 2 or > 4)
        {
            throw new FormatException(Invariant($"A recipe has 1 to 3 axes, each after a semicolon, but this one has {parts.Length - 1}."));
        }

        var axes = new AxisRecipe[parts.Length - 1];
        for (int axis = 0; axis < axes.Length; axis++)
        {
            axes[axis] = ParseAxis(Words(parts[axis + 1]));
        }

        return new Recipe(method, set, axes) { PacksRealResidues = packed };
    }

    private static AxisRecipe ParseAxis(Queue<string> words)
    {
        long m = Number(Value(words, "m"), Limit);
        long p = Number(Value(words, "p"), Limit);
        long q = Number(Value(words, "q"), Limit);
        long d = Number(Value(words, "D"), Limit);
        int[] radices = Array.ConvertAll(Value(words, "radices").Split('*'), radix => (int)Number(radix, int.MaxValue));
        bool tiled = Take(words, "tiled");
        bool streamed = Take(words, "streamed");
        bool inPlace = !Take(words, "out-of-place");
        if (inPlace)
        {
            Take(words, "in-place");
        }

        End(words);
        double product = 1;
        bool startsWithD = d == 1;
        foreach (int radix in radices)
        {
            product *= radix;
            startsWithD |= product == d;
        }

        string? fault = (double)q * m > Limit ? Invariant($"q·m is above {Limit}")
            : q % d != 0 ? Invariant($"D={d} does not divide q={q}")
            : radices.Length > MostRadices ? Invariant($"it has over {MostRadices} radices")
            : product != d * m || !startsWithD ? Invariant($"its radices are not factors of D={d} followed by factors of m={m}")
            : null;
        return fault is null
            ? new AxisRecipe(m, q / d, radices) { BlockCount = p, IsTiled = tiled, IsStreamed = streamed, InPlace = inPlace }
            : throw new FormatException($"An axis of the recipe is not valid: {fault}.");
    }

    private static Queue<string> Words(string text) => new(text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));

    private static string Next(Queue<string> words, string expected) =>
        words.Count > 0 ? words.Dequeue() : throw new FormatException($"The recipe lacks {expected}.");

    private static bool Take(Queue<string> words, string word) => words.Count > 0 && words.Peek() == word && words.Dequeue() == word;

    private static void End(Queue<string> words)
    {
        if (words.Count > 0)
        {
            throw Unexpected(words.Peek(), "a semicolon or the end");
        }
    }

    private static string Value(Queue<string> words, string name)
    {
        string word = Next(words, $"{name}=");
        return word.StartsWith(name + "=", StringComparison.Ordinal) ? word.Substring(name.Length + 1) : throw Unexpected(word, $"{name}=");
    }

    private static long Number(string word, long most) =>
        long.TryParse(word, NumberStyles.None, CultureInfo.InvariantCulture, out long number) && number >= 1 && number <= most
            ? number
            : throw Unexpected(word, Invariant($"a whole number from 1 to {most}"));

    private static FormatException Unexpected(string word, string expected) =>
        new($"The recipe has '{word}' where it should have {expected}.");
}
