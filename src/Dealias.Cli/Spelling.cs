using System.Text.Json;

namespace Dealias.Cli;

/// <summary>Puts the library's words as the command's user types them.</summary>
internal static class Spelling
{
    /// <summary>An enum's value in lower case with hyphens, as in <c>hybrid-rcm</c>.</summary>
    public static string Of<TEnum>(TEnum value)
        where TEnum : struct, Enum => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    /// <summary>A refusal's message, with methods spelled so, and without the parameter's name that .NET appends.</summary>
    public static string Of(ArgumentException refusal) => Enum.GetValues<ConvolutionMethod>()
        .OrderByDescending(method => method.ToString().Length)
        .Aggregate(
            refusal.Message.Split(" (Parameter")[0].TrimEnd('.'),
            (message, method) => message.Replace(method.ToString(), Of(method), StringComparison.Ordinal));
}
