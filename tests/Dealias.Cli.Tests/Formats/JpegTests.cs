using Dealias.Cli.Formats;
using static Dealias.Cli.Tests.Formats.TestFiles;

namespace Dealias.Cli.Tests.Formats;

public sealed class JpegTests
{
    private static readonly byte[] _file = Stored("420.jpg");

    [Theory]
    [InlineData("420")]
    [InlineData("440")]
    [InlineData("411")]
    public void GivesThePixelsThatLibjpegTurboDoes(string sampling) => Assert.All(
        Read("a.png", Stored($"{sampling}.png")).Values.Zip(Read("a.jpg", Stored($"{sampling}.jpg")).Values),
        pair => Assert.Equal(pair.First, pair.Second, 2.01 / 255));

    [Fact]
    public void WithNoHuffmanTablesTheStandardOnesServe() =>
        Assert.Equal(Read("a.jpg", _file).Values, Read("a.jpg", [.. _file[..At("FFC4")], .. _file[At("FFDD")..]]).Values);

    [Fact]
    public void PixelsThatWereNotDecodedAreNeverReturned()
    {
        AssertRefused("a.jpg", [.. _file[..At("FFD1")], 1, 2, 3, .. _file[At("FFD1")..]], "stray bytes before a restart marker");
        AssertRefused("a.jpg", [.. _file[..At("FFD0")], .. _file[At("FFD1")..]], "damaged");
        AssertRefused("a.jpg", [.. _file[..(At("FFD2") + 4)], 0xFF, 0xD9], "premature end");
    }

    [Fact]
    public void PaddingBeforeTheEndGetsAWarning()
    {
        using DataReader reader = DataFile.Open("a.jpg", new MemoryStream([.. _file[..^2], .. new byte[20], 0xFF, 0xD9]));
        Assert.Equal(Read("a.jpg", _file).Values, reader.ReadAll().Values);
        Assert.Contains("stray bytes", Assert.Single(reader.Warnings), StringComparison.Ordinal);
    }

    private static int At(string marker) => _file.AsSpan().IndexOf(Hex(marker));
}
