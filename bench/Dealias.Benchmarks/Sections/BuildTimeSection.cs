using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class BuildTimeSection : Section
{
    private const int Rounds = 3;

    public override string Name => "build-time";

    public override string Description => "Seconds that one plan adds to a Release build, with the compiler server running.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        DirectoryInfo folder = Directory.CreateTempSubdirectory();
        try
        {
            string generator = Programs.InCheckout("src/Dealias.Generators.Plans/bin/Release/netstandard2.0/Dealias.Generators.Plans.dll");
            File.WriteAllText(Path.Combine(folder.FullName, "User.csproj"), $"""
                <Project Sdk="Microsoft.NET.Sdk">
                  <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
                  <ItemGroup>
                    <Reference Include="{typeof(Recipe).Assembly.Location};{typeof(CompilerServices.CacheHints).Assembly.Location}" />
                    <Analyzer Include="{generator}" />
                  </ItemGroup>
                </Project>
                """);
            Programs.Run("dotnet", "restore", folder.FullName);
            double without = BuildSeconds(folder, "");
            foreach (string members in new[] { "L = 1024", "L = 1024, Dim = 2", "L = 128, Dim = 3, ElementType = typeof(float)" })
            {
                double added = BuildSeconds(folder, $"[Dealias.ConvolutionPlan({members})]") - without;
                yield return new Figure(members, added, $"to {without:0.0} s") { AtMost = 3 };
            }
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static double BuildSeconds(DirectoryInfo folder, string attribute) => Turns.Median(Enumerable.Range(0, Rounds).Select(round =>
    {
        File.WriteAllText(Path.Combine(folder.FullName, "Plan.cs"), $"{attribute} public partial class Plan{round};");
        return Programs.Seconds("dotnet", "build", folder.FullName, "-c", "Release", "--no-restore");
    }));
}
