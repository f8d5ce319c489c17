using System.Numerics;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Releases;

/// <summary>What users stored with a release, or passed to it, serves in every later one. Each release wrote its own files: never edit them.</summary>
public class StoredTextTests
{
    [Theory]
    [MemberData(nameof(RecordedPlan.Releases), MemberType = typeof(RecordedPlan))]
    public void EveryRecipePrintsAlikeAndStillServesItsProblem(string release) => Assert.All(RecordedPlan.Of(release), recorded =>
    {
        (RecordedProblem problem, var recipe) = (recorded.Problem, Recipe.Parse(recorded.Recipe));
        Assert.Equal(recorded.Recipe, recipe.ToString());
        Assert.Equal(recipe, problem.Plan(problem.Options with { Recipe = recipe, FftLengths = null }).Recipe);
    });

    [Theory]
    [MemberData(nameof(RecordedPlan.Releases), MemberType = typeof(RecordedPlan))]
    public void EveryCapThatWasAcceptedStillIs(string release) => Assert.All(RecordedPlan.Of(release).Where(plan => plan.LeastCap > 0), recorded =>
        Assert.InRange(
            recorded.Problem.Plan(recorded.Problem.Options with { MaxWorkspaceBytes = recorded.LeastCap }).WorkspaceBytes, 1, recorded.LeastCap.Value));

    [Theory]
    [MemberData(nameof(RecordedPlan.Releases), MemberType = typeof(RecordedPlan))]
    public void ATuningTableOpensWholeAndEachEntryGuidesItsPlan(string release)
    {
        string path = RecordedPlan.PathOf(release, "tuning-table.json");
        var table = TuningTable.Load(path);
        string[] tuned = RecordedPlan.Lines(RecordedPlan.PathOf(release, "tuned.txt"));
        Assert.Equal((tuned.Length, File.ReadAllText(path)), (table.Count, table.ToString()));
        foreach ((string arguments, TuningEntry entry) in tuned.Zip(table.Entries.Entries))
        {
            RecordedProblem problem = new(arguments);
            Case guided = new(problem.Shapes[0], problem.Shapes[1], problem.Options with { TuningTable = table });
            Assert.Equal(entry.Recipe, problem.Plan(guided.Options).Recipe);
            if (Processor.InstructionSets[0] == problem.Set)
            {
                Action<Case> check =
                    problem.ElementType switch { "float" => Checker.Check<float>, "double" => Checker.Check<double>, _ => Checker.Check<Complex> };
                check(guided);
            }
        }
    }
}
