using Dealias.Planning;
using Microsoft.CodeAnalysis;

namespace Dealias.Generators.Plans;

/// <summary>An additional file that is meant to be a tuning table.</summary>
/// <param name="Path">Where it is.</param>
/// <param name="Text">What it holds.</param>
/// <param name="Damage">Why it cannot be read, or null if it can.</param>
internal sealed record TableFile(string Path, string Text, string? Damage)
{
    /// <summary>The members that a table starts with. They tell it, even cut short, from the JSON files of other tools.</summary>
    private static readonly string[] _marks = ["\"format\"", "\"entries\"", "\"problem\""];

    /// <summary>Reads a file, or returns null if it is something else.</summary>
    public static TableFile? Read(AdditionalText file, CancellationToken cancellation)
    {
        string? text = file.Path.EndsWith(".json", StringComparison.OrdinalIgnoreCase) ? file.GetText(cancellation)?.ToString() : null;
        if (text is null || !_marks.All(text.Contains))
        {
            return null;
        }

        try
        {
            TuningEntries.Parse(text);
            return new TableFile(file.Path, text, null);
        }
        catch (FormatException damage)
        {
            return new TableFile(file.Path, text, damage.Message);
        }
    }

    /// <summary>The entries of all the sound tables. For one problem, the last table's prevails.</summary>
    public static TuningEntries Merge(IEnumerable<TableFile> files) =>
        new([.. files.Where(file => file.Damage is null).SelectMany(file => TuningEntries.Parse(file.Text).Entries)]);
}
