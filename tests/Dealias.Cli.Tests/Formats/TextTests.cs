using System.Text;
using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Text;
using static Dealias.Cli.Tests.Formats.TestFiles;

namespace Dealias.Cli.Tests.Formats;

public sealed class TextTests
{
    [Theory]
    [InlineData("1.5,-2\n3,1234.5\n")]
    [InlineData("1.5, -2\r\n3,\t1234.5")]
    [InlineData("1.5\t-2\r3\t1234.5\r")]
    [InlineData("  1.5    -2\n\n \t\n  3  1.2345e3  ")]
    [InlineData("1.5;-2\n3;1234.5")]
    [InlineData("1,5;-2\n3;1234,5")]
    [InlineData("1,5;-2\n3;1.234,5")]
    [InlineData("1,5\t-2\n3\t1\u00A0234,5")]
    [InlineData("1,5 -2\n3 1234,5")]
    [InlineData("\"1,5\",\"-2\"\n\"3\",\"1234,5\"")]
    [InlineData("1.5,-2\n3,\"1,234.5\"")]
    [InlineData("3/2,\u22122\n+3.,1234.5")]
    [InlineData("1.5,-2,\n,,\n3,1234.5,\n,,\n")]
    [InlineData("Title,,\n,1.5,-2\n,3,1234.5")]
    [InlineData("# a; b\n% c\n// d\n1.5,-2 # first\n3,1234.5")]
    [InlineData("```csv\n1.5,-2\n3,1234.5\n```")]
    [InlineData("sep=|\n1.5|-2\n3|1234.5")]
    [InlineData("Report 2024; final\n\nChannel 1,Channel 2\n-,-\n1.5,-2\n3,1234.5")]
    [InlineData("Kernel of size 2\nleft right\n1.5 -2\n3 1234.5")]
    public void ReadsTheSameTableHoweverItWasSaved(string text)
    {
        DataArray table = ReadText(text);
        Assert.Equal([2, 2], table.Shape);
        Assert.Equal([1.5, -2, 3, 1234.5], table.Values);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("latin1", false)]
    public void DecodesEveryEncoding(string name, bool hasMark)
    {
        var encoding = Encoding.GetEncoding(name);
        Assert.Equal([1, 2], Read("a.txt", [.. hasMark ? encoding.GetPreamble() : [], .. encoding.GetBytes("Größe\r\n1\r\n2")]).Values);
    }

    [Theory]
    [InlineData("a.csv", "1,2\n3,45", new double[] { 1, 2, 3, 45 })]
    [InlineData("a.csv", "x,y\n1,5", new double[] { 1, 5 })]
    [InlineData("a.csv", "0,1\n0,1", new double[] { 0, 1, 0, 1 })]
    [InlineData("a.csv", "1.234,5", new[] { 1.234, 5 })]
    [InlineData("a.csv", "1,234;5", new[] { 1.234, 5 })]
    [InlineData("a.csv", "1.234;0.5", new[] { 1.234, 0.5 })]
    [InlineData("a.csv", "1.234;1.000,5", new[] { 1234, 1000.5 })]
    [InlineData("a.csv", "sep=;\n0,25\n1", new[] { 0.25, 1 })]
    [InlineData("a.csv", "sep=,\n0,25\n0,5", new double[] { 0, 25, 0, 5 })]
    [InlineData("a.tsv", "0,25\n1,5", new[] { 0.25, 1.5 })]
    [InlineData("a.txt", "ch1\n---\n1\n\n2", new double[] { 1, 2 })]
    [InlineData("a.csv", "NaN,NaN\n1,2", new[] { double.NaN, double.NaN, 1, 2 })]
    [InlineData("a.csv", "x;y\n-Inf;0,5\n+infinity;1", new[] { double.NegativeInfinity, 0.5, double.PositiveInfinity, 1 })]
    [InlineData("a.txt", "nan\n1", new[] { double.NaN, 1 })]
    [InlineData("a.txt", "nan+infj", new[] { double.NaN, double.PositiveInfinity })]
    [InlineData("a.csv", "Infinity lens\n1,2.5", new[] { 1, 2.5 })]
    public void SettlesMarksByTheRestOfTheFile(string name, string text, double[] values) =>
        Assert.Equal(values, ReadText(text, name).Values);

    [Theory]
    [InlineData("1,2,3", 1, 3)]
    [InlineData("1\n2\n3", 3, 1)]
    public void ASingleRowOrColumnIs1DAndKeepsItsLayout(string text, int rows, int columns)
    {
        DataArray table = ReadText(text);
        Assert.Equal([3], table.Shape);
        Assert.Equal(new Table(rows, columns), table.Kind);
    }

    [Theory]
    [InlineData("1+2j", 1, 2)]
    [InlineData("(1e-1-2e+1j)", 0.1, -20)]
    [InlineData("1,5 - 2,5i", 1.5, -2.5)]
    [InlineData("-2e-1i", 0, -0.2)]
    [InlineData("3-i", 3, -1)]
    public void ReadsComplexNumbers(string cell, double real, double imaginary) =>
        Assert.Equal([real, imaginary, 7, 0], ReadText($"{cell};7").Values);

