using System.Text;
using Dealias.Cli.Tests.Commands;
using static Dealias.Cli.Tests.Formats.TestFiles;

namespace Dealias.Cli.Tests.Formats;

public sealed class FitsTests : CommandTests
{
    private const string Row = "SIMPLE=T;NAXIS=1;NAXIS1=2;";

    [Theory]
    [InlineData("BITPIX=8", "01FF", 1, 255)]
    [InlineData("BITPIX=16;BZERO=32768", "8000 7FFF", 0, 65535)]
    [InlineData("BITPIX=32;BSCALE=2.5D-1 / a comment;BZERO=-1;BLANK=-2", "00000006 FFFFFFFE", 0.5, double.NaN)]
    [InlineData("BITPIX=64;BZERO=9223372036854775808", "8000000000000001 8000000000000100", 1, 256)]
    [InlineData("BITPIX=-32;BLANK=1", "3F800000 C0000000", 1, -2)]
    [InlineData("BITPIX=-64", "3FF8000000000000 7FF8000000000000", 1.5, double.NaN)]
    public void GivesPhysicalValues(string cards, string data, double first, double second) =>
        Assert.Equal([first, second], Read("a.fits", Fits(Row + cards, data)).Values);

    [Fact]
    public void TheFirstImageWithDataIsReadWithANoteAndTheSharedCards()
    {
        const string Image = "XTENSION='IMAGE   ';BITPIX=8;NAXIS=2;NAXIS1=2;NAXIS2=1;PCOUNT=0;GCOUNT=1;FILTER='g'";
        File.WriteAllBytes(Folder["a.fits"], [
            .. Fits("SIMPLE=T;BITPIX=8;NAXIS=0;OBJECT='M 31';FILTER='any'"),
            .. Fits("XTENSION='BINTABLE';BITPIX=8;NAXIS=2;NAXIS1=1;NAXIS2=1;PCOUNT=2;GCOUNT=1", "090909"),
            .. Fits(Image, "0102"),
            .. Fits(Image, "0304")]);
        Assert.Equal((0, "", "dealias: warning: a.fits: it holds 2 images, and only the first, in unit 2, was read\n"), Run("convolve a.fits [2] -o b.fits"));
        Assert.Equal([2, 4], Load("b.fits").Values);
        Assert.Equal(["SIMPLE=T", "BITPIX=-64", "NAXIS=2", "NAXIS1=2", "NAXIS2=1", "OBJECT='M31'", "FILTER='g'"], Cards("b.fits"));
    }

    [Theory]
    [InlineData("convolve --mode same", "4.5", "3", "1")]
    [InlineData("convolve --mode full", "6.5", "4.0", "3.0")]
    [InlineData("correlate --mode valid", "2.5", "2.0", "-1.0")]
    [InlineData("convolve --mode truncated", "6.5", "4.0", "3.0")]
    public void TheReferencePixelMovesWithThePicture(string command, string first, string second, string other)
    {
        File.WriteAllBytes(Folder["a.fits"], Fits(
            "SIMPLE=T;BITPIX=8;NAXIS=3;NAXIS1=6;NAXIS2=4;NAXIS3=1;CRPIX1=4.5 / kept;CRPIX2=3;CRPIX3=1;CRPIX1A=1;DATAMAX=9;HISTORY flat", new string('1', 48)));
        Printed($"{command} a.fits box:3,5 -o b.fits");
        Assert.Equal(["NAXIS3=1", $"CRPIX1={first}/kept", $"CRPIX2={second}", "CRPIX3=1", $"CRPIX1A={other}", "HISTORYflat"], Cards("b.fits")[5..]);
    }

    [Fact]
    public void NamesWhatIsWrong()
    {
        AssertRefused("a.fits", Fits(Row + "BITPIX=12", "00"), "BITPIX cannot be '12'");
        AssertRefused("a.fits", Fits("SIMPLE=T;BITPIX=8;NAXIS=0"), "holds no image");
        AssertRefused("a.fits", Fits("SIMPLE=T;BITPIX=8;NAXIS=2;NAXIS1=99999;NAXIS2=99999", "00"), "claims 9999800001 bytes");
        AssertRefused("a.fits", [.. Fits("SIMPLE=T;BITPIX=8;NAXIS=0"), .. Fits("XTENSION='BINTABLE';BITPIX=8;NAXIS=0;ZIMAGE=T")], "funpack");
    }

    private string[] Cards(string name) => [.. File.ReadAllBytes(Folder[name]).Chunk(80)
        .Select(card => Encoding.ASCII.GetString(card).Replace(" ", "", StringComparison.Ordinal)).TakeWhile(card => card != "END")];
}
