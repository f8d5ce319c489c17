using System.Text.RegularExpressions;

namespace Dealias.Docs.Tests;

/// <summary>Runs the manual's lines for the command and the samples, a page at a time. The scripts in .ci run those that need more than the SDK.</summary>
public sealed partial class CommandLineTests : IDisposable
{
    private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory();

    public static TheoryData<string> Pages => [.. Manual.Pages.Where(page => Line().IsMatch(Manual.Read(page)))];

    public void Dispose() => _folder.Delete(recursive: true);

    [Theory]
    [MemberData(nameof(Pages))]
    public async Task TheLinesOfAPageRun(string page)
    {
        // A second of silence at 8 kHz, in 16 bits.
        byte[] header = Convert.FromHexString("52494646A43E000057415645666D74201000000001000100401F0000803E00000200100064617461803E0000");
        await File.WriteAllBytesAsync(Path.Combine(_folder.FullName, "dry.wav"), [.. header, .. new byte[16000]]);
        foreach (Match line in Line().Matches(Manual.Read(page)))
        {
            string project = line.Groups["project"].Success ? line.Groups["project"].Value : "src/Dealias.Cli";
            string built = Path.GetRelativePath(Path.Combine(Manual.Root, "tests/Dealias.Docs.Tests"), AppContext.BaseDirectory);
            string program = Path.Combine(Manual.Root, project, built, project == "src/Dealias.Cli" ? "dealias.dll" : Path.GetFileName(project) + ".dll");
            IEnumerable<string> words = line.Groups["words"].Value.Split(' ');
            await Programs.Run(_folder.FullName, [program, .. words.Select(word => word.Contains('/') ? Path.Combine(Manual.Root, word) : word)]);
        }
    }

    /// <summary>The benchmarks take hours, and the README's test command is this run.</summary>
    [Fact]
    public void EveryOtherExampleIsRunByAScript()
    {
        string[] scripts = [.. Directory.GetFiles(Path.Combine(Manual.Root, ".ci")).Select(File.ReadAllText)];
        Assert.All(
            from page in Manual.Pages
            from block in Block().Matches(Manual.Read(page)).Index()
            let lines = block.Item.Groups["lines"].Value
            where !lines.Contains("bench/")
                && lines.Split('\n', StringSplitOptions.RemoveEmptyEntries).Any(line => line != "dotnet test" && !Line().IsMatch(line))
            select $"{Path.GetFileName(page)} {block.Index + 1}",
            example => Assert.Contains(scripts, script => Regex.IsMatch(script, $@"example\b.* {example}\b")));
    }

    [GeneratedRegex("```sh\n(?<lines>.*?)```", RegexOptions.Singleline)]
    private static partial Regex Block();

    [GeneratedRegex(@"^(dealias|dotnet run (-c Release )?--project (?<project>(src|samples)/\S+) --) (?<words>[^[\n]+)$", RegexOptions.Multiline)]
    private static partial Regex Line();
}
