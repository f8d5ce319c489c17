using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Tiffs;
using static Dealias.Cli.Tests.Formats.TestFiles;

namespace Dealias.Cli.Tests.Formats;

public sealed class TiffTests
{
    [Theory]
    [InlineData("tiled-rgb.tif", 255, 2, 18, 17, 3)]
    [InlineData("planar.tif", 32767, 2, 4, 5, 3)]
    [InlineData("lzw-float.tif", 1, 2, 6, 7)]
    [InlineData("big-endian-big.tif", 65535, 3, 2, 6, 5)]
    [InlineData("hyperstack.tif", 255, 3, 3, 4, 5, 2)]
    [InlineData("channels.ome.tif", 255, 3, 3, 4, 5, 2)]
    [InlineData("one-page-stack.tif", 65535, 3, 5, 4, 6)]
    public void ReadsWhatOtherProgramsWrite(string name, double white, int axes, params int[] shape)
    {
        DataArray array = Read(name, Stored(name));
        Assert.Equal(shape, array.Shape);
        Assert.Equal((axes, false), (((Picture)array.Kind).Axes, ((Picture)array.Kind).HasAlpha));
        Assert.Equal(Ramp(array.Values.Length, white), array.Values);
    }

    [Fact]
    public void ReadsAFax() => Assert.Equal(Ramp(55, 1).Select(value => value % 2), Read("a.tif", Stored("fax.tif")).Values);

    [Theory]
    [InlineData(null, 1, 2, 5, 7)]
    [InlineData(null, 1, 4, 2, 3, 4, 5)]
    [InlineData(16, 4, 2, 5, 7, 4)]
    [InlineData(8, 3, 3, 2, 5, 7, 3)]
    public void WhatIsWrittenReadsBack(int? bits, int channels, int axes, params int[] shape)
    {
        Picture picture = new(channels, bits ?? 16) { Axes = axes };
        double[] values = Ramp(shape.Aggregate((count, length) => count * length), bits is null ? -7 : (1 << bits.Value) - 1);
        using MemoryStream stream = new();
        Assert.Equal(0, TiffWriter.Write(stream, new DataArray(shape, values, false, picture).InBlocks(), Precision.Double, bits));
        DataArray array = Read("a.tif", stream.ToArray());
        Assert.Equal(shape, array.Shape);
        Assert.Equal(picture, array.Kind);
        Assert.Equal(values, array.Values);
    }

    [Fact]
    public void NamesWhatIsWrong()
    {
        byte[] tiled = Stored("tiled-rgb.tif"), wide = Stored("planar.tif");
        Hex("7FFFFFFF").CopyTo(wide, 18);
        AssertRefused("a.tif", Stored("zstd.tif"), "compressed by Zstandard is not read; convert it with");
        AssertRefused("a.tif", tiled[..^9], "cut short");
        AssertRefused("a.tif", [.. tiled[..^40], .. Enumerable.Repeat((byte)0xFF, 40)], "damaged");
        AssertRefused("a.tif", Stored("hyperstack.tif")[..^200], "damaged");
        Assert.Throws<DataFileException>(() => DataFile.Open("a.tif", new MemoryStream(wide)));
    }
}
