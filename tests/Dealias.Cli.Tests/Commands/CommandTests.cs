using Dealias.Cli.Commands;
using Dealias.Cli.Formats;
using Dealias.Cli.Tests.Formats;

namespace Dealias.Cli.Tests.Commands;

/// <summary>Runs command lines in a folder of their own.</summary>
public abstract class CommandTests : IDisposable
{
    private protected TemporaryFolder Folder { get; } = new();

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static void AssertClose(IReadOnlyList<double> expected, double[] actual, double tolerance = 1e-12)
    {
        Assert.Equal(expected.Count, actual.Length);
        double scale = Math.Max(1, expected.Max(Math.Abs));
        Assert.InRange(expected.Zip(actual, (a, b) => double.IsNaN(b) ? double.MaxValue : Math.Abs(a - b)).Max(), 0, tolerance * scale);
    }

    /// <summary>Splits at spaces, and puts each word with an extension in the folder.</summary>
    protected string[] Words(string line) =>
        [.. line.Split(' ', StringSplitOptions.RemoveEmptyEntries)
            .Select(word => word.Contains('.') && char.IsLetter(word[^1]) ? Folder[word] : word)];

    protected (int ExitCode, string Output, string Error) Run(string line, byte[] input = null)
    {
        using var output = new StringWriter { NewLine = "\n" };
        using var error = new StringWriter { NewLine = "\n" };
        int exitCode = Application.Run(Words(line), new Terminal(output, error, IsInteractive: false) { OpenInput = () => new MemoryStream(input ?? []) });
        string folder = Folder[""] + Path.DirectorySeparatorChar;
        return (exitCode, output.ToString(), error.ToString().Replace(folder, "", StringComparison.Ordinal));
    }

    /// <summary>Runs a line that must succeed with no message, and returns what it printed.</summary>
    protected string Printed(string line)
    {
        (int exitCode, string output, string error) = Run(line);
        Assert.Equal((0, ""), (exitCode, error));
        return output;
    }

    protected void AssertFails(string line, int exitCode, string cause)
    {
        string[] before = Folder.Names;
        (int actual, string output, string error) = Run(line);
        Assert.Contains(cause, error, StringComparison.Ordinal);
        Assert.Matches(@"\Adealias: [^\n]+\n\z", error);
        Assert.Equal((exitCode, ""), (actual, output));
        Assert.Equal(before, Folder.Names);
    }

    protected void Text(string name, string text) => File.WriteAllText(Folder[name], text);

    protected void Sound(string name, int channels, double[] samples, int sampleRate = 8000) =>
        Save(name, new DataArray([samples.Length / channels, channels], samples, false, new Recording(sampleRate, channels)));

    private protected void Save(string name, DataArray array) => new OutputFile(Folder[name], Precision.Double).Write(array.InBlocks());

    private protected DataArray Load(string name)
    {
        using DataReader reader = DataFile.Open(Folder[name]);
        return reader.ReadAll();
    }

    private protected DataArray Result(string line, string name = "out.npy")
    {
        Assert.Empty(Printed($"{line} -o {name}"));
        return Load(name);
    }
}
