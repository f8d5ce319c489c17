using Dealias.Codelets;
using Dealias.Generators.Emission;
using Microsoft.CodeAnalysis;

namespace Dealias.Generators;

/// <summary>Writes the body of every codelet into the assembly that holds the codelet library.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class CodeletLibraryGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValueProvider<bool> isWanted = context.SyntaxProvider
            .ForAttributeWithMetadataName("Dealias.Codelets.CodeletLibraryAttribute", static (_, _) => true, static (_, _) => true)
            .Collect()
            .Select(static (libraries, _) => !libraries.IsEmpty);

        // A comma-separated list of targets, such as "Avx512Double", shortens the build while one works on the generator.
        IncrementalValueProvider<string> only = context.AnalyzerConfigOptionsProvider.Select(static (options, _) =>
            options.GlobalOptions.TryGetValue("build_property.CodeletTargets", out string? names) ? names : "");

        context.RegisterSourceOutput(isWanted.Combine(only), static (output, request) =>
        {
            if (!request.Left)
            {
                return;
            }

            VectorTarget[] targets = [.. VectorTarget.All.Where(target => request.Right.Length == 0 || request.Right.Contains(target.Name))];
            foreach ((string name, string text) in LibraryWriter.Files(targets))
            {
                output.CancellationToken.ThrowIfCancellationRequested();
                output.AddSource(name, text);
            }
        });
    }
}
