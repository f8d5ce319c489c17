using Dealias.Tests.Releases;

namespace Dealias.Tests.Recipes;

public class ChoiceTests
{
    [Fact]
    public void ThePlannerChoosesAsRecorded() => Assert.All(RecordedPlan.Of("310dc47"), recorded =>
    {
        var blueprint = recorded.Problem.Plan(recorded.Problem.Options);
        Assert.Equal((recorded.Recipe, recorded.WorkspaceBytes), (blueprint.Recipe.ToString(), blueprint.WorkspaceBytes));
    });
}
