using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Sound;
using static Dealias.Cli.Tests.Formats.TestFiles;

namespace Dealias.Cli.Tests.Formats;

public sealed class SoundTests
{
    [Theory]
    [InlineData("tone.flac", "tone.wav")]
    [InlineData("tone24.flac", "tone.wav")]
    [InlineData("tone.aiff", "tone.wav")]
    [InlineData("tone.aifc", "tone.wav")]
    [InlineData("rifx.wav", "tone.wav")]
    [InlineData("mu-law.wav", "mu-law-decoded.wav")]
    [InlineData("a-law.wav", "a-law-decoded.wav")]
    [InlineData("ima.wav", "ima-decoded.wav")]
    public void ReadsWhatOtherProgramsWriteInAnyOrder(string name, string twin)
    {
        double[] expected = Read(twin, Stored(twin)).Values;
        using var reader = (RecordingReader)DataFile.Open("response.irs", new MemoryStream(Stored(name)));
        Assert.Equal((8000, 2), (reader.Kind.SampleRate, reader.Kind.Channels));
        Random random = new(1);
        for (int round = 0; round < 20; round++)
        {
            int first = random.Next(expected.Length / 2);
            double[] run = new double[2 * random.Next((expected.Length / 2) - first + 1)];
            reader.Read(first, run);
            Assert.Equal(expected[(2 * first)..][..run.Length], run);
        }

        Assert.Equal(expected, reader.ReadAll().Values);
    }

    [Theory]
    [InlineData(16, 1, 1)]
    [InlineData(16, 2, 4097)]
    [InlineData(24, 2, 9000)]
    [InlineData(24, 8, 4096)]
    [InlineData(16, 1, 600_000)]
    public void FlacLosesNothing(int bits, int channels, int frames)
    {
        Random random = new(frames);
        int full = 1 << (bits - 1);
        double[] samples = [.. Enumerable.Range(0, frames * channels).Select(index => (index / 5000 % 4) switch
        {
            0 => Math.Round(0.9 * full * Math.Sin(index / channels * 0.01)),
            1 => random.Next(-full, full),
            2 => index % 1000 == 0 ? -full : 0,
            _ => index % 3 == 0 ? -full : full - 1,
        } / full)];
        using MemoryStream stream = new();
        Assert.Equal(0, FlacWriter.Write(stream, new DataArray([frames, channels], samples, false, new Recording(12345, channels)).InBlocks(), bits));
        DataArray array = Read("a.flac", stream.ToArray());
        Assert.Equal(new Recording(12345, channels), array.Kind);
        Assert.Equal(samples, array.Values);
    }

    [Fact]
    public void FlacMayHaveATagInFrontAndNoLength()
    {
        byte[] file = Stored("tone.flac");
        file.AsSpan(22, 4).Clear();
        Assert.Equal(Read("a.wav", Stored("tone.wav")).Values, Read("a.flac", [.. "ID3"u8, 4, 0, 0, 0, 0, 1, 2, .. new byte[130], .. file]).Values);
    }

    [Fact]
    public void DamagedFlacIsRefused()
    {
        byte[] file = Stored("tone.flac");
        AssertRefused("a.flac", file[..^20], "cut short after 576 frames");
        AssertRefused("a.flac", [.. file[..^1], (byte)~file[^1]], "checksum is wrong");
        Assert.Throws<DataFileException>(() => DataFile.Open("a.flac", new MemoryStream([.. file[..22], 0x7F, .. file[23..]])));
        int[] blocks = [.. Enumerable.Range(0, file.Length - 2).Where(at => file.AsSpan(at).StartsWith(Hex("FFF8 14")))];
        AssertRefused("a.flac", [.. file[..blocks[1]], .. file[blocks[2]..]], "a block is missing");
    }
}
