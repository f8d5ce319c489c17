using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using Dealias.Codelets;
using Dealias.Generators.Emission;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;

namespace Dealias.Generators.Tests;

public class EmissionTests
{
    private const string Library = """
        namespace Dealias.Codelets;
        [CodeletLibrary] internal static partial class CodeletLibrary;
        internal sealed class CodeletLibraryAttribute : System.Attribute;
        """;

    [Theory]
    [InlineData("Avx2Double", "Split2To4Real")]
    [InlineData("NeonSingle", "ForwardPass3")]
    [InlineData("Avx512Double", "MirroredRcmLeaf1Tile")]
    public void CodeletsReadAsInTheirSnapshotsInEveryCulture(string targetName, string name)
    {
        VectorTarget target = VectorTarget.All.Single(target => target.Name == targetName);
        CultureInfo original = CultureInfo.CurrentCulture;
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NegativeSign) = (",", "\u2212");
        SourceWriter writer = new();
        try
        {
            CultureInfo.CurrentCulture = odd;
            CodeletWriter.Write(writer, target, CodeletSet.All(target).Single(key => key.Name == name));
        }
        finally
        {
            CultureInfo.CurrentCulture = original;
        }

        // To accept a change, copy the file that this leaves beside the test assembly over the snapshot.
        string snapshot = Path.Combine(AppContext.BaseDirectory, "Snapshots", $"{targetName}.{name}");
        File.WriteAllText($"{snapshot}.received", writer.ToString());
        Assert.Equal(File.ReadAllText($"{snapshot}.txt"), writer.ToString());
    }

    [Fact]
    public void AnUnrelatedEditRegeneratesNothing()
    {
        CSharpCompilation compilation = Compile(Library);
        GeneratorDriver driver = Driver().RunGenerators(compilation);
        Assert.Contains(driver.GetRunResult().GeneratedTrees, tree => tree.FilePath.EndsWith("ScalarDouble.ForwardPassPackets.g.cs", StringComparison.Ordinal));

        driver = driver.RunGenerators(compilation.AddSyntaxTrees(CSharpSyntaxTree.ParseText("class Unrelated;")));
        IEnumerable<IncrementalGeneratorRunStep> steps = driver.GetRunResult().Results[0].TrackedOutputSteps.Values.SelectMany(each => each);
        IncrementalStepRunReason[] reasons = [.. steps.SelectMany(step => step.Outputs).Select(output => output.Reason)];
        Assert.NotEmpty(reasons);
        Assert.All(reasons, reason => Assert.Equal(IncrementalStepRunReason.Cached, reason));
    }

    [Fact]
    public void OtherAssembliesGetNoLibrary() => Assert.Empty(Driver().RunGenerators(Compile("class Unrelated;")).GetRunResult().GeneratedTrees);

    private static CSharpCompilation Compile(string source) =>
        CSharpCompilation.Create("Sample", [CSharpSyntaxTree.ParseText(source)], [MetadataReference.CreateFromFile(typeof(object).Assembly.Location)]);

    private static CSharpGeneratorDriver Driver() => CSharpGeneratorDriver.Create(
        [new CodeletLibraryGenerator().AsSourceGenerator()],
        optionsProvider: new OneTarget(),
        driverOptions: new GeneratorDriverOptions(default, trackIncrementalGeneratorSteps: true));

    private sealed class OneTarget : AnalyzerConfigOptionsProvider
    {
        public override AnalyzerConfigOptions GlobalOptions { get; } = new Options();

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => GlobalOptions;

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => GlobalOptions;

        private sealed class Options : AnalyzerConfigOptions
        {
            public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) =>
                (value = key == "build_property.CodeletTargets" ? "ScalarDouble" : null) is not null;
        }
    }
}
