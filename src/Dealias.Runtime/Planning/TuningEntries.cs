using System.Text;
using Dealias.Model;
using static System.FormattableString;

namespace Dealias.Planning;

/// <summary>The fastest recipe that the tuner found for one problem.</summary>
/// <param name="Problem">The problem's text.</param>
/// <param name="Asked">The method that was asked for, which may be <see cref="ConvolutionMethod.Auto"/>.</param>
/// <param name="Recipe">The recipe.</param>
/// <param name="Microseconds">What a call took.</param>
/// <param name="Processor">Where it was measured.</param>
internal sealed record TuningEntry(string Problem, ConvolutionMethod Asked, Recipe Recipe, double Microseconds, string Processor)
{
    public bool Replaces(TuningEntry other) =>
        Problem == other.Problem && Asked == other.Asked && Recipe.InstructionSet == other.Recipe.InstructionSet;
}

/// <summary>
/// The contents of a tuning table, and its text. Users store that text, so every format must open in every later release.
/// </summary>
internal sealed class TuningEntries(TuningEntry[] entries)
{
    public const int Format = 1;

    private static TuningEntries? _shipped;

    /// <summary>The table in the package.</summary>
    public static TuningEntries Shipped => _shipped ??= ReadShipped();

    public TuningEntry[] Entries => entries;

    /// <exception cref="FormatException">The text is damaged, or in a newer format.</exception>
    public static TuningEntries Parse(string text)
    {
        try
        {
            object? table = Json.Parse(text);
            double format = Member<double>(table, "format", "a number");
            if (format != Format)
            {
                throw new FormatException(
                    Invariant($"its format is {format}, but this version of Dealias reads format {Format}")
                        + (format > Format ? "; a newer one wrote it" : ""));
            }

            List<object?> items = Member<List<object?>>(table, "entries", "a list");
            var entries = new TuningEntry[items.Count];
            for (int index = 0; index < entries.Length; index++)
            {
                entries[index] = ParseEntry(items[index], index + 1);
            }

            return new TuningEntries(entries);
        }
        catch (FormatException fault)
        {
            throw new FormatException($"The tuning table cannot be read: {fault.Message.TrimEnd('.')}.", fault);
        }
    }

    /// <summary>
    /// The recipe for a problem, if there is one that its codelets can still serve. A forced method also takes a free choice that fell on
    /// it, unless that packs: <see cref="ConvolutionMethod.HybridCs"/> by itself means the paper's method.
    /// </summary>
    public Recipe? Find(Problem problem, Constraints constraints)
    {
        (string name, ConvolutionMethod method) = (RecipeRules.Name(problem, constraints), constraints.Method);
        Recipe? found = null;
        foreach (TuningEntry entry in entries)
        {
            bool answers = entry.Asked == method || (found is null && entry.Recipe.Method == method && !entry.Recipe.PacksRealResidues);
            bool isOwn = entry.Recipe.InstructionSet == constraints.InstructionSets[0] || entry.Recipe.InstructionSet == constraints.OnRequest;
            if (answers && isOwn && entry.Problem == name
                && (!ShortKernels.Include(entry.Recipe.Method) || Planner.Allows(constraints, entry.Recipe.Method))
                && RecipeRules.Fault(problem, entry.Recipe, constraints, out _) is null)
            {
                found = entry.Recipe;
            }
        }

        return found;
    }

    public TuningEntries With(TuningEntry entry) => new([.. entries.Where(old => !entry.Replaces(old)), entry]);

    public override string ToString()
    {
        StringBuilder text = new(Invariant($"{{\n  \"format\": {Format},\n  \"entries\": ["));
        for (int index = 0; index < entries.Length; index++)
        {
            TuningEntry entry = entries[index];
            text.Append(index == 0 ? "\n" : ",\n")
                .Append("    { \"problem\": ").Append(Json.Quote(entry.Problem))
                .Append(", \"method\": ").Append(Json.Quote(Names.Of(entry.Asked)))
                .Append(",\n      \"recipe\": ").Append(Json.Quote(entry.Recipe.ToString()))
                .Append(Invariant($",\n      \"microseconds\": {entry.Microseconds:R}, \"processor\": "))
                .Append(Json.Quote(entry.Processor)).Append(" }");
        }

        return text.Append("\n  ]\n}\n").ToString();
    }

    private static TuningEntry ParseEntry(object? item, int number)
    {
        try
        {
            string asked = Member<string>(item, "method", "text");
            var recipe = Recipe.Parse(Member<string>(item, "recipe", "text"));
            if (!Names.TryParse(asked, out ConvolutionMethod method) || (method != ConvolutionMethod.Auto && method != recipe.Method))
            {
                throw new FormatException($"\"method\" is '{asked}', but it should be auto or the recipe's");
            }

            return new TuningEntry(
                Member<string>(item, "problem", "text"),
                method,
                recipe,
                Member<double>(item, "microseconds", "a number"),
                Member<string>(item, "processor", "text"));
        }
        catch (FormatException fault)
        {
            throw new FormatException(Invariant($"in entry {number}: {fault.Message}"), fault);
        }
    }

    private static T Member<T>(object? owner, string name, string kind) =>
        owner is Dictionary<string, object?> members && members.TryGetValue(name, out object? value) && value is T typed
            ? typed
            : throw new FormatException($"\"{name}\" should be there, and be {kind}");

    private static TuningEntries ReadShipped()
    {
        using StreamReader reader = new(typeof(TuningEntries).Assembly.GetManifestResourceStream("ShippedTable.json")!);
        return Parse(reader.ReadToEnd());
    }
}
