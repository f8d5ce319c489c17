extern alias generator;

using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Emit;

namespace Dealias.Docs.Tests;

/// <summary>
/// Compiles each C# example of the manual as a program, and runs it. A comment just above an example, <c>&lt;!-- given: … --&gt;</c>,
/// declares the variables that it takes for granted.
/// </summary>
public sealed partial class ExampleTests : IDisposable
{
    private const string Usings = """
        global using System;
        global using System.Linq;
        global using System.Numerics;
        global using System.Numerics.Tensors;
        global using System.Runtime.CompilerServices;
        global using System.Runtime.InteropServices;
        global using System.Threading;
        global using Dealias;
        global using Dealias.Mpi;
        """;

    private const string Runtime = """{ "runtimeOptions": { "framework": { "name": "Microsoft.NETCore.App", "version": "10.0.0" } } }""";

    private static readonly string[] _libraries =
    [
        .. new[] { "Dealias.Runtime.dll", "Dealias.Codelets.dll", "Dealias.Mpi.dll", "MPI.dll", "System.Numerics.Tensors.dll" }
            .Select(name => Path.Combine(AppContext.BaseDirectory, name)),
    ];

    /// <summary>What all examples start from, so that the compiler reads the libraries once.</summary>
    private static readonly CSharpCompilation _empty = CSharpCompilation.Create(
        "Example",
        [CSharpSyntaxTree.ParseText(Usings)],
        Directory.GetFiles(Path.GetDirectoryName(typeof(object).Assembly.Location), "*.dll")
            .Where(path => Managed().IsMatch(Path.GetFileName(path))).Concat(_libraries).Select(path => MetadataReference.CreateFromFile(path)),
        new CSharpCompilationOptions(OutputKind.ConsoleApplication, optimizationLevel: OptimizationLevel.Release));

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public static IEnumerable<object[]> Examples =>
        Manual.Pages.Append(Manual.PackageReadme).SelectMany(page => Example().Matches(Manual.Read(page)).Select((_, number) => new object[] { page, number }));

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Examples))]
    public async Task AnExampleCompilesAndRuns(string page, int number)
    {
        Match example = Example().Matches(Manual.Read(page))[number];
        string program = Compile(example.Groups["given"].Value + "\n" + example.Groups["code"].Value);

        // The tests need no MPI library, so those examples run only where the environment says that there is one.
        if (page == "docs/mpi.md" && Environment.GetEnvironmentVariable("DEALIAS_HAS_MPI") is null)
        {
            return;
        }

        await Programs.Run(_folder.FullName, [program]);
    }

    [GeneratedRegex(@"(<!-- given:(?<given>((?!-->).)*)-->\n)?```csharp\n(?<code>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Example();

    [GeneratedRegex(@"^(System|netstandard)\.(?!.*Native)")]
    private static partial Regex Managed();

    private string Compile(string source)
    {
        Compilation compilation = _empty.AddSyntaxTrees(CSharpSyntaxTree.ParseText(source));
        CSharpGeneratorDriver.Create(new generator::Dealias.Generators.Plans.ConvolutionPlanGenerator())
            .RunGeneratorsAndUpdateCompilation(compilation, out compilation, out System.Collections.Immutable.ImmutableArray<Diagnostic> generated);

        string program = Path.Combine(_folder.FullName, "Example.dll");
        EmitResult result = compilation.Emit(program);
        Assert.DoesNotContain(generated.Concat(result.Diagnostics), diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);
        File.WriteAllText(Path.ChangeExtension(program, "runtimeconfig.json"), Runtime);
        Array.ForEach(_libraries, path => File.Copy(path, Path.Combine(_folder.FullName, Path.GetFileName(path))));
        return program;
    }
}
