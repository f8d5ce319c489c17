using System.Text;
using Dealias.Cli.Formats;
using static Dealias.Cli.Tests.Formats.TestFiles;

namespace Dealias.Cli.Tests.Formats;

/// <summary>Text as R, pandas, Octave, NumPy and MATLAB write it.</summary>
public sealed class TypedTextTests
{
    private const string Weather = "Station 5\ndate,place,rain,Wind\n2024-03-01 12:00,North End,1.5,7\n2024-03-02 12:00,\"South, far\",2,8\n";

    [Theory]
    [InlineData("\"\",\"V1\",\"V2\"\n\"1\",5,6.5\n\"2\",7,8\n")]
    [InlineData("\"\";\"V1\";\"V2\"\n\"1\";5;6,5\n\"2\";7;8\n")]
    [InlineData("\"V1\" \"V2\"\n\"1\" 5 6.5\n\"2\" 7 8\n")]
    [InlineData(",a,b\n0,5,6.5\n1,7,8\n")]
    [InlineData(",a,b\n-,mm,mm\n0.0,5,6.5\n1.0,7,8\n")]
    [InlineData(",0,1\n0,5,6.5\n1,7,8\n")]
    [InlineData("Prices\n\t2020\t2021\n0\t5\t6.5\n1\t7\t8\n")]
    [InlineData("   a    b\n0  5  6.5\n1  7  8.0\n")]
    public void RowNumbersAreDroppedWithANote(string text) => AssertReads(text, "2x2: 5 6.5 7 8", warning: "dropped as an index");

    [Theory]
    [InlineData("t,a\n0,5.5\n1,7\n", "2x2: 0 5.5 1 7")]
    [InlineData("my data\n1 5 6\n2 7 8\n", "2x3: 1 5 6 2 7 8")]
    [InlineData(",a\n0,5.5\n2,7\n", "2x2: 0 5.5 2 7", "does not count the rows")]
    [InlineData("1,2;3,4\n", "2: 1.2 3.4", "decimal commas; in brackets, it would be a matrix")]
    [InlineData("[Hz] [V]\n1 2\n3 4\n", "2x2: 1 2 3 4")]
    public void OtherTablesStayAsTheyAre(string text, string expected, string warning = "") => AssertReads(text, expected, warning: warning);

    [Theory]
    [InlineData(Weather, "rain", "2: 1.5 2")]
    [InlineData(Weather, "wind", "2: 7 8")]
    [InlineData(Weather, "3", "2: 1.5 2")]
    [InlineData("Mon;1,5\nTue;2\n", "2", "2: 1.5 2")]
    [InlineData("1,5 2,5\n3,5 4,5\n", "2", "2: 2.5 4.5")]
    [InlineData(",0,1\n0,5,6\n1,7,8\n", "3", "2: 6 8")]
    [InlineData("year,2020\n1,5\n2,6\n", "2020", "2: 5 6")]
    [InlineData("\"a\" \"b\"\n\"1\" 5 6\n\"2\" 7 8\n", "a", "2: 5 7")]
    public void OneColumnIsPickedFromAnyOthers(string text, string column, string expected) => AssertReads(text, expected, new() { Column = column });

