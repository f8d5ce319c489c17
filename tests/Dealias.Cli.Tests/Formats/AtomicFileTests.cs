using Dealias.Cli.Formats;

namespace Dealias.Cli.Tests.Formats;

public sealed class AtomicFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly string _path;

    public AtomicFileTests()
    {
        _path = _folder["a.txt"];
        File.WriteAllText(_path, "old");
    }

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void TheOutputMayBeAnInput()
    {
        AtomicFile.Write(_path, stream =>
        {
            stream.Write("very "u8);
            stream.Write(File.ReadAllBytes(_path));
        });

        AssertOnlyFileHolds("very old");
    }

    [Fact]
    public void AFullDiskLosesNothing()
    {
        DataFileException error = Assert.Throws<DataFileException>(() => AtomicFile.Write(_path, stream =>
        {
            stream.Write(new byte[100_000]);
            throw new IOException("No space left on device : '.dealias-0.tmp'");
        }));

        Assert.Equal($"{_path}: cannot be written: No space left on device", error.Message);
        AssertOnlyFileHolds("old");
    }

    [Fact]
    public void OtherFailuresPassThroughAndLoseNothing()
    {
        Assert.Throws<OperationCanceledException>(() => AtomicFile.Write(_path, _ => throw new OperationCanceledException()));
        AssertOnlyFileHolds("old");
    }

    [Fact]
    public void AFolderIsNotReplaced()
    {
        Directory.CreateDirectory(_folder["b.txt"]);
        DataFileException error = Assert.Throws<DataFileException>(() => AtomicFile.Probe(_folder["b.txt"]));
        Assert.EndsWith("it is a folder", error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void LinksAndPermissionsSurvive()
    {
        const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        if (OperatingSystem.IsWindows())
        {
            return;
        }

        File.SetUnixFileMode(_path, Private);
        File.CreateSymbolicLink(_folder["link.txt"], "a.txt");

        AtomicFile.Write(_folder["link.txt"], stream => stream.Write("new"u8));

        Assert.Equal("new", File.ReadAllText(_path));
        Assert.Equal(Private, File.GetUnixFileMode(_path));
        Assert.Equal("a.txt", new FileInfo(_folder["link.txt"]).LinkTarget);
    }

    private void AssertOnlyFileHolds(string text)
    {
        Assert.Equal(["a.txt"], _folder.Names);
        Assert.Equal(text, File.ReadAllText(_path));
    }
}
