using Dealias.Cli.Formats;

namespace Dealias.Cli.Tests.Commands;

public sealed class PlanAndTuneTests : CommandTests
{
    [Fact]
    public void PlanShowsTheLibrarysPlanBesideExplicitPadding()
    {
        var options = new ConvolutionOptions { Mode = ConvolutionMode.Same };
        using var plan = new ConvolutionPlan<float>([300, 200], [90, 80], options);
        using var padded = new ConvolutionPlan<float>([300, 200], [90, 80], options with { Method = ConvolutionMethod.Explicit });

        string[] lines = Printed("plan 300x200 90x80 --mode same --precision single").Split('\n');

        Assert.Contains("result     300x200", lines);
        Assert.Contains($"recipe     {plan.Recipe}", lines);
        Assert.Contains(
            $"workspace  {MemoryLimit.Describe(plan.WorkspaceBytes)} (explicit padding: {MemoryLimit.Describe(padded.WorkspaceBytes)})",
            lines);
    }

    [Fact]
    public void PlanTakesFilesAndSaysWhenTheyStream()
    {
        Sound("long.wav", 2, new double[2 * 70000]);
        string[] lines = Printed("plan long.wav 100").Split('\n');
        Assert.Contains("result     70099x2", lines);
        Assert.Contains("streamed   in blocks of 32768 frames", lines);
    }

    [Fact]
    public void TuningAddsToATableAndReplacesItsOwnEntry()
    {
        Text("t.json", "");
        foreach ((string problem, int count) in new[] { ("64 64", 1), ("64 64 --complex", 2), ("64 64", 2) })
        {
            (int exitCode, string output, string error) = Run($"tune {problem} --budget 0.01 -o t.json");
            Assert.Equal((0, ""), (exitCode, output));
            Assert.StartsWith($"dealias: t.json has {count} entr", error, StringComparison.Ordinal);
            Assert.Equal(count, TuningTable.Load(Folder["t.json"]).Count);
        }
    }

    [Fact]
    public void PlansFollowTheTable()
    {
        // An entry with a method that the planner would never choose by itself.
        string table = Printed("tune 64 64 --budget 0.01 --method hybrid-cs");
        Text("t.json", table.Replace("\"method\": \"hybrid-cs\"", "\"method\": \"auto\"", StringComparison.Ordinal));
        Sound("x.wav", 1, [.. Enumerable.Range(0, 64).Select(i => Math.Sin(i))]);

        Assert.Contains("recipe     hybrid-cs", Printed("plan 64 64 --table t.json"), StringComparison.Ordinal);
        Assert.DoesNotContain("hybrid-cs", Printed("plan 64 64"), StringComparison.Ordinal);
        Assert.Equal(Printed("convolve x.wav x.wav --method hybrid-cs --table t.json"), Printed("convolve x.wav x.wav --table t.json"));
    }

    [Theory]
    [InlineData("{\"format\": 1, \"entr", "t.json: The tuning table cannot be read")]
    [InlineData("{\"format\": 99, \"entries\": []}", "a newer one wrote it")]
    public void TuningKeepsAFileThatItCannotAddTo(string contents, string cause)
    {
        Text("t.json", contents);
        AssertFails("tune 64 64 --budget 1000 -o t.json", 1, cause);
        Assert.Equal(contents, File.ReadAllText(Folder["t.json"]));
    }
}
