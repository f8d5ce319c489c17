using System.Runtime.InteropServices;
using System.Text;
using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Binary;
using Dealias.Cli.Formats.Npy;
using static Dealias.Cli.Tests.Formats.TestFiles;

namespace Dealias.Cli.Tests.Formats;

public sealed class NpyTests
{
    [Theory]
    [InlineData("b1", "01", 1)]
    [InlineData("i1", "FE", -2)]
    [InlineData("u1", "FE", 254)]
    [InlineData("i2", "FF01", -255)]
    [InlineData("u2", "FF01", 65281)]
    [InlineData("i4", "80000001", -2147483647)]
    [InlineData("u4", "80000001", 2147483649)]
    [InlineData("i8", "FFFFFF0000000000", -1099511627776)]
    [InlineData("u8", "8000000000000000", 9223372036854775808)]
    [InlineData("f2", "C100", -2.5)]
    [InlineData("f4", "C0200000", -2.5)]
    [InlineData("f8", "3FB999999999999A", 0.1)]
    [InlineData("f12", "0000 C000 A000000000000000", -2.5)]
    public void ReadsEveryRealTypeInBothByteOrders(string type, string bigEndian, double expected)
    {
        Assert.Equal([expected], Read("a.npy", Npy($"'>{type}'", "1,", Hex(bigEndian))).Values);
        Assert.Equal([expected], Read("a.npy", Npy($"'<{type}'", "1,", [.. Hex(bigEndian).Reverse()])).Values);
    }

    [Theory]
    [InlineData("<c8", "0000803F 000020C0")]
    [InlineData(">c8", "3F800000 C0200000")]
    [InlineData(">c16", "3FF0000000000000 C004000000000000")]
    [InlineData("<c24", "0000000000000080 FF3F 0000 00000000000000A0 00C0 0000")]
    public void SwapsEachPartOfAComplexNumber(string type, string bytes) =>
        Assert.Equal([1, -2.5], Read("a.npy", Npy($"'{type}'", "1,", Hex(bytes))).Values);

    [Theory]
    [InlineData("CDCCCCCCCCCCCCCC FB3F 000000000000  00000000000000A0 00C0 000000000000", 0.1, -2.5)]
    [InlineData("0000000000000000 0000 123456789ABC  0000000000000080 FF3F 5A7FFD7F0000", 0, 1)]
    [InlineData("0000000000000000 0000 5A7FFD7F0000  0000000000000000 0000 000000000000", 0, 0)]
    [InlineData("9A99999999999999999999999999 FB3F  0000000000000000000000000040 00C0", 0.1, -2.5)]
    [InlineData("0000000000000000000000000000 0000  0000000000000000000000000000 FF3F", 0, 1)]
    public void TellsTheLayoutOfLongDoublesFromTheirBytesOnAnyMachine(string bytes, double first, double second)
    {
        Assert.Equal([first, second], Read("a.npy", Npy("'<f16'", "2,", Hex(bytes))).Values);
        Assert.Equal([second, first], Read("a.npy", Npy("'>c32'", "1,", [.. Hex(bytes).Reverse()])).Values);
    }

    [Fact]
    public void RoundsBothLayoutsOfLongDouble()
    {
        Assert.Equal(0.1, LongDouble.FromExtended(Hex("CDCCCCCCCCCCCCCC FB3F 123456789ABC")));
        Assert.Equal(-0.1, LongDouble.FromQuadruple(Hex("9A99999999999999999999999999 FBBF")));
        Assert.Equal(Math.BitIncrement(1.0), LongDouble.FromQuadruple(Hex("0100000000000008000000000000 FF3F")));
        Assert.Equal(0, LongDouble.FromQuadruple(new byte[16]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void PutsFortranOrderIntoRows(bool isComplex)
    {
        int parts = isComplex ? 2 : 1;
        double[] stored =
        [
            .. from k in Enumerable.Range(0, 13)
               from j in Enumerable.Range(0, 29)
               from i in Enumerable.Range(0, 31)
               from part in Enumerable.Range(0, parts)
               select (double)((((((i * 29) + j) * 13) + k) * parts) + part),
        ];
        byte[] bytes = MemoryMarshal.AsBytes(stored.AsSpan()).ToArray();

        DataArray array = Read("a.npy", Npy(isComplex ? "'<c16'" : "'<f8'", "31, 29, 13", bytes, isFortranOrder: true));

        Assert.Equal([31, 29, 13], array.Shape);
        Assert.Equal(stored.Order(), array.Values);
    }

    [Theory]
    [InlineData(1, "{'shape':(2L,1L),'fortran_order':False,'descr':'|u1'}", new[] { 2, 1 })]
    [InlineData(2, "{\"descr\": \"u1\", \"fortran_order\": False, \"shape\": (2,)}", new[] { 2 })]
    [InlineData(3, "{'descr': '=u1', 'fortran_order': True, 'shape': ()}", new[] { 1 })]
    public void ReadsEveryVersionAndSpelling(byte version, string header, int[] shape)
    {
        DataArray array = Read("a.NPY", NpyWithHeader(header, [7, 8], version));
        Assert.Equal(shape, array.Shape);
        Assert.Equal(7, array.Values[0]);
    }

    [Theory]
    [InlineData("'|O'", "1,", "Python objects")]
    [InlineData("[('x', '<f8')]", "1,", "named fields")]
    [InlineData("'<U3'", "1,", "'U3' is not a number")]
    [InlineData("'<f8'", "0, 3", "empty: its shape is 0x3")]
    [InlineData("'<f8'", "-1,", "the length '-1'")]
    [InlineData("'<f8'", "2, 3", "claims 48 bytes for 2x3 values, but the file holds only 16")]
    [InlineData("'<f8'", "4294967296, 4294967296", "claims 147573952589676412928 bytes")]
    [InlineData("7", "1,", "no valid 'descr'")]
    public void NamesWhatIsWrongWithTheArray(string type, string shape, string cause) =>
        AssertRefused("a.npy", Npy(type, shape, Hex("0000000000000000 000000000000F87F")), cause);

    [Theory]
    [InlineData("", "the file is empty")]
    [InlineData("504B0304", "ZIP archive")]
    [InlineData("312C322C330A", "not an NPY file")]
    [InlineData("934E554D5059 0400 00000000", "version 4.0")]
    [InlineData("934E554D5059 0200 FFFFFFFF", "claims 4294967295 bytes")]
    public void NamesWhatIsWrongWithTheStart(string bytes, string cause) => AssertRefused("a.npy", Hex(bytes), cause);

    [Fact]
    public void ReadsValuesThatAreNotFinite() =>
        Assert.Equal([double.NaN, double.NegativeInfinity], Read("a.npy", Npy("'<f4'", "2,", Hex("0000C07F 000080FF"))).Values);

    [Fact]
    public void WritesAnAlignedHeaderAndLittleEndianValues()
    {
        using var stream = new MemoryStream();
        NpyWriter.Write(stream, new DataArray([1], [1, -2.5], true, new PlainArray()).InBlocks(), Precision.Single);

        string header = "{'descr': '<c8', 'fortran_order': False, 'shape': (1,), }".PadRight(117) + "\n";
        Assert.Equal([.. Hex("934E554D5059 0100 7600"), .. Encoding.ASCII.GetBytes(header), .. Hex("0000803F 000020C0")], stream.ToArray());
    }
}
