using Microsoft.CodeAnalysis;

namespace Dealias.Generators.Plans;

/// <summary>Finds the referenced libraries whose compiled plans are for another release, and so will plan at run time.</summary>
internal static class StalePlans
{
    private const string Runtime = "Dealias.Runtime";

    public static IEnumerable<Fault> Find(Compilation compilation, CancellationToken cancellation)
    {
        Version? own = Release(compilation.Assembly);
        return
            from library in compilation.SourceModule.ReferencedAssemblySymbols
            let built = Release(library)
            where own is not null && built is not null && built != own
            from plan in Plans(library.GlobalNamespace, cancellation).Take(1)
            select new Fault(
                Fault.Stale,
                "",
                $"{library.Name} was built with Dealias {built.ToString(3)}, but this project has {own!.ToString(3)}, so its compiled plans, such as {plan}, "
                    + "will plan at run time. The results are the same to rounding. Rebuild it with this release to get its kernels back.");
    }

    private static Version? Release(IAssemblySymbol assembly) =>
        assembly.Modules.SelectMany(module => module.ReferencedAssemblies).FirstOrDefault(reference => reference.Name == Runtime)?.Version;

    private static IEnumerable<INamespaceOrTypeSymbol> Plans(INamespaceOrTypeSymbol scope, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        return scope.GetAttributes().Any(attribute => attribute.AttributeClass?.ToDisplayString() == ConvolutionPlanGenerator.Attribute) ? [scope]
            : (scope is INamespaceSymbol space ? space.GetMembers() : scope.GetTypeMembers()).SelectMany(inner => Plans(inner, cancellation));
    }
}
