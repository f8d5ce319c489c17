using Dealias.Cli.Formats;

namespace Dealias.Cli.Tests.Commands;

public sealed class RecordingTests : CommandTests
{
    private const int LongFrames = 70001;

    public RecordingTests()
    {
        Sound("mono.wav", 1, [1, 2]);
        Sound("stereo.wav", 2, [1, 10, 2, 20]);
    }

    public static TheoryData<ConvolutionMode, ConvolutionBoundary> Windows()
    {
        TheoryData<ConvolutionMode, ConvolutionBoundary> windows = [];
        foreach (ConvolutionMode mode in Enum.GetValues<ConvolutionMode>())
        {
            foreach (ConvolutionBoundary boundary in mode == ConvolutionMode.Circular ? [default] : Enum.GetValues<ConvolutionBoundary>())
            {
                windows.Add(mode, boundary);
            }
        }

        return windows;
    }

    [Theory]
    [InlineData("stereo.wav mono.wav", new double[] { 1, 10, 4, 40, 4, 40 })]
    [InlineData("mono.wav stereo.wav", new double[] { 1, 10, 4, 40, 4, 40 })]
    [InlineData("stereo.wav stereo.wav", new double[] { 1, 100, 4, 400, 4, 400 })]
    [InlineData("stereo.wav row.txt", new double[] { 1, 10, 4, 40, 4, 40 })]
    [InlineData("table.txt stereo.wav", new double[] { 1, 100, 4, 400, 4, 400 })]
    [InlineData("stereo.wav mono.wav --normalize", new[] { 0.025, 0.25, 0.1, 1, 0.1, 1 })]
    [InlineData("mono.wav stereo.wav --normalize-kernel", new[] { 1 / 3.0, 1 / 3.0, 4 / 3.0, 4 / 3.0, 4 / 3.0, 4 / 3.0 })]
    public void PairsChannels(string inputs, double[] expected)
    {
        Text("row.txt", "1 2");
        Text("table.txt", "1 10\n2 20");
        DataArray result = Result($"convolve {inputs}", "out.wav");
        Assert.Equal(new Recording(8000, 2), result.Kind);
        AssertClose(expected, result.Values);
    }

    [Theory]
    [InlineData("stereo.wav three.wav", "three.wav: it has 3 channels, but stereo.wav has 2; give the kernel 1 or 2")]
    [InlineData("mono.wav fast.wav", "fast.wav: its sample rate is 44100 Hz, but that of mono.wav is 8000 Hz")]
    [InlineData("mono.wav dot.png", "mono.wav with dot.png: a recording does not go with a picture")]
    public void RefusesInputsThatDoNotGoTogether(string inputs, string cause)
    {
        Sound("three.wav", 3, [1, 2, 3]);
        Sound("fast.wav", 1, [1], sampleRate: 44100);
        Save("dot.png", new DataArray([1, 1], [1], false, new Picture(1, 8)));
        AssertFails($"convolve {inputs} -o out.wav", 1, cause);
    }

    [Fact]
    public void WarnsOfSamplesThatAreNotFinite()
    {
        Text("nan.txt", "nan");
        Assert.Equal((0, "", "dealias: warning: out.wav: 2 samples were NaN or infinite\n"), Run("convolve mono.wav nan.txt -o out.wav"));
    }

    [Theory]
    [MemberData(nameof(Windows))]
    public void AStreamGivesWhatTheLibraryGivesForWholeArrays(ConvolutionMode mode, ConvolutionBoundary boundary)
    {
        double[] recording = Noise(2 * LongFrames);
        double[] response = Noise(2 * 300);
        Sound("long.wav", 2, recording);
        Sound("short.wav", 2, response);
        var options = new ConvolutionOptions { Mode = mode, Boundary = boundary };
        string flags = $"--mode {Spelling.Of(mode)} --boundary {Spelling.Of(boundary)}";
        Assert.Contains("streamed ", Printed($"plan long.wav short.wav {flags}"), StringComparison.Ordinal);

        foreach (string verb in new[] { "convolve", "correlate" })
        {
            AssertClose(Expected(verb, recording, response), Result($"{verb} long.wav short.wav {flags}", "out.wav").Values);
            if (boundary == ConvolutionBoundary.Zero)
            {
                AssertClose(Expected(verb, response, recording), Result($"{verb} short.wav long.wav {flags}").Values);
            }
        }

        double[] Expected(string verb, double[] signal, double[] kernel)
        {
            double[] One(int channel)
            {
                double[] Of(double[] both) => [.. both.Where((_, i) => i % 2 == channel)];
                return verb == "convolve"
                    ? Convolution.Convolve(Of(signal), Of(kernel), options)
                    : Convolution.Correlate(Of(signal), Of(kernel), options);
            }

            return [.. One(0).Zip(One(1)).SelectMany(frame => new[] { frame.First, frame.Second })];
        }
    }

    [Fact]
    public void AStreamCanBeNormalizedComplexSingleOrItsOwnOutput()
    {
        double[] recording = Noise(LongFrames);
        double peak = recording.Max(Math.Abs);
        Sound("long.wav", 1, recording);
        Text("gain.txt", "3");
        Text("i.txt", "1j");

        AssertClose([.. recording.SelectMany(sample => new[] { 0, -sample })], Result("correlate long.wav i.txt").Values);
        AssertClose([.. recording.Select(sample => 3 * sample)], Result("convolve long.wav gain.txt", "out.txt").Values);
        double[] normalized = Result("convolve long.wav gain.txt --normalize --precision single", "long.wav").Values;
        AssertClose([.. recording.Select(sample => sample / peak)], normalized, 1e-6);
        Assert.Equal(1, normalized.Max(Math.Abs));
    }

    private static double[] Noise(int length)
    {
        var random = new Random(length);
        return [.. Enumerable.Range(0, length).Select(_ => random.NextDouble() - 0.5)];
    }
}
