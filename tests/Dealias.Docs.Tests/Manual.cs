using System.Reflection;

namespace Dealias.Docs.Tests;

/// <summary>The README and the pages under docs, by their paths from the root of the checkout.</summary>
internal static class Manual
{
    public const string PackageReadme = "src/Dealias.Package/README.md";

    public static string Root { get; } =
        Path.GetFullPath(typeof(Manual).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(metadata => metadata.Key == "Root").Value);

    public static IEnumerable<string> Pages =>
        Directory.GetFiles(Path.Combine(Root, "docs"), "*.md").Select(path => $"docs/{Path.GetFileName(path)}").Order().Prepend("README.md");

    public static string Read(string page) => File.ReadAllText(Path.Combine(Root, page)).ReplaceLineEndings("\n");
}
