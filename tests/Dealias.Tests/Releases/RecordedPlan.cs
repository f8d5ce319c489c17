using System.Globalization;

namespace Dealias.Tests.Releases;

/// <summary>What a release planned for some arguments.</summary>
/// <param name="Arguments">The arguments, as <see cref="RecordedProblem"/> reads them.</param>
/// <param name="Recipe">The text of its recipe.</param>
/// <param name="WorkspaceBytes">The workspace that it reported.</param>
/// <param name="LeastCap">The least cap on that which it accepted, if such a plan takes one.</param>
internal sealed record RecordedPlan(string Arguments, string Recipe, long WorkspaceBytes, long? LeastCap)
{
    public RecordedProblem Problem => new(Arguments);

    /// <summary>The folder of each release's files.</summary>
    public static TheoryData<string> Releases =>
        [.. Directory.GetDirectories(Path.Combine(AppContext.BaseDirectory, "Releases")).Select(Path.GetFileName)];

    public static string PathOf(string release, string file) => Path.Combine(AppContext.BaseDirectory, "Releases", release, file);

    public static string[] Lines(string path) => [.. File.ReadLines(path).Where(line => !line.StartsWith('#'))];

    public static RecordedPlan[] Of(string release) =>
    [
        .. from line in Lines(PathOf(release, "plans.txt"))
           let cells = line.Split(" | ")
           select new RecordedPlan(cells[0], cells[1], Number(cells[2]), cells[3] == "-" ? null : Number(cells[3])),
    ];

    private static long Number(string text) => long.Parse(text, CultureInfo.InvariantCulture);
}
