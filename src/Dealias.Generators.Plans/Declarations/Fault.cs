using Microsoft.CodeAnalysis;

namespace Dealias.Generators.Plans;

/// <summary>A mistake in a declaration. It has no location, so that moving the declaration changes nothing that was planned.</summary>
/// <param name="Kind">Its diagnostic.</param>
/// <param name="Subject">The member of the attribute, or the name of the type, that is at fault.</param>
/// <param name="Message">What it is, and what it should be.</param>
internal sealed record Fault(DiagnosticDescriptor Kind, string Subject, string Message)
{
    public static DiagnosticDescriptor NotPartial { get; } = Describe("DEALIAS001", "The type cannot be extended");

    public static DiagnosticDescriptor BadShape { get; } = Describe("DEALIAS002", "A length or a shape is wrong");

    public static DiagnosticDescriptor Conflict { get; } = Describe("DEALIAS003", "Two members conflict");

    public static DiagnosticDescriptor TooLarge { get; } = Describe("DEALIAS004", "An array is too large");

    public static DiagnosticDescriptor BadOption { get; } = Describe("DEALIAS005", "An option cannot be met");

    public static DiagnosticDescriptor BadTable { get; } = Describe("DEALIAS006", "A tuning table cannot be read");

    public static DiagnosticDescriptor NameTaken { get; } = Describe("DEALIAS007", "A generated member's name is taken");

    public static DiagnosticDescriptor Failure { get; } = Describe("DEALIAS008", "The generator failed");

    public static DiagnosticDescriptor Stale { get; } = Describe("DEALIAS009", "A library's plans are for another release", DiagnosticSeverity.Warning);

    public Diagnostic At(Location location) => Diagnostic.Create(Kind, location, Message);

    private static DiagnosticDescriptor Describe(string id, string title, DiagnosticSeverity severity = DiagnosticSeverity.Error) =>
        new(id, title, "{0}", "Dealias", severity, isEnabledByDefault: true, $"See {id} in docs/attribute.md of Dealias.");
}
