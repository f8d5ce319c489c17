using Dealias.Cli.Formats;
using static Dealias.Cli.Tests.Formats.TestFiles;

namespace Dealias.Cli.Tests.Formats;

public sealed class DataFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("a.npy", 0.2f)]
    [InlineData("a.WAV", 0.2f)]
    [InlineData("a.Png", 0.2)]
    [InlineData("a.CSV", 0.2)]
    [InlineData("a.tsv", 0.2)]
    [InlineData("a.txt", 0.2)]
    public void WritesAndReadsByExtension(string name, double fromSingle)
    {
        var array = new DataArray([2, 3], [0.2, 0, 1, 1, 0, 0], false, new Recording(44100, 1, 4));
        foreach ((Precision precision, double first) in new[] { (Precision.Double, 0.2), (Precision.Single, fromSingle) })
        {
            Assert.Equal(0, new OutputFile(_folder[name], precision).Write(array.InBlocks()));

            using DataReader reader = DataFile.Open(_folder[name]);
            Assert.Equal([2, 3], reader.Shape);
            Assert.Equal([first, 0, 1, 1, 0, 0], reader.ReadAll().Values);
            Assert.Equal(reader.Kind is Recording, reader.Kind == new Recording(44100, 3));
        }

        Assert.Equal([name], _folder.Names);
    }

    [Theory]
    [InlineData("missing.npy", "there is no such file")]
    [InlineData("nowhere/a.npy", "its folder does not exist")]
    [InlineData("", "it is a folder")]
    public void SaysWhyAFileCannotBeOpened(string name, string cause) => AssertFails(() => DataFile.Open(_folder[name]), cause);

    [Theory]
    [InlineData("a.xyz", new long[] { 2, 2 }, false, "the extension must name a format: .npy, .npz, .wav")]
    [InlineData("a.aiff", new long[] { 2 }, false, "write .wav or .flac")]
    [InlineData("a.tif", new long[] { 2 }, false, "a picture has rows and columns")]
    [InlineData("a.fits", new long[] { 2, 2 }, true, "the result is complex")]
    [InlineData("a.png", new long[] { 2, 2 }, true, "complex")]
    [InlineData("a.png", new long[] { 9 }, false, "the result is 9;")]
    [InlineData("a.png", new long[] { 2, 2, 5 }, false, "the result is 2x2x5")]
    [InlineData("a.wav", new long[] { 9 }, false, "no sample rate")]
    [InlineData("nowhere/a.npy", new long[] { 9 }, false, "its folder does not exist")]
    public void RefusesAnOutputBeforeTheWork(string name, long[] shape, bool isComplex, string cause) =>
        AssertFails(() => new OutputFile(_folder[name], Precision.Double).Check(shape, isComplex, new PlainArray()), cause);

    [Fact]
    public void CheckingAnOutputLeavesNothing()
    {
        new OutputFile(_folder["a.npy"], Precision.Double).Check([9], false, new PlainArray());
        Assert.Empty(_folder.Names);
    }

    [Fact]
    public void KnowsTheShapeOfAnArrayThatItRefusesToLoad()
    {
        using DataReader reader = DataFile.Open("a.npy", new LongStream(Npy("'|u1'", "1048576, 1073741824", []), 1L << 51));
        Assert.Equal([1 << 20, 1 << 30], reader.Shape);
        AssertFails(() => reader.ReadAll(), "a.npy: an array of 1048576x1073741824 values needs 8 PiB of memory, but only");
    }

    [Theory]
    [InlineData("MemTotal:  9000 kB\nMemFree:  10 kB\nMemAvailable:  700 kB\nSwapFree:  300 kB\n", 900 * 1024)]
    [InlineData("MemTotal:  9000 kB\nMemAvailable:  100 kB\n", 90 * 1024)]
    [InlineData("", long.MaxValue)]
    public void CountsOnlyTheMemoryThatOtherProgramsHaveLeft(string report, long bytes) =>
        Assert.Equal(bytes, MemoryLimit.SpareBytes(report));

    [Fact]
    public void MessagesStayOnOneLine() => Assert.Equal("a?b: c?[2J", new DataFileException("a\nb", "c\e[2J").Message);

    private static void AssertFails(Action action, string cause) =>
        Assert.Contains(cause, Assert.Throws<DataFileException>(action).Message, StringComparison.Ordinal);
}
