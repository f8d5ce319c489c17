using System.Text.Json;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Recipes;

public sealed class TuningTests : IDisposable
{
    // Users store tables, so this one must open whole in every later release.
    private const string FormatOne = """
        {
          "format": 1,
          "entries": [
            { "problem": "real double 100 * 20 -> 119 M=119", "method": "auto",
              "recipe": "hybrid-rcm scalar; m=21 p=3 q=3 D=3 radices=3*3*7 out-of-place",
              "microseconds": 1.25, "processor": "A \"quoted\" name" },
            { "problem": "real double 100 * 20 -> 119 M=119", "method": "right-angle",
              "recipe": "right-angle scalar; m=11 p=10 q=6 D=6 radices=6*11 in-place",
              "microseconds": 2, "processor": "One with a radix 11" }
          ]
        }

        """;

    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public void Dispose() => _folder.Delete(recursive: true);

    [Fact]
    public void AStoredTableOpensWholeAndGuidesThePlanner()
    {
        var table = TuningTable.Parse(FormatOne);
        Assert.Equal((2, FormatOne), (table.Count, table.ToString()));
        foreach (ConvolutionMethod method in new[] { ConvolutionMethod.Auto, ConvolutionMethod.HybridRcm })
        {
            Case problem = new([100], [20], new ConvolutionOptions { TuningTable = table, Method = method });
            using ConvolutionPlan<double> plan = Plans.On<double>(problem, Codelets.InstructionSet.Scalar);
            Assert.Equal(table.Entries.Entries[0].Recipe, plan.Recipe);
            Checker.Check(problem, plan);
        }
    }

    [Fact]
    public void AnEntryWithoutCodeletsFallsBackToTheModel()
    {
        Case problem = new([100], [20], method: ConvolutionMethod.RightAngle);
        using ConvolutionPlan<double> modelled = Plans.On<double>(problem, Codelets.InstructionSet.Scalar);
        using ConvolutionPlan<double> plan = Plans.On<double>(
            problem with { Options = problem.Options with { TuningTable = TuningTable.Parse(FormatOne) } }, Codelets.InstructionSet.Scalar);
        Assert.Equal(modelled.Recipe, plan.Recipe);
    }

    [Theory]
    [InlineData("\"format\": 1", "\"format\": 2", "a newer one wrote it")]
    [InlineData("\"format\": 1,", "", "\"format\" should be there")]
    [InlineData("\"format\": 1,", "\"format\": 1, \"format\": 1,", "no second \"format\"")]
    [InlineData("  ]\n}", "", "the text ends there")]
    [InlineData("1.25,", "1.25", "line 6 should have a comma")]
    [InlineData("q=6", "q=7", "in entry 2: An axis of the recipe is not valid")]
    [InlineData("\"right-angle\",", "\"hybrid\",", "in entry 2: \"method\" is 'hybrid'")]
    [InlineData("\"microseconds\": 2", "\"microseconds\": \"2\"", "in entry 2: \"microseconds\"")]
    public void ADamagedOrNewerTableIsRefusedWithTheCause(string part, string damage, string cause) => Assert.Contains(
        cause, Assert.Throws<FormatException>(() =>
            TuningTable.Parse(FormatOne.Replace(part, damage, StringComparison.Ordinal))).Message, StringComparison.Ordinal);

    [Fact]
    public void ATableThatAnotherToolRewroteStillOpens()
    {
        using var document = JsonDocument.Parse(FormatOne);
        Assert.Equal(FormatOne, TuningTable.Parse("\uFEFF" + JsonSerializer.Serialize(document)).ToString());
    }

    [Fact]
    public void SavingReplacesAFileWholeOrNotAtAll()
    {
        string path = Path.Combine(_folder.FullName, "table.json");
        File.WriteAllText(path, "old");
        var table = TuningTable.Parse(FormatOne);
        table.Save(path);
        Assert.Equal(FormatOne, TuningTable.Load(path).ToString());
        Assert.ThrowsAny<SystemException>(() => table.Save(_folder.CreateSubdirectory("taken").FullName));
        Assert.Equal([path], Directory.GetFiles(_folder.FullName));
    }

    [Fact]
    public void TheTunerAddsAnEntryThatKeepsToTheOptions()
    {
        ConvolutionOptions options = new() { Method = ConvolutionMethod.HybridCs, MaxWorkspaceBytes = 150_000, TuningTable = TuningTable.Parse(FormatOne) };
        TuningTable table = ConvolutionTuner.Tune<double>([40, 50], [30, 20], TimeSpan.FromSeconds(0.4), options);
        Assert.Equal(3, table.Count);
        Assert.Equal(3, ConvolutionTuner.Tune<double>([40, 50], [30, 20], TimeSpan.Zero, options with { TuningTable = table }).Count);

        Case problem = new([40, 50], [30, 20], options with { TuningTable = TuningTable.Parse(table.ToString()) });
        using ConvolutionPlan<double> plan = new(problem.Signal, problem.Kernel, problem.Options);
        Assert.Equal(table.Entries.Entries[^1].Recipe, plan.Recipe);
        Assert.Equal((ConvolutionMethod.HybridCs, Processor.InstructionSets[0]), (plan.Recipe.Method, plan.Recipe.InstructionSet));
        Checker.Check(problem, plan);
    }

    [Fact]
    public void TheTunerCanBeCancelled() => Assert.Throws<OperationCanceledException>(
        () => ConvolutionTuner.Tune<float>([500], [500], TimeSpan.FromHours(1), cancellationToken: new CancellationToken(canceled: true)));

    [Fact]
    public void TheShippedTableSaysWhereItWasMeasured()
    {
        Assert.NotEmpty(TuningEntries.Shipped.Entries);
        Assert.All(TuningEntries.Shipped.Entries, entry => Assert.True(entry.Microseconds > 0 && entry.Processor.Length > 0));
    }
}
