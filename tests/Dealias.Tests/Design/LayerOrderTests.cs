using System.Reflection;
using System.Text.RegularExpressions;
using ArchUnitNET.Domain;
using ArchUnitNET.Loader;

namespace Dealias.Tests.Design;

/// <summary>
/// The runtime's folders are its layers, and each names only those before it. A public type keeps its namespace, and is in its folder's layer.
/// </summary>
public partial class LayerOrderTests
{
    /// <summary>Folders on one line are in one layer, and do not name each other.</summary>
    private static readonly string[][] _layers =
    [
        ["Model"], ["Layouts"], ["Costs"], ["Planning"], ["Requests"], ["Scheduling"], ["Engine"],
        ["Layers", "Separable", "Streaming", "Transforms", "Tuning"], ["Api"], ["CompilerServices"],
    ];

    private static readonly string _root =
        typeof(LayerOrderTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Runtime").Value;

    private static readonly (string Folder, string Name, string Text)[] _files =
    [
        .. from folder in Directory.GetDirectories(_root).Select(Path.GetFileName).Except(["bin", "obj"])
           from file in Directory.GetFiles(Path.Combine(_root, folder), "*.cs", SearchOption.AllDirectories)
           select (folder, Path.GetFileName(file), File.ReadAllText(file)),
    ];

    private static readonly Lazy<IType[]> _types = new(() => [.. new ArchLoader().LoadAssembly(typeof(Recipe).Assembly).Build().Types]);

    [Fact]
    public void NoTypeNamesOneOfAHigherLayer() => Assert.All(Breaches(FolderOf), breach => Assert.Fail(breach));

    // Each case pretends that a type lies one layer too low, so that what it names in its own layer is now above it.
    [Theory]
    [InlineData("Dealias.Layouts.MethodLayouts", "Model")]
    [InlineData("Dealias.Planning.Planner", "Costs")]
    [InlineData("Dealias.Convolution", "Engine")]
    [InlineData("Dealias.Layers.LayerPipeline", "Streaming")]
    public void ATypeThatDoesIsFound(string moved, string folder) =>
        Assert.Contains(Breaches(type => type.FullName == moved ? folder : FolderOf(type)), breach => breach.StartsWith(moved + " ", StringComparison.Ordinal));

    /// <summary>A constant leaves no trace in the assembly, so the text is read too.</summary>
    [Fact]
    public void EachFileIsInItsFoldersNamespaceAndImportsNoHigherOne() => Assert.All(_files, file =>
    {
        string[] allowed = file.Text.Contains("\npublic ", StringComparison.Ordinal) || file.Folder == "Api" ? ["Dealias", $"Dealias.{file.Folder}"]
            : [$"Dealias.{file.Folder}"];
        Assert.Contains(Namespace().Match(file.Text).Groups[1].Value, allowed);
        Assert.All(Mention().Matches(file.Text), named => Assert.True(MayName(file.Folder, named.Groups[1].Value), $"{file.Name} names {named}."));
    });

    private static int Height(string folder) => Array.FindIndex(_layers, layer => layer.Contains(folder));

    private static bool MayName(string folder, string other) => other == folder || Height(other) < Height(folder);

    private static string[] Breaches(Func<IType, string> folderOf) =>
    [
        .. from type in _types.Value
           where folderOf(type) is not null
           from named in type.Dependencies.Select(dependency => dependency.Target).Where(target => !target.IsGenericParameter).Distinct()
           where named.Assembly?.Name == type.Assembly.Name && folderOf(named) is not null && !MayName(folderOf(type), folderOf(named))
           select $"{type.FullName} in {folderOf(type)} names {named.FullName} in {folderOf(named)}",
    ];

    /// <summary>The folder of a type, or null for one that the compiler adds.</summary>
    private static string? FolderOf(IType type) => type.FullName.Split('`', '+', '<', '[', '&', '*')[0].Split('.') switch
    {
        ["Dealias", string folder, _] => folder,
        ["Dealias", string name] => _files.First(file => file.Name.StartsWith(name + ".", StringComparison.Ordinal)).Folder,
        _ => null,
    };

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(@"\bDealias\.(\w+)")]
    private static partial Regex Mention();
}
