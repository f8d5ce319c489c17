using Dealias.Cli.Commands;
using Dealias.Cli.Formats;
using Dealias.Cli.Jobs;
using Dealias.Cli.Tests.Formats;

namespace Dealias.Cli.Tests.Commands;

public sealed class ArrayTests : CommandTests
{
    public ArrayTests()
    {
        Text("x.txt", "1 2 3 4");
        Text("h.txt", "1\n10\n100");
    }

    [Theory]
    [InlineData("convolve", "", new double[] { 1, 12, 123, 234, 340, 400 })]
    [InlineData("convolve", "--mode same", new double[] { 12, 123, 234, 340 })]
    [InlineData("convolve", "--mode Valid --threads 1", new double[] { 123, 234 })]
    [InlineData("convolve", "--mode truncated", new double[] { 1, 12, 123, 234 })]
    [InlineData("convolve", "--mode circular", new double[] { 341, 412, 123, 234 })]
    [InlineData("convolve", "--mode same --boundary mirror", new double[] { 212, 123, 234, 343 })]
    [InlineData("convolve", "--mode valid --normalize", new[] { 123 / 234.0, 1 })]
    [InlineData("convolve", "--mode valid --normalize-kernel", new[] { 123 / 111.0, 234 / 111.0 })]
    [InlineData("correlate", "", new double[] { 100, 210, 321, 432, 43, 4 })]
    public void PrintsTheResult(string verb, string flags, double[] expected)
    {
        Text("printed.txt", Printed($"{verb} x.txt h.txt {flags}"));
        AssertClose(expected, Load("printed.txt").Values);
    }

    [Fact]
    public void TakesEveryMethodByItsName()
    {
        Text("z.txt", "1+0j 2 3 4");
        Assert.Equal("hybrid-rcm", Spelling.Of(ConvolutionMethod.HybridRcm));
        foreach (ConvolutionMethod method in Enum.GetValues<ConvolutionMethod>())
        {
            bool isComplex = method == ConvolutionMethod.Hybrid;
            DataArray result = Result($"convolve {(isComplex ? "z" : "x")}.txt h.txt --mode valid --method {Spelling.Of(method)}");
            AssertClose(isComplex ? [123, 0, 234, 0] : [123, 234], result.Values);
        }
    }

    [Fact]
    public void ARealInputJoinsAComplexOne()
    {
        Text("i.txt", "1j");
        AssertClose([0, 1, 0, 2, 0, 3, 0, 4], Result("convolve i.txt x.txt").Values);
        AssertClose([0, -0.25, 0, -0.5, 0, -0.75, 0, -1], Result("correlate x.txt i.txt --normalize --precision single").Values, 1e-6);
    }

    [Fact]
    public void ARowOrColumnKeepsItsDirectionBesideATable()
    {
        Text("table.csv", "1, 2\n3, 4");
        Assert.Equal([2, 5], Result("convolve table.csv x.txt").Shape);
        Assert.Equal([4, 2], Result("convolve h.txt table.csv").Shape);
    }

    [Fact]
    public void SinglePrecisionWritesFloats()
    {
        AssertClose([123, 234], Result("convolve x.txt h.txt --mode valid --precision single").Values, 1e-6);
        Assert.Equal(128 + (2 * sizeof(float)), new FileInfo(Folder["out.npy"]).Length);
    }

    [Fact]
    public void TheOutputMayBeAnInput() => AssertClose([123, 234], Result("convolve x.txt h.txt --mode valid", "x.txt").Values);

    [Fact]
    public void ANaNSpoilsOnlyTheSumsThatItEnters()
    {
        Text("gap.txt", "1 nan 1 1 1");
        Text("pair.txt", "1 1");
        Assert.Equal("0.5\nnan\nnan\n1\n1\n0.5\n", Printed("convolve gap.txt pair.txt --method direct --normalize"));
    }

    [Fact]
    public void NormalizingSkipsWhatIsNotFiniteAndLeavesSilence()
    {
        var levels = new Levels(isComplex: false, channels: 1, colours: 1);
        BlockedArray array = new DataArray([4], [double.NaN, -4, double.PositiveInfinity, 1], false, new PlainArray()).InBlocks();
        Assert.Equal([double.NaN, -1, double.PositiveInfinity, 0.25], levels.Divided(array, levels.Peak(array)).Blocks.Single().ToArray());

        Text("zero.txt", "0 0");
        AssertClose([0, 0, 0, 0], Result("convolve zero.txt h.txt --normalize").Values);
    }

    [Theory]
    [InlineData("convolve none.txt h.txt", "none.txt: cannot be read: there is no such file")]
    [InlineData("convolve x.txt bad.txt", "bad.txt: line 2, column 1: 'two' is not a number")]
    [InlineData("convolve cube.txt h.txt", "h.txt: its shape is 3, but cube.txt is 1x1x2; they need the same number of axes")]
    [InlineData("convolve x.txt edge.txt --normalize-kernel", "edge.txt: it sums to 0")]
    [InlineData("convolve x.txt nan.txt --normalize-kernel", "nan.txt: it has no finite sum")]
    [InlineData("convolve x.txt h.txt --method hybrid", "x.txt with h.txt: The method cannot serve the problem: hybrid is")]
    [InlineData("convolve x.txt h.txt --table bad.txt", "bad.txt: The tuning table cannot be read")]
    [InlineData("convolve x.txt h.txt --table none.json", "none.json: cannot be read: there is no such file")]
    public void BadInputLeavesTheOutputAsItWas(string line, string cause)
    {
        Text("bad.txt", "1\ntwo");
        Text("cube.txt", "# shape: 1x1x2\n1 2");
        Text("edge.txt", "0.1 0.2 -0.3");
        Text("nan.txt", "1 nan");
        Text("out.txt", "old");
        AssertFails($"{line} -o out.txt", 1, cause);
        Assert.Equal("old", File.ReadAllText(Folder["out.txt"]));
    }

    [Fact]
    public void AFailureOfStandardOutputIsOneLine()
    {
        using var full = new FullWriter();
        using var error = new StringWriter();
        Assert.Equal(1, Application.Run(Words("convolve x.txt h.txt"), new Terminal(full, error, IsInteractive: false)));
        Assert.Equal("dealias: standard output: cannot be written: No space left", error.ToString().TrimEnd());
    }

    [Fact]
    public void AJobTooLargeForMemoryIsRefusedFromItsShapes()
    {
        using DataReader reader = DataFile.Open("a.npy", new LongStream(TestFiles.Npy("'|u1'", "1024, 1024", []), 1 << 21));
        var pairing = new Pairing(Operand.Of(reader), Operand.Of(reader));
        using var job = Job.For(pairing, new JobSettings(new ConvolutionOptions(), Precision.Double));
        long arrays = 8L * ((2 * 1024 * 1024) + (2047 * 2047));
        long usual = job.Plan.WorkspaceBytes;
        Assert.Equal(arrays, job.ArrayBytes);

        string message = Assert.Throws<DataFileException>(() => job.FitInto(1 << 20)).Message;
        Assert.Matches(
            "^a.npy with a.npy: a result of 2047x2047 values needs [0-9.]+ MiB of memory, but only 1 MiB is available$", message);

        job.FitInto(arrays + usual - 1);
        Assert.InRange(job.Plan.WorkspaceBytes, 1, usual - 1);
    }

    private sealed class FullWriter : StringWriter
    {
        public override void Flush() => throw new IOException("No space left");
    }
}
