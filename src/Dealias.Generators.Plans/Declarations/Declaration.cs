using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Dealias.Generators.Plans;

/// <summary>All that a generated file depends on in its declaration. It is compared by value.</summary>
/// <param name="Host">The type.</param>
/// <param name="Specification">The plan, or null if the declaration has a mistake.</param>
/// <param name="Faults">The mistakes.</param>
internal sealed record Declaration(Host Host, Specification? Specification, ValueArray<Fault> Faults);

/// <summary>A declaration, and where it stands.</summary>
internal sealed record PlacedDeclaration(Declaration Declaration, AttributeSyntax Attribute)
{
    /// <summary>Reads an attribute, or returns null for a second one on a type, which the compiler reports.</summary>
    public static PlacedDeclaration? Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        AttributeData attribute = context.Attributes[0];
        AttributeData first = context.TargetSymbol.GetAttributes()
            .First(other => SymbolEqualityComparer.Default.Equals(other.AttributeClass, attribute.AttributeClass));
        if (context is not { TargetSymbol: INamedTypeSymbol type, TargetNode: TypeDeclarationSyntax node }
            || first.ApplicationSyntaxReference?.GetSyntax(cancellation) is not AttributeSyntax syntax
            || !node.AttributeLists.Any(list => list.Attributes.Contains(syntax)))
        {
            return null;
        }

        List<Fault> faults = [];
        var host = Host.Read(type, node, faults);
        Specification? specification = new AttributeReader(attribute, faults).Read();
        return new PlacedDeclaration(new Declaration(host, faults.Count == 0 ? specification : null, new(faults)), syntax);
    }

    /// <summary>The argument or the type's name that a fault is about, or else the whole attribute.</summary>
    public Location Locate(Fault fault) => (fault.Kind.Equals(Fault.NotPartial) || fault.Kind.Equals(Fault.NameTaken)
        ? Attribute.Ancestors().OfType<TypeDeclarationSyntax>()
            .FirstOrDefault(type => type.Identifier.ValueText == fault.Subject)?.Identifier.GetLocation()
        : Attribute.ArgumentList?.Arguments.FirstOrDefault(argument =>
            argument.NameEquals?.Name.Identifier.ValueText == fault.Subject)?.GetLocation())
        ?? Attribute.GetLocation();
}
