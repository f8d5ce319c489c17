using Dealias.Cli.Formats;

namespace Dealias.Cli.Tests.Commands;

public sealed class PictureCommandTests : CommandTests
{
    public PictureCommandTests()
    {
        Text("mean.txt", "0.5 0.5");
        Text("edge.txt", "1 -1");
    }

    [Fact]
    public void ConvolvesEachChannelAndKeepsTheDepth()
    {
        Row("rgb.png", 3, [1, 0, 0.4, 0, 0, 0], bitDepth: 16);
        DataArray result = Result("convolve rgb.png mean.txt --mode valid", "out.png");
        Assert.Equal(new Picture(3, 16), result.Kind);
        AssertClose([0.5, 0, 0.2], result.Values, 1e-5);
    }

    [Theory]
    [InlineData("mean.txt", new[] { 0.4, 0, 0, 1, 0.4, 0, 0, 0.5, 0, 0, 0, 0 })]
    [InlineData("mean.txt --normalize", new[] { 1, 0, 0, 1, 1, 0, 0, 0.5, 0, 0, 0, 0 })]
    [InlineData("double.txt", new[] { 0.8, 0, 0, 1, 0.8, 0, 0, 0.5, 0, 0, 0, 0 })]
    public void HiddenColourDoesNotBleed(string kernel, double[] expected)
    {
        Text("double.txt", "1 1");
        Row("rgba.png", 4, [0.4, 0, 0, 1, 0.4, 0, 0, 1, 0, 1, 0, 0, 0, 1, 0, 0]);
        AssertClose(expected, Result($"convolve rgba.png {kernel} --mode valid").Values);
    }

    [Theory]
    [InlineData("edge.txt", new[] { 0.8, 1 })]
    [InlineData("zero.txt", new[] { 0.0, 1 })]
    public void AKernelThatSumsToZeroLeavesOpaquePixelsOpaque(string kernel, double[] first)
    {
        Text("zero.txt", "0 0");
        Row("cutout.png", 2, [0.2, 1, 1, 1, 1, 0]);
        AssertClose(first, Result($"convolve cutout.png {kernel} --mode valid").Values[..2]);
    }

    [Fact]
    public void AWhollyOpaquePictureStaysSoUpToItsEdges()
    {
        Row("opaque.png", 2, [0.2, 1, 1, 1]);
        AssertClose([0.2, 1, 0.8, 1, -1, 1], Result("convolve opaque.png edge.txt").Values);
    }

    [Fact]
    public void AKernelIsItsColourTimesItsOpacity()
    {
        Row("grey.png", 2, [1, 0.2]);
        Row("tint.png", 4, [1, 0.4, 0, 0.6]);
        AssertClose([0.6, 0.24, 0, 0.2], Result("convolve grey.png tint.png").Values);
    }

    [Fact]
    public void WarnsOfClippingAndNaN()
    {
        Row("grey.png", 1, [0.2, 1]);
        Text("nan.txt", "nan");
        Assert.StartsWith(
            "dealias: warning: out.png: 1 sample was clipped to [0, 1]",
            Run("convolve grey.png edge.txt -o out.png").Error,
            StringComparison.Ordinal);
        AssertClose([0.2, 0.8, 0], Load("out.png").Values);
        Assert.Equal(
            (0, "", "dealias: warning: out.png: 2 samples were NaN or infinite; NaN was written as 0\n"),
            Run("convolve grey.png nan.txt -o out.png"));
        AssertClose([0, 0], Load("out.png").Values);
    }

    [Theory]
    [InlineData(new[] { 2 }, "k.npy: its shape is 2, but a.png is a picture")]
    [InlineData(new[] { 1, 1, 5 }, "k.npy: its shape is 1x1x5, but a.png is a picture")]
    [InlineData(new[] { 1, 1, 4 }, "k.npy: it has 4 colour channels, but a.png has 3")]
    public void RefusesAKernelOfTheWrongShape(int[] shape, string cause)
    {
        Row("a.png", 4, [1, 1, 1, 1]);
        Save("k.npy", new DataArray(shape, new double[shape[^1]], false, new PlainArray()));
        AssertFails("convolve a.png k.npy", 1, cause);
    }

    private void Row(string name, int channels, double[] samples, int bitDepth = 8) =>
        Save(name, new DataArray([1, samples.Length / channels, channels], samples, false, new Picture(channels, bitDepth)));
}
