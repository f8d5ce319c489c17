using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Pictures;
using static Dealias.Cli.Tests.Formats.TestFiles;

namespace Dealias.Cli.Tests.Commands;

public sealed class KernelAndFlagTests : CommandTests
{
    [Theory]
    [InlineData("convolve [1,2,3] [1,1]", "1\n3\n5\n3\n")]
    [InlineData("convolve [[1,2],[3,4]] [1,1]", "1 3 2\n3 7 4\n")]
    [InlineData("convolve [[1,2],[3,4]] [1,1] --axes 0", "1 2\n4 6\n3 4\n")]
    [InlineData("convolve [[1,2],[3,4]] [[1,1],[2,0]] --axes -1", "1 3 2\n6 8 0\n")]
    [InlineData("convolve [[4,8],[0,4]] box:2 --mode valid", "4\n")]
    [InlineData("convolve [[4,8],[0,4]] box:2 --mode valid --axes 1", "6\n2\n")]
    [InlineData("convolve [1,nan,3,nan,nan,nan,5] [1,1,1] --mode same --skip-nan", "3\n6\n9\n9\nnan\n15\n15\n")]
    [InlineData("convolve [2,nan,6,2] box:2 --mode valid --skip-nan --precision single", "2\n6\n4\n")]
    [InlineData("convolve [1,2] [2,2] --kernel-gain sum", "0.5\n1.5\n1\n")]
    [InlineData("convolve [1] [3,4] --kernel-gain energy", "0.6\n0.8\n")]
    [InlineData("convolve [1] [3,4] --kernel-gain 20dB", "30\n40\n")]
    [InlineData("convolve [2147483647,1] [2147483647,1] --exact", "4611686014132420609\n4294967294\n1\n")]
    [InlineData("correlate [1,2,3,4] [1,10,100] --exact --mode valid", "321\n432\n")]
    [InlineData("convolve [1,2,3] [1,10,100] --exact --mode same", "12\n123\n230\n")]
    [InlineData("convolve [1e30,0,0,1] [1,1] --mode valid --method hybrid-rcm --max-relative-error 1e-9", "1E+30\n0\n1\n")]
    public void PrintsWhatWasTyped(string line, string expected) => Assert.Equal(expected, Printed(line));

    [Fact]
    public void WritesExactIntegersAsNpy()
    {
        Printed("convolve [2147483647,-1] [2147483647] --exact -o exact.npy");
        byte[] file = File.ReadAllBytes(Folder["exact.npy"]);
        Assert.Equal([4611686014132420609, -2147483647], [BitConverter.ToInt64(file, file.Length - 16), BitConverter.ToInt64(file, file.Length - 8)]);
        Assert.Equal([4611686014132420609.0, -2147483647], Load("exact.npy").Values);
    }

    [Theory]
    [InlineData("convolve [1,2] gaussian:-1", 2, "should be like gaussian:1.5")]
    [InlineData("convolve [1,2] box:2.5", 2, "should be like box:3")]
    [InlineData("convolve [1,2] box:2,3", 2, "has 2 sizes, but 1 axis is convolved")]
    [InlineData("convolve box:2 [1]", 2, "can only be the KERNEL")]
    [InlineData("convolve - -", 2, "only one")]
    [InlineData("convolve [1,2] [1", 1, "neither a file nor numbers in brackets")]
    [InlineData("convolve [1,2] [1] --axes 1", 1, "--axes should name axes from 0 to 0")]
    [InlineData("convolve [1,2] [1,-1] --skip-nan", 1, "sums to 0")]
    [InlineData("convolve [1,2] [1] --bits 16", 2, "--bits is for a file")]
    [InlineData("convolve [1,2] [1] --bits 16 -o a.npy", 1, "--bits is for recordings and pictures")]
    [InlineData("convolve [1,2] [1] --kernel-gain 2 --normalize-kernel", 2, "give one")]
    [InlineData("convolve [1,2.5] [1] --exact", 1, "value 2 is 2.5")]
    [InlineData("convolve [9007199254740993] [1] --exact", 1, "below 2^53")]
    [InlineData("convolve [4294967296] [4294967296] --exact", 1, "does not fit in 64 bits")]
    [InlineData("convolve [[1,2],[3,4]] [1] --exact", 1, "it is 2x2")]
    [InlineData("convolve [1] [1] --exact -o a.wav", 1, "write .npy or text")]
    [InlineData("convolve [1] [1] --exact --normalize", 2, "does not go with --normalize")]
    [InlineData("convolve [1] [1] --max-relative-error 1e-9 --precision single", 1, "from 2e-5")]
    public void NamesWhatIsWrong(string line, int exitCode, string cause) => AssertFails(line, exitCode, cause);

