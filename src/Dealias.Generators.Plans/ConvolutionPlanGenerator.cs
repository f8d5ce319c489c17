using System.Collections.Immutable;
using Dealias.Planning;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Dealias.Generators.Plans;

/// <summary>Plans each type that bears <c>[ConvolutionPlan]</c>, and writes its members and its kernels.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class ConvolutionPlanGenerator : IIncrementalGenerator
{
    internal const string Attribute = "Dealias.ConvolutionPlanAttribute";

    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        IncrementalValuesProvider<PlacedDeclaration> declarations = context.SyntaxProvider
            .ForAttributeWithMetadataName(Attribute, static (node, _) => node is TypeDeclarationSyntax, PlacedDeclaration.Read)
            .Where(static placed => placed is not null)!;
        IncrementalValuesProvider<TableFile> tables =
            context.AdditionalTextsProvider.Select(TableFile.Read).Where(static file => file is not null)!;
        IncrementalValueProvider<bool> isOptimised =
            context.CompilationProvider.Select(static (compilation, _) => compilation.Options.OptimizationLevel == OptimizationLevel.Release);

        // Only values reach the planner. Locations join again afterwards, for the diagnostics alone.
        IncrementalValuesProvider<Result> results = declarations
            .Select(static (placed, _) => placed.Declaration)
            .Combine(tables.Collect().Select(static (files, _) => new ValueArray<TableFile>(files)).Combine(isOptimised))
            .Select(static (inputs, cancellation) => Compile(inputs.Left, inputs.Right.Left, inputs.Right.Right, cancellation))
            .WithTrackingName(nameof(Compile));

        context.RegisterSourceOutput(results.Where(static result => result.Source is not null), static (output, result) =>
            output.AddSource(result.Host.FileName, result.Source!));
        context.RegisterSourceOutput(declarations.Combine(results.Where(static result => result.Faults.Count > 0).Collect()), Report);
        context.RegisterSourceOutput(tables.Where(static file => file.Damage is not null), static (output, file) =>
            output.ReportDiagnostic(new Fault(Fault.BadTable, "", file.Damage!).At(Location.Create(file.Path, default, default))));
        context.RegisterSourceOutput(
            context.CompilationProvider.SelectMany(static (compilation, cancellation) => StalePlans.Find(compilation, cancellation)),
            static (output, fault) => output.ReportDiagnostic(fault.At(Location.None)));
    }

    private static Result Compile(Declaration declaration, ValueArray<TableFile> tables, bool isOptimised, CancellationToken cancellation)
    {
        if (declaration.Specification is not { } specification)
        {
            return new Result(declaration.Host, null, declaration.Faults);
        }

        try
        {
            string source = new PlanWriter(specification, TableFile.Merge(tables), isOptimised).Write(declaration.Host, cancellation);
            return new Result(declaration.Host, source, declaration.Faults);
        }
        catch (PlanningException refusal)
        {
            return new Result(declaration.Host, null, new([new Fault(Fault.BadOption, refusal.Option, refusal.Message)]));
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // An exception that escaped would take every other plan of the project with it.
            string message = $"Dealias could not compile this plan, which is a bug in Dealias: {error.GetType().Name}: {error.Message}";
            return new Result(declaration.Host, null, new([new Fault(Fault.Failure, "", message)]));
        }
    }

    private static void Report(SourceProductionContext output, (PlacedDeclaration Placed, ImmutableArray<Result> Failures) inputs)
    {
        foreach (Fault fault in inputs.Failures.Where(result => result.Host == inputs.Placed.Declaration.Host)
            .SelectMany(result => result.Faults))
        {
            output.ReportDiagnostic(fault.At(inputs.Placed.Locate(fault)));
        }
    }

    private sealed record Result(Host Host, string? Source, ValueArray<Fault> Faults);
}
