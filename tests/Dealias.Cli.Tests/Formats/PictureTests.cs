using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Pictures;
using static Dealias.Cli.Tests.Formats.TestFiles;

namespace Dealias.Cli.Tests.Formats;

public sealed class PictureTests
{
    [Theory]
    [InlineData(1, 0, "40", "", new[] { 0, 255 })]
    [InlineData(4, 0, "1F", "", new[] { 17, 255 })]
    [InlineData(8, 0, "01 FE", "", new[] { 1, 254 })]
    [InlineData(16, 0, "0102 FFFE", "", new[] { 258, 65534 })]
    [InlineData(8, 4, "0102 0304", "", new[] { 1, 2, 3, 4 })]
    [InlineData(8, 2, "010203 040506", "", new[] { 1, 2, 3, 4, 5, 6 })]
    [InlineData(16, 6, "0001000200030004 0100020003000400", "", new[] { 1, 2, 3, 4, 256, 512, 768, 1024 })]
    [InlineData(2, 3, "40", "", new[] { 4, 5, 6, 1, 2, 3 })]
    [InlineData(2, 3, "40", "80", new[] { 4, 5, 6, 255, 1, 2, 3, 128 })]
    [InlineData(8, 0, "01 02", "0002", new[] { 1, 255, 2, 0 })]
    [InlineData(16, 0, "0102 0304", "0304", new[] { 258, 65535, 772, 0 })]
    [InlineData(16, 2, "000100020003 000400050006", "000100020003", new[] { 1, 2, 3, 0, 4, 5, 6, 65535 })]
    public void ReadsEveryKindOfPng(byte bits, byte colourType, string row, string transparency, int[] levels)
    {
        byte[] palette = colourType == 3 ? PngChunk("PLTE", Hex("010203 040506")) : [];
        byte[] key = transparency == "" ? [] : PngChunk("tRNS", Hex(transparency));

        DataArray picture = Read("a.png", Png(2, 1, bits, colourType, "00" + row, palette, key));

        int channels = levels.Length / 2;
        Assert.Equal(new Picture(channels, bits == 16 ? 16 : 8), picture.Kind);
        Assert.Equal(channels == 1 ? [1, 2] : [1, 2, channels], picture.Shape);
        Assert.Equal(levels.Select(level => level / (bits == 16 ? 65535.0 : 255)), picture.Values);
    }

    [Theory]
    [InlineData("a.JPG")]
    [InlineData("a.jpeg")]
    [InlineData("misnamed.png")]
    public void ReadsJpeg(string name)
    {
        DataArray picture = Read(name, Jpeg());
        Assert.Equal([8, 16], picture.Shape);
        Assert.Equal(Enumerable.Range(0, 128).Select(i => (i % 16 < 8 ? 160 : 96) / 255.0), picture.Values);
    }

    [Fact]
    public void TurnsAPhotographUpright()
    {
        DataArray picture = Read("a.jpg", Jpeg(exif: Exif(8, isBigEndian: true)));
        Assert.Equal([16, 8], picture.Shape);
        Assert.Equal(Enumerable.Range(0, 128).Select(i => (i < 64 ? 96 : 160) / 255.0), picture.Values);
    }

    [Theory]
    [InlineData(1, 2, "123456")]
    [InlineData(2, 2, "321654")]
    [InlineData(3, 2, "654321")]
    [InlineData(4, 2, "456123")]
    [InlineData(5, 3, "142536")]
    [InlineData(6, 3, "415263")]
    [InlineData(7, 3, "635241")]
    [InlineData(8, 3, "362514")]
    public void FollowsEveryOrientation(int orientation, int rows, string levels)
    {
        DataArray picture = Read("a.png", Png(3, 2, 8, 0, "00 010203 00 040506", PngChunk("eXIf", Exif(orientation))));
        Assert.Equal([rows, 6 / rows], picture.Shape);
        Assert.Equal(levels, string.Concat(picture.Values.Select(value => Math.Round(255 * value))));
    }