    [Fact]
    public void APickedColumnTakesNoOtherCellInSilence()
    {
        AssertReads("day,b\nMon,1.5\nTotal,1.5\n", "2: 1.5 1.5", new() { Column = "b" }, "line 3 looks like a total");
        Assert.Contains("line 3 has 4 cells", Assert.Throws<DataFileException>(
            () => AssertReads("at,a,b\nx,1.5,2\nfar, 7,1.5,2\nx,1.5,2\nx,1.5,2\n", "", new() { Column = "a" })).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void MissingValuesMayBeAllowed()
    {
        AssertReads("a,b\n1.5,\nNA,4\n", "2x2: 1.5 NaN NaN 4", new() { AllowsMissing = true });
        AssertReads("day,b\nMon,\nTue,4\n", "2: NaN 4", new() { AllowsMissing = true, Column = "b" });
        AssertReads("day,b\nMon,NA\nTue,4\n", "2: NaN 4", new() { AllowsMissing = true, Column = "2" });
        AssertReads("day,b\nMon,\nTue,4\n", "2: NaN 4", new() { AllowsMissing = true, Column = "2" });
    }

    [Theory]
    [InlineData("[[1, 2], [3, -4]]", "2x2: 1 2 3 -4")]
    [InlineData("h = [1 2; 3 -4];", "2x2: 1 2 3 -4")]
    [InlineData("[1, 2\n 3, -4]", "2x2: 1 2 3 -4")]
    [InlineData("[[ 1.  2.]\n [ 3. -4.]]", "2x2: 1 2 3 -4")]
    [InlineData("array([[1, 2],\n       [3, -4]], dtype=int16)", "2x2: 1 2 3 -4")]
    [InlineData("[1 2]\n[3 -4]", "2x2: 1 2 3 -4")]
    [InlineData("[[[1 2]]\n\n [[3 -4]]]", "2x1x2: 1 2 3 -4")]
    [InlineData("[1, 2,\n 3, -4,]", "4: 1 2 3 -4")]
    [InlineData("[1;2;1] / 4", "3: 0.25 0.5 0.25")]
    [InlineData("[1. +2.j 3.-4.j]", "2: 1 2 3 -4")]
    [InlineData("[1 + 2i, 3 -4i]", "3: 1 2 3 0 0 -4")]
    [InlineData("[1.00000000e+00 2.00000000e+00 3.00000000e+00 4.00000000e+00\n 5.00000000e+00]", "5: 1 2 3 4 5")]
    [InlineData("# Created by Octave\n# name: r\n# type: double_range\n# base, limit, increment\n0 0.3 0.1\n", "4: 0 0.1 0.2 0.3")]
    [InlineData("# name: r\n# type: range\n9 2 -3\n", "3: 9 6 3")]
    [InlineData("# name: a\n# type: matrix\n# rows: 2\n# columns: 2\n 1 2\n 3 4\n", "2x2: 1 2 3 4")]
    public void ArraysReadAsTheirProgramsPrintThem(string text, string expected) => AssertReads(text, expected);

    [Theory]
    [InlineData("[[1, 2], [3]]", "one list is 2 and another 1")]
    [InlineData("[1 2; 3]", "one row has 2 numbers and another 1")]
    [InlineData("[[1, 2]", "not closed")]
    [InlineData("[1,,2]", "a comma follows no number")]
    [InlineData("[1 2 ... 9]", "left out")]
    [InlineData("[1.00000000e+00 2.00000000e+00 3.00000000e+00 4.00000000e+00\n 5 6 7 8]", "NumPy wrapped")]
    [InlineData("# name: a\n# type: scalar\n1\n\n# name: b\n# type: scalar\n2\n", "2 Octave variables, such as 'a' and 'b'")]
    [InlineData("# name: a\n# type: diagonal matrix\n# rows: 2\n# columns: 2\n1\n2\n", "'diagonal matrix', which is not read")]
    [InlineData("# name: a\n# type: matrix\n# ndims: 3\n 1 1 2\n 1\n 2\n", "Octave")]
    public void WhatWouldBeMisreadIsRefused(string text, string cause) => AssertRefused("a.txt", Encoding.UTF8.GetBytes(text), cause);

    [Theory]
    [InlineData("\r\n")]
    [InlineData("\r")]
    public void LinesAndCharactersMayStraddleTheChunksThatAreRead(string end)
    {
        string text = string.Concat(Enumerable.Range(0, 70_000).Select(row => $"\u2212{row % 10}{end}"));
        Assert.Equal(Enumerable.Range(0, 70_000).Select(row => -(double)(row % 10)), Read("a.txt", Encoding.UTF8.GetBytes(text)).Values);
        AssertRefused("a.txt", Encoding.UTF8.GetBytes(text.Replace("\u2212", "", StringComparison.Ordinal) + "1x"), "line 70001,");
    }

    private static void AssertReads(string text, string expected, ReadOptions options = null, string warning = "")
    {
        using DataReader reader = DataFile.Open("a.txt", new MemoryStream(Encoding.UTF8.GetBytes(text)), options);
        DataArray array = reader.ReadAll();
        Assert.Equal(
            expected, FormattableString.Invariant($"{string.Join('x', array.Shape)}: {string.Join(' ', array.Values.Select(value => $"{value:G15}"))}"));
        Assert.Equal(warning == "" ? 0 : 1, reader.Warnings.Count);
        Assert.All(reader.Warnings, said => Assert.Contains(warning, said, StringComparison.Ordinal));
    }
}
