extern alias generator;

using System.Numerics.Tensors;
using System.Reflection;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Text;

namespace Dealias.Plans.Tests;

/// <summary>A user's project in memory, at the strictest settings, with the generator run on it.</summary>
internal sealed class Build
{
    private static readonly CSharpParseOptions _parsing = new(documentationMode: DocumentationMode.Diagnose);

    public static readonly MetadataReference[] References =
    [
        .. Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location)!, "System.*.dll")
            .Where(path => !path.Contains("Native", StringComparison.Ordinal))
            .Concat([typeof(Recipe).Assembly.Location, typeof(CompilerServices.CacheHints).Assembly.Location, typeof(Tensor).Assembly.Location])
            .Select(path => MetadataReference.CreateFromFile(path)),
    ];

    private GeneratorDriver _driver;
    private Compilation _input;
    private Compilation _output;

    public Build(string source, OptimizationLevel level = OptimizationLevel.Release, params (string Path, string Text)[] files)
    {
        CSharpCompilationOptions options = new(
            OutputKind.DynamicallyLinkedLibrary,
            optimizationLevel: level,
            checkOverflow: true,
            warningLevel: 9999,
            nullableContextOptions: NullableContextOptions.Enable);
        _input = CSharpCompilation.Create("User", [], References, options);
        _driver = CSharpGeneratorDriver.Create(
            [new generator::Dealias.Generators.Plans.ConvolutionPlanGenerator().AsSourceGenerator()],
            files.Select(file => new TextFile(file.Path, file.Text)),
            _parsing,
            driverOptions: new GeneratorDriverOptions(default, trackIncrementalGeneratorSteps: true));
        Edit(source);
    }

    public GeneratorRunResult Result => _driver.GetRunResult().Results[0];

    public string[] Sources => [.. Result.GeneratedSources.Select(source => source.SourceText.ToString())];

    /// <summary>The compiler's errors anywhere, and its warnings in generated files.</summary>
    public IEnumerable<Diagnostic> Complaints =>
        _output.GetDiagnostics().Where(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error
            || (diagnostic.Severity == DiagnosticSeverity.Warning && !_input.SyntaxTrees.Contains(diagnostic.Location.SourceTree)));

    public void Edit(string source)
    {
        _input = _input.RemoveAllSyntaxTrees().AddSyntaxTrees(CSharpSyntaxTree.ParseText("using Dealias;\n" + source, _parsing));
        _driver = _driver.RunGeneratorsAndUpdateCompilation(_input, out _output, out _);
        Assert.Null(Result.Exception);
    }

    /// <summary>Loads the project, with a change to what the generator wrote.</summary>
    public Assembly Load(Func<string, string> change)
    {
        using MemoryStream image = new();
        IEnumerable<SyntaxTree> trees = Result.GeneratedSources.Select(source =>
            CSharpSyntaxTree.ParseText(change(source.SourceText.ToString()), _parsing, source.HintName));
        Assert.DoesNotContain(_input.AddSyntaxTrees(trees).Emit(image).Diagnostics, diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        return Assembly.Load(image.ToArray());
    }

    private sealed class TextFile(string path, string text) : AdditionalText
    {
        public override string Path => path;

        public override SourceText GetText(CancellationToken cancellationToken = default) => SourceText.From(text);
    }
}
