using System.Globalization;
using Microsoft.CodeAnalysis;

namespace Dealias.Plans.Tests;

public class GeneratorTests
{
    private const string Plain = "[ConvolutionPlan(L = 64)] public partial class Blur;";

    private const string TunedRecipe = "hybrid-rcm scalar; m=8 p=4 q=8 D=8 radices=8*8 in-place";

    private const string Table = $$"""
        { "format": 1, "entries": [ { "problem": "real double 64 * 64 -> 127 M=127", "method": "auto",
          "recipe": "{{TunedRecipe}}", "microseconds": 1.5, "processor": "any" } ] }
        """;

    [Theory]
    [InlineData(OptimizationLevel.Release)]
    [InlineData(OptimizationLevel.Debug)]
    public void EveryKindOfTypeCompilesWithoutWarnings(OptimizationLevel level)
    {
        const string Direct = "[ConvolutionPlan(L = 4, Dim = 3, Method = ConvolutionMethod.Direct)]";
        Build build = new(
            $$"""
            [assembly: System.CLSCompliant(true)]
            {{Plain}}
            {{Direct}} public partial class blur : Blur;
            class Unsafe; class Vector128; class Holder; class Recipe; class MemoryMarshal;
            namespace Outer.@event
            {
                class System; class Dealias;
                partial class Nest<T> { [ConvolutionPlan(L = 8, Dim = 2, ElementType = typeof(float))] static partial class Blur; }
                {{Direct}} public sealed partial record Blur(int Radius) { public static void Convolve() { } }
                {{Direct}} public readonly partial record struct @class;
                public partial interface IOwner<T> { {{Direct}} public ref partial struct Blur; }
            }
            """,
            level);
        Assert.Empty(build.Result.Diagnostics);
        Assert.Equal(6, build.Sources.Length);
        Assert.Empty(build.Complaints);
    }

    [Fact]
    public void OnlyAnOptimisedBuildGetsKernels()
    {
        Assert.Contains("Avx512F.FusedMultiplyAdd", Assert.Single(new Build(Plain).Sources));
        Assert.DoesNotContain("Codelet<", Assert.Single(new Build(Plain, OptimizationLevel.Debug).Sources));
    }

    [Theory]
    [InlineData("[ConvolutionPlan(L = 8)] class A;", 1, "A")]
    [InlineData("class B { [ConvolutionPlan(L = 8)] partial class A; }", 1, "B")]
    [InlineData("[ConvolutionPlan(L = 8)] file partial class A;", 1, "A")]
    [InlineData("[ConvolutionPlan(L = 8)] partial class Recipe;", 7, "Recipe")]
    [InlineData("[ConvolutionPlan(L = 8)] partial class A { int OutputLength; }", 7, "A")]
    [InlineData("[ConvolutionPlan] partial class A;", 2, "ConvolutionPlan")]
    public void AMistakeInTheTypeIsReportedThere(string source, int number, string place) => AssertReports(source, number, place);

    [Theory]
    [InlineData("Dim = 2", "L = 0", 2)]
    [InlineData("L = 8", "Dim = 4", 2)]
    [InlineData("L = 8", "Dim = -1", 2)]
    [InlineData("Mode = ConvolutionMode.Same", "Shape = []", 2)]
    [InlineData("L = 8", "KernelShape = [-3]", 2)]
    [InlineData("Shape = [8]", "L = 8", 3)]
    [InlineData("Shape = [8]", "Dim = 2", 3)]
    [InlineData("L = 8", "KernelShape = [3, 3]", 3)]
    [InlineData("L = 8", "FftLengths = [4, 4]", 3)]
    [InlineData("Shape = [8, 2], KernelShape = [2, 8]", "Mode = ConvolutionMode.Valid", 3)]
    [InlineData("L = 8, Method = ConvolutionMethod.Direct", "FftLengths = [4]", 3)]
    [InlineData("L = 8, Method = ConvolutionMethod.OverlapSave", "PaddedLengths = [32]", 3)]
    [InlineData("Dim = 3", "L = int.MaxValue", 4)]
    [InlineData("Dim = 2", "Shape = [30000, 30000]", 4)]
    [InlineData("L = 2, Dim = 2", "KernelShape = [50000, 50000]", 4)]
    [InlineData("L = 8", "ElementType = typeof(int)", 5)]
    [InlineData("L = 8", "ElementType = null", 5)]
    [InlineData("L = 8", "Mode = (ConvolutionMode)9", 5)]
    [InlineData("L = 8", "FftLengths = [11]", 5)]
    [InlineData("L = 8", "FftLengths = [0]", 5)]
    [InlineData("L = 8", "PaddedLengths = [14]", 5)]
    [InlineData("L = 64, Method = ConvolutionMethod.Explicit", "FftLengths = [4]", 5)]
    [InlineData("L = 8, Mode = ConvolutionMode.Circular", "Method = ConvolutionMethod.Hybrid", 5)]
    public void AMistakeInAnArgumentIsReportedThere(string sound, string mistaken, int number) =>
        AssertReports($"[ConvolutionPlan({sound}, {mistaken})] partial class A;", number, mistaken);

