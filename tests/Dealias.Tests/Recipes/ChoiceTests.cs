using System.Reflection;
using Dealias.Tests.Releases;

namespace Dealias.Tests.Recipes;

/// <summary>Pins the planner's choices, so that none changes by accident. With DEALIAS_RECORD_CHOICES=1 it records them anew.</summary>
public class ChoiceTests
{
    private static readonly string _path =
        typeof(ChoiceTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Choices").Value;

    [Fact]
    public void ThePlannerChoosesAsRecorded()
    {
        string[] chosen = [.. RecordedPlan.Of("310dc47").Select(plan => $"{plan.Arguments} | {plan.Problem.Plan(plan.Problem.Options).Recipe}")];
        if (Environment.GetEnvironmentVariable("DEALIAS_RECORD_CHOICES") == "1")
        {
            File.WriteAllLines(_path, chosen);
        }

        Assert.Equal(File.ReadAllLines(_path), chosen);
    }
}