    [Theory]
    [InlineData("1,,3\n4,5,6", "line 1, column 2: the cell is empty")]
    [InlineData("1,2,\n4,5,6", "line 1, column 3: the cell is empty")]
    [InlineData("1\t2\n\t5", "line 2, column 1: the cell is empty")]
    [InlineData(",2,3", "line 1, column 1: the cell is empty")]
    [InlineData("a,b,c\n1,2,\n4,5,", "line 2, column 3: the cell is empty")]
    [InlineData("1\n\"\"\n3", "line 2, column 1: the cell is empty")]
    [InlineData("1,2,3\r\n\r\n4,5", "line 3 ends at column 2, but line 1 has 3 columns")]
    [InlineData("about 1,2\n3,4.5", "line 1, column 1: 'about 1' is not a number")]
    [InlineData("about 1.5\n2", "'about' is not a number; if the line is a heading, start it with #")]
    [InlineData("O.5\n2", "line 1, column 1: 'O.5'")]
    [InlineData("-\n2", "line 1, column 1: '-'")]
    [InlineData("n/a\n2", "line 1, column 1: 'n/a'")]
    [InlineData("1\n0/0", "line 2, column 1: '0/0' is not a finite number")]
    [InlineData("1\n1e999", "line 2, column 1: '1e999' is not a finite number")]
    [InlineData("1\n#DIV/0!\n3", "line 2, column 1: '#DIV/0!' is not a number")]
    [InlineData("1, #N/A", "line 1, column 2: '#N/A' is not a number")]
    [InlineData("1,2\nx,y\n3,4", "line 2, column 1: 'x' is not a number")]
    [InlineData("(2.5)\n1", "'(2.5)' is not a number")]
    [InlineData("01/02/2024,1", "'01/02/2024' is not a number")]
    [InlineData("100\u00A0200\u00A0300", "is not a number")]
    [InlineData("0,25\n0,5", "line 1: '0,25' may be two numbers or one with a decimal comma")]
    [InlineData("1\n2,5", "line 2: '2,5' may be two numbers")]
    [InlineData("Wert\n1,5\n2,5", "line 2: '1,5' may be two numbers")]
    [InlineData("n/a,2,3.5", "line 1, column 1: 'n/a' is not a number")]
    [InlineData("1,05\n2,5", "may be two numbers")]
    [InlineData("1.234;5", "'1.234' has a point that may mark decimals or thousands")]
    [InlineData("0,5;1.125", "'1.125' has a point that may mark decimals or thousands")]
    [InlineData("1,234\t5", "'1,234' has a comma that may mark decimals or thousands")]
    [InlineData("0,5;1.5", "'1.5' has a decimal point, but other numbers have a decimal comma")]
    [InlineData("# nothing\n\n", "holds no numbers")]
    [InlineData("left,right\n", "no numbers after the words on line 1")]
    [InlineData("PK\u0003\u0004\0", "not text")]
    [InlineData("# shape: 2x2x2\n1 2\n3 4", "the shape 2x2x2, but the table has 2 rows of 2")]
    public void NamesTheLineAndTheCause(string text, string cause) => AssertRefused("a.csv", Encoding.UTF8.GetBytes(text), cause);

    [Theory]
    [InlineData(new[] { 4 }, false, ' ', "0\n25\n0.1\n-1E-20\n")]
    [InlineData(new[] { 2, 2 }, false, ',', "0.0,25.0\n0.1,-1E-20\n")]
    [InlineData(new[] { 1, 2 }, true, '\t', "0+25j\t0.1-1E-20j\n")]
    [InlineData(new[] { 2, 1, 2 }, false, ' ', "# shape: 2x1x2\n0 25\n\n0.1 -1E-20\n")]
    public void WritesTheFewestDigits(int[] shape, bool isComplex, char separator, string expected)
    {
        foreach (Precision precision in Enum.GetValues<Precision>())
        {
            using var text = new StringWriter { NewLine = "\n" };
            var array = new DataArray(shape, [0, 25, 0.1, -1e-20], isComplex, new PlainArray());
            TableWriter.Write(text, array.InBlocks(), precision, separator);
            Assert.Equal(expected, text.ToString());
        }
    }

    [Fact]
    public void WhateverIsWrittenReadsBackExactly()
    {
        var random = new Random(1);
        double Value(int style) => style switch
        {
            0 => random.Next(2) * random.Next(-1, 30) * 1.0,
            1 => random.Next(-3000, 3000) / 1000.0,
            2 => new[] { double.NaN, double.PositiveInfinity, double.NegativeInfinity, 1 }[random.Next(4)],
            _ => (random.NextDouble() - 0.5) * Math.Pow(10, random.Next(-320, 308)),
        };

        for (int trial = 0; trial < 2000; trial++)
        {
            int[] shape = [.. Enumerable.Range(0, random.Next(1, 4)).Select(_ => random.Next(1, 4))];
            (bool isComplex, int style) = (random.Next(3) == 0, random.Next(4));
            double[] values = [.. Enumerable.Range(0, shape.Aggregate(isComplex ? 2 : 1, (a, b) => a * b)).Select(_ => Value(style))];
            using var text = new StringWriter();
            var array = new DataArray(shape, values, isComplex, new PlainArray());
            TableWriter.Write(text, array.InBlocks(), Precision.Double, ", \t"[random.Next(3)]);

            DataArray read = ReadText(text.ToString());
            Assert.Equal(shape, shape.Length == 2 && read.Kind is Table table ? [table.Rows, table.Columns] : read.Shape);
            Assert.Equal(values, read.Values);
        }
    }

    private static DataArray ReadText(string text, string name = "a.csv") => Read(name, Encoding.UTF8.GetBytes(text));
}