    [Theory]
    [InlineData("[ConvolutionPlan(L = \"8\")] partial class A;")]
    [InlineData("[ConvolutionPlan(Shape = [Missing], ElementType = typeof(Missing))] partial class A;")]
    [InlineData("[ConvolutionPlan(L = 2)] partial class A; [ConvolutionPlan(L = 3)] partial class A;")]
    [InlineData("[ConvolutionPlan(L = ")]
    public void WhatTheCompilerRefusesIsLeftToIt(string source)
    {
        Build build = new(source, OptimizationLevel.Debug);
        Assert.Empty(build.Result.Diagnostics);
        Assert.NotEmpty(build.Complaints);
    }

    [Theory]
    [InlineData("L = 8, Method = ConvolutionMethod.Explicit, FftLengths = [67108864]")]
    [InlineData("L = 1000000000")]
    [InlineData("L = 1, Dim = 3")]
    public void ExtremeSizesArePlanned(string members)
    {
        Build build = new($"[ConvolutionPlan({members})] partial class A;", OptimizationLevel.Debug);
        Assert.Empty(build.Result.Diagnostics);
        Assert.Single(build.Sources);
    }

    [Fact]
    public void AnUnrelatedEditRegeneratesNothing()
    {
        Build build =
            new(Plain + "[ConvolutionPlan(Shape = [5, 6])] partial class Other;", OptimizationLevel.Debug, ("tuning.json", Table));
        build.Edit("class Before;\n" + Plain + "[ConvolutionPlan(Shape = [5, 7])] partial class Other;");
        Assert.Equal(
            [IncrementalStepRunReason.Cached, IncrementalStepRunReason.Modified],
            build.Result.TrackedSteps["Compile"].Select(step => step.Outputs.Single().Reason));
    }

    [Fact]
    public void ATuningTableOverridesThePlanner()
    {
        Assert.DoesNotContain(TunedRecipe, new Build(Plain, OptimizationLevel.Debug).Sources[0]);
        Build build = new(Plain, OptimizationLevel.Release, ("stylecop.json", "{ \"settings\": 1 }"), ("mine.json", Table));
        Assert.Empty(build.Result.Diagnostics);
        Assert.Contains(TunedRecipe, build.Sources[0]);
    }

    [Fact]
    public void ADamagedTableIsReportedAtItsFile()
    {
        Diagnostic diagnostic = Assert.Single(new Build(Plain, OptimizationLevel.Debug, ("mine.json", Table[..^20])).Result.Diagnostics);
        Assert.Equal(("DEALIAS006", "mine.json"), (diagnostic.Id, diagnostic.Location.GetLineSpan().Path));
    }

    [Fact]
    public void TheBuildsCultureChangesNothing()
    {
        const string Source =
            "[ConvolutionPlan(L = 100, Mode = ConvolutionMode.Same, Method = ConvolutionMethod.HybridRcm)] partial class I;" + Plain;
        CultureInfo usual = CultureInfo.CurrentCulture;
        var odd = (CultureInfo)CultureInfo.InvariantCulture.Clone();
        (odd.NumberFormat.NumberDecimalSeparator, odd.NumberFormat.NumberGroupSeparator, odd.NumberFormat.NegativeSign) = (",", ".", "−");
        string[] expected = new Build(Source, OptimizationLevel.Release, ("tuning.json", Table)).Sources;
        CultureInfo.CurrentCulture = odd;
        try
        {
            Assert.Equal(expected, new Build(Source, OptimizationLevel.Release, ("tuning.json", Table)).Sources);
        }
        finally
        {
            CultureInfo.CurrentCulture = usual;
        }
    }

    private static void AssertReports(string source, int number, string place)
    {
        Build build = new(source);
        Diagnostic diagnostic = Assert.Single(build.Result.Diagnostics);
        Assert.Equal(($"DEALIAS00{number}", place), (diagnostic.Id, diagnostic.Location.SourceTree!.GetText().ToString(diagnostic.Location.SourceSpan)));
        Assert.Empty(build.Sources);
    }
}