    [Fact]
    public void NamesWhatIsWrong()
    {
        byte[] png = Png(1, 1, 8, 0, "0007");
        AssertRefused("a.png", [.. "GIF89a"u8], "neither a PNG nor a JPEG");
        AssertRefused("a.png", png[..^12], "cut short");
        AssertRefused("a.png", png[..^18], "'IDAT' claims");
        AssertRefused("a.png", [.. png[..42], (byte)~png[42], .. png[43..]], "checksum");
        AssertRefused("a.png", Png(30000, 20000, 8, 0, "0007"), "claims 30000x20000 pixels");
        AssertRefused("a.png", Png(0, 1, 8, 0, "00"), "0x1 pixels");
        AssertRefused("a.png", Png(1, 1, 4, 2, "0007"), "colour type 2 with 4 bits");
        AssertRefused("a.png", Png(2, 2, 8, 0, "0007"), "damaged: not enough pixels");
        AssertRefused("a.jpg", Jpeg()[..^3], "cut short");
        AssertRefused("a.jpg", Jpeg()[..40], "segment claims 67 bytes");
        AssertRefused("a.jpg", Jpeg("FFFF FFFF"), "claims 65535x65535 pixels");
        AssertRefused("a.jpg", Hex("FFD8 FFC3 0002 FFD9"), "lossless");
        AssertRefused("a.jpg", Hex("FFD8 FFD9"), "no picture");
    }

    [Theory]
    [InlineData(1, 8)]
    [InlineData(2, 16)]
    [InlineData(3, 16)]
    [InlineData(4, 8)]
    public void WritesWhatItReads(int channels, int bits)
    {
        var random = new Random(channels);
        double[] samples = [.. Enumerable.Range(0, 170 * 130 * channels).Select(_ => random.Next(1 << bits) / ((1 << bits) - 1.0))];
        using var stream = new MemoryStream();

        var picture = new DataArray([170, 130, channels], samples, false, new Picture(channels, bits));
        long clipped = PngWriter.Write(stream, picture.InBlocks(), null);

        DataArray read = Read("a.png", stream.ToArray());
        Assert.Equal(0, clipped);
        Assert.Equal(new Picture(channels, bits), read.Kind);
        Assert.Equal(samples, read.Values);
    }

    [Theory]
    [InlineData(1, new[] { -0.5, -1e-9, 1 + 1e-9, 7, double.NaN }, 2, new double[] { 0, 0, 1, 1, 0 })]
    [InlineData(2, new[] { 5, 1e-4, 5, 1, 1, -1 }, 2, new double[] { 1, 0, 1, 1, 1, 0 })]
    public void CountsVisibleClippingButNotRounding(int channels, double[] samples, long clipped, double[] stored)
    {
        using var stream = new MemoryStream();
        var array = new DataArray([1, samples.Length / channels, channels], samples, false, new PlainArray());
        Assert.Equal(clipped, PngWriter.Write(stream, array.InBlocks(), null));
        Assert.Equal(stored, Read("a.png", stream.ToArray()).Values);
    }

    [Fact]
    public void TransparentColourDoesNotBleed()
    {
        var redBesideHiddenGreen = new DataArray([1, 2, 4], [1, 0, 0, 1, 0, 1, 0, 0], false, new Picture(4, 8));

        Alpha.Premultiply(redBesideHiddenGreen);
        double[] pixels = redBesideHiddenGreen.Values;
        double[] mean = [.. pixels[..4].Zip(pixels[4..], (left, right) => (left + right) / 2)];
        DataArray blurred = redBesideHiddenGreen with { Numbers = new([.. mean, 1e-17, -1e-17, 0, 1e-18]) };
        Alpha.Unpremultiply(blurred);

        Assert.Equal([1, 0, 0, 0.5, 0, 0, 0, 1e-18], blurred.Values);
    }

    [Fact]
    public void LeavesPicturesWithoutAlphaAlone()
    {
        var colour = new DataArray([1, 1, 3], [1, 1, 0.5], false, new Picture(3, 8));
        Alpha.Premultiply(colour);
        Assert.Equal([1, 1, 0.5], colour.Values);
    }
}
