using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Dealias.Generators.Plans;

/// <summary>The type that bears the attribute, as another part of it must be declared.</summary>
/// <param name="Namespace">Its namespace, or null for the global one.</param>
/// <param name="Headers">The declaration of each type around it, outermost first, and then its own.</param>
/// <param name="FileName">The name of its generated file, which no other type has.</param>
internal sealed record Host(string? Namespace, ValueArray<string> Headers, string FileName)
{
    private static readonly string[] _methods = ["Convolve", "Correlate", "Prepare"];
    private static readonly string[] _properties = ["OutputLength", "OutputShape", "Recipe"];

    public static Host Read(INamedTypeSymbol type, TypeDeclarationSyntax syntax, List<Fault> faults)
    {
        TypeDeclarationSyntax[] nest = [.. syntax.AncestorsAndSelf().OfType<TypeDeclarationSyntax>().Reverse()];
        foreach (TypeDeclarationSyntax part in nest)
        {
            string? remedy = part.Modifiers.Any(SyntaxKind.FileKeyword) ? "not be file-local"
                : part.Modifiers.Any(SyntaxKind.PartialKeyword) ? null
                : "be partial";
            if (remedy is not null)
            {
                string name = part.Identifier.ValueText;
                faults.Add(new Fault(
                    Fault.NotPartial, name, $"'{name}' should {remedy}, so that the plan's members can be added to '{type.Name}'."));
            }
        }

        // A method of the user's own is just another overload.
        foreach (string name in _methods.Concat(_properties))
        {
            if (name == type.Name || type.GetMembers(name).Any(member => member is not IMethodSymbol || _properties.Contains(name)))
            {
                faults.Add(new Fault(
                    Fault.NameTaken, type.Name, $"The plan adds '{name}', so '{type.Name}' should not have that name or member."));
            }
        }

        string? space = type.ContainingNamespace.IsGlobalNamespace ? null : type.ContainingNamespace.ToDisplayString();
        return new Host(space, new(nest.Select(Header)), FileNameOf(type));
    }

    private static string Header(TypeDeclarationSyntax type)
    {
        string kind = type is RecordDeclarationSyntax record ? $"record {record.ClassOrStructKeyword.Text}".Trim() : type.Keyword.Text;
        string parameters = type.TypeParameterList is { } list
            ? $"<{string.Join(", ", list.Parameters.Select(each => each.Identifier.Text))}>"
            : "";
        return $"partial {kind} {type.Identifier.Text}{parameters}";
    }

    /// <summary>File names are compared without case, so they end in a hash (FNV-1a) of the type's full name.</summary>
    private static string FileNameOf(INamedTypeSymbol type)
    {
        uint hash = type.ToDisplayString().Aggregate(2166136261, (sum, letter) => unchecked((sum ^ letter) * 16777619));
        return FormattableString.Invariant($"{string.Concat(type.Name.Where(char.IsLetterOrDigit))}.{hash:x8}.g.cs");
    }
}
