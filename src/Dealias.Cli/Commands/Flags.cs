using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Numerics;

namespace Dealias.Cli.Commands;

/// <summary>Makes flags and arguments whose errors say what was typed and what would do.</summary>
internal static class Flags
{
    /// <summary>A flag that takes no value.</summary>
    public static Option<bool> Switch(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    /// <summary>A flag that takes any of an enum's values.</summary>
    public static Option<TEnum?> Choice<TEnum>(string name, string description, TEnum usual)
        where TEnum : struct, Enum
    {
        TEnum[] values = [.. Enum.GetValues<TEnum>().OrderBy(value => !value.Equals(usual))];
        string[] words = [.. values.Select(Spelling.Of)];
        return new Option<TEnum?>(name)
        {
            Description = $"{description}: {words[0]} (the default), {string.Join(", ", words[1..])}",
            HelpName = name.TrimStart('-').ToUpperInvariant(),
            CustomParser = result => Array.IndexOf(words, result.Tokens[0].Value.ToLowerInvariant()) is >= 0 and int index
                ? values[index]
                : Refuse<TEnum?>(result, name, $"one of {string.Join(", ", words)}"),
        };
    }

    /// <summary>A flag that takes a number above 0.</summary>
    public static Option<T?> Positive<T>(string name, string placeholder, string description, string wanted)
        where T : struct, INumber<T> => new(name)
        {
            Description = description,
            HelpName = placeholder,
            CustomParser = result => T.TryParse(result.Tokens[0].Value, NumberStyles.Float, CultureInfo.InvariantCulture, out T value)
                && value > T.Zero && T.IsFinite(value) ? value : Refuse<T?>(result, name, $"{wanted} above 0"),
        };

    /// <summary>A flag that takes a file's name.</summary>
    public static Option<string?> File(string name, string placeholder, string description, params string[] aliases) => new(name, aliases)
    {
        Description = description,
        HelpName = placeholder,
        CustomParser = result => FileName(result, name),
    };

    /// <summary>An argument that names an input.</summary>
    public static Argument<string?> Input(string name, string description) => new(name)
    {
        Description = description,
        Arity = ArgumentArity.ExactlyOne,
        CustomParser = result => result.Tokens[0].Value == Inputs.Standard ? Inputs.Standard : FileName(result, name),
    };

    /// <summary>A flag whose value a function reads, or refuses with null.</summary>
    public static Option<T?> Parsed<T>(string name, string placeholder, string description, string wanted, Func<string, T?> parse)
        where T : class => new(name)
        {
            Description = description,
            HelpName = placeholder,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result => parse(result.Tokens[0].Value) ?? Refuse<T>(result, name, wanted),
        };

    // The parser takes a mistyped flag for a name, and an unset shell variable leaves an empty one.
    private static string? FileName(ArgumentResult result, string name) => result.Tokens[0].Value switch
    {
        ['-', ..] or "" => Refuse<string>(result, name, "a file's name"),
        var path => path,
    };

    private static T? Refuse<T>(ArgumentResult result, string name, string wanted)
    {
        result.AddError($"{name} is '{result.Tokens[0].Value}', but it should be {wanted}");
        return default;
    }
}