    [Theory]
    [InlineData("a.mp3", "00", "this is MP3, which is not read; convert it with 'ffmpeg")]
    [InlineData("a.png", "52494646 10000000 57454250", "this is WebP")]
    [InlineData("a.nef", "49492A00", "this is camera raw")]
    [InlineData("a.czi", "00", "this is CZI, which is not read; convert it with 'bfconvert")]
    [InlineData("a.dat", "894844460D0A1A0A00", "this is HDF5")]
    [InlineData("a.xlsx", "504B0304", "save the sheet as CSV")]
    [InlineData("a.xyz", "31", "the extension must name a format")]
    public void AFormatThatIsNotReadIsNamedWithAWayOut(string name, string start, string cause) => AssertRefused(name, Hex(start), cause);

    [Fact]
    public void AGaussianEndsAtFourDeviationsAndRunsOnEachColour()
    {
        double[] bell = [.. Enumerable.Range(-3, 7).Select(distance => Math.Exp(-distance * distance / (2 * 0.7 * 0.7)))];
        Save("a.png", new DataArray([1, 1, 3], [1, 0, 1], false, new Picture(3, 8)));
        double[] expected = [.. from down in bell from across in bell from colour in (int[])[1, 0, 1] select colour * down * across / Math.Pow(bell.Sum(), 2)];
        AssertClose(expected, Result("convolve a.png gaussian:0.7").Values);
        AssertClose(expected, Result("convolve a.png gaussian:0.7 --method hybrid-rcm").Values);
        Assert.Contains("separable", Printed("plan a.png gaussian:0.7"), StringComparison.Ordinal);
    }

    [Fact]
    public void StandardInputMayHoldAnyFormat()
    {
        Assert.Equal((0, "2\n4\n", ""), Run("convolve - [2] --column b", [.. "a,b\nx,1\ny,2\n"u8]));
        Assert.StartsWith("11 48 85 122\n", Run("convolve - [1]", Stored("one.npz")).Output, StringComparison.Ordinal);
        Assert.Contains("standard input: it holds 2 arrays ('a', 'b')", Run("convolve - [1]", Stored("two.npz")).Error, StringComparison.Ordinal);
        Assert.Equal([1, 2], Result("convolve [1,2] [1]", "a.npz").Values);
    }

    [Theory]
    [InlineData(3, 2)]
    [InlineData(70_000, 2)]
    [InlineData(2, 70_000)]
    public void AResponseOfFourChannelsIsTrueStereo(int frames, int taps)
    {
        Sound("x.wav", 2, [1, 10, .. new double[2 * (frames - 1)]]);
        Sound("h.wav", 4, [.. new double[4 * (taps - 1)], 1, 2, 3, 4]);
        AssertClose([.. new double[2 * (taps - 1)], 31, 42, .. new double[2 * (frames - 1)]], Result("convolve x.wav h.wav").Values);
    }

    [Fact]
    public void OneGainKeepsTheBalance()
    {
        Sound("h.wav", 2, [2, 1, 2, 0]);
        Assert.Equal([0.5, 0.25, 0.5, 0], Result("convolve [1] h.wav --kernel-gain sum").Values);
    }

    [Theory]
    [InlineData(44100, 48000)]
    [InlineData(96000, 44100)]
    public void ResamplingKeepsAResponsesGainAndDelay(int from, int to)
    {
        Sound("x.wav", 1, [1], to);
        Sound("h.wav", 1, Burst(from), from);
        AssertFails("convolve x.wav h.wav", 1, "give --resample");
        AssertClose(Burst(to), Result("convolve x.wav h.wav --resample").Values, 1e-6);

        static double[] Burst(int rate) => [.. Enumerable.Range(0, rate / 20).Select(frame => (double)frame / rate)
            .Select(time => 40_000.0 / rate * Math.Exp(-Math.Pow((time - 0.02) / 0.003, 2)) * Math.Cos(2 * Math.PI * 3000 * time))];
    }

    [Theory]
    [InlineData("a.wav", 16)]
    [InlineData("a.wav", 24)]
    [InlineData("a.flac", 16)]
    public void WholeSamplesAreClippedAndCounted(string name, int bits)
    {
        Sound("x.wav", 1, [0.5, 1, -1, 1.5, -2]);
        Assert.Contains("2 samples were clipped to [-1, 1]", Run($"convolve x.wav [1] --bits {bits} -o {name}").Error, StringComparison.Ordinal);
        double most = 1 - Math.ScaleB(1, 1 - bits);
        Assert.Equal([0.5, most, -1, most, -1], Load(name).Values);
    }

    [Theory]
    [InlineData("b.png", 1)]
    [InlineData("b.jpg", 0)]
    [InlineData("b.tif", 0)]
    public void APictureKeepsItsProfileAndPixelSize(string name, int chunks)
    {
        Appearance given =
            new() { Profile = [.. new byte[16], .. "RGB "u8, .. new byte[70_000]], Density = (11811, 5906, true), Chunks = [("gAMA", Hex("0000B18F"))] };
        Save("a.png", new DataArray([8, 8, 3], [.. Enumerable.Repeat(0.4, 192)], false, new Picture(3, 8) { Appearance = given }));
        DataArray result = Result("convolve a.png [1]", name);
        Appearance kept = ((Picture)result.Kind).Appearance;
        AssertClose([.. Enumerable.Repeat(0.4, 192)], result.Values, 1e-9);
        Assert.Equal(given.Profile, kept.Profile);
        AssertClose([11811, 5906], [kept.Density.Value.Across, kept.Density.Value.Down], 1e-4);
        Assert.Equal(chunks, kept.Chunks.Count(chunk => chunk is ("gAMA", [0, 0, 0xB1, 0x8F])));
    }

    [Fact]
    public void AnAnimationGetsAWarning()
    {
        File.WriteAllBytes(Folder["a.png"], Png(1, 1, 8, 0, "00FF", PngChunk("acTL", Hex("00000003 00000000"))));
        Assert.Equal((0, "1\n", "dealias: warning: a.png: it is an animation of 3 frames, and only its still picture was read\n"), Run("convolve a.png [1]"));
    }

    [Fact]
    public void AStackIsAVolumeWhoseChannelsStayApart()
    {
        File.WriteAllBytes(Folder["a.tif"], Stored("hyperstack.tif"));
        double[] values = Ramp(120, 255);
        AssertClose(
            [.. values[..80].Zip(values[40..], (first, second) => (first + second) / 2)], Result("convolve a.tif box:2,1,1 --mode valid", "b.tif").Values);
        Assert.Equal([3, 5, 6, 2], Result("convolve a.tif [[1,1],[1,1]] --axes 1,2").Shape);
        AssertFails("convolve a.tif [[1,1],[1,1]]", 1, "unless --axes names fewer");
        AssertFails("convolve a.tif box:1 -o b.png", 1, "the result is a stack");
    }

    [Fact]
    public void SinglePrecisionHalvesTheArraysAndALargeWorkspaceIsCut()
    {
        string plan = Printed("plan 100x512x512 31x31x31 --precision single");
        Assert.Contains("arrays     245.8 MiB", plan, StringComparison.Ordinal);
        Assert.Matches(@"workspace  ([1-7]\d|8[01])(\.\d+)? MiB", plan);
    }

    [Fact]
    public void ReadingReportsItsProgress()
    {
        List<double> opening = [], reading = [];
        byte[] text = [.. Enumerable.Repeat("1.5 2\n"u8.ToArray(), 100_000).SelectMany(line => line)];
        using DataReader reader = DataFile.Open("a.txt", new MemoryStream(text), new() { Progress = new Recorder(opening) });
        reader.ReadAll(Precision.Single, new Recorder(reading));
        Assert.All([opening, reading], reports => Assert.True(reports is [> 0 and < 0.5, .., > 0.9 and <= 1] && reports.Order().SequenceEqual(reports)));
    }

    private sealed class Recorder(List<double> reports) : IProgress<double>
    {
        public void Report(double value) => reports.Add(value);
    }
}
