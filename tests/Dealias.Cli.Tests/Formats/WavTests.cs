using Dealias.Cli.Formats;
using Dealias.Cli.Formats.Binary;
using Dealias.Cli.Formats.Sound;
using static Dealias.Cli.Tests.Formats.TestFiles;

namespace Dealias.Cli.Tests.Formats;

public sealed class WavTests
{
    private static readonly byte[] _mono16 = WavFormat(1, 1, 16);
    private static readonly byte[] _samples = Hex("0080 0040");

    [Theory]
    [InlineData(1, 8, "00 FF", 127.0 / 128)]
    [InlineData(1, 12, "0080 F07F", 2047.0 / 2048)]
    [InlineData(1, 16, "0080 FF7F", 32767.0 / 32768)]
    [InlineData(1, 24, "000080 FFFFFF", -1.0 / 8388608)]
    [InlineData(1, 32, "00000080 FFFFFF7F", 2147483647.0 / 2147483648)]
    [InlineData(3, 32, "000080BF 00002040", 2.5)]
    [InlineData(3, 64, "000000000000F0BF 9A9999999999B93F", 0.1)]
    public void ScalesEveryEncoding(int tag, int bits, string samples, double second)
    {
        DataArray mono = Read("a.wav", Wav("RIFF", WavFormat(tag, 1, bits), WavChunk("data", Hex(samples))));
        DataArray stereo = Read("a.Wav", Wav("RIFF", WavFormat(tag, 2, bits, speakerMask: 3), WavChunk("data", Hex(samples))));

        Assert.Equal([-1, second], mono.Values);
        Assert.Equal([2], mono.Shape);
        Assert.Equal(mono.Values, stereo.Values);
        Assert.Equal([1, 2], stereo.Shape);
        Assert.Equal(new Recording(8000, 2, 3), stereo.Kind);
    }

    [Fact]
    public void FindsTheSamplesAmongOtherChunks()
    {
        byte[] odd = WavChunk("LIST", [1, 2, 3]);
        byte[] sizes = WavChunk("ds64", [.. new byte[8], .. Little(4, 8), .. new byte[12]]);
        byte[] unsized = WavChunk("data", _samples, uint.MaxValue);
        byte[][] files =
        [
            Wav("RIFF", odd, _mono16, odd, WavChunk("data", _samples), odd),
            Wav("RIFF", WavChunk("data", _samples), _mono16),
            Wav("RIFF", _mono16, WavChunk("data", [.. _samples, 9]), WavChunk("id3 ", [], claimed: 999)),
            Wav("RIFF", _mono16, unsized),
            Wav("RF64", sizes, _mono16, unsized, odd),
            Wav("BW64", sizes, _mono16, unsized, odd),
        ];
        Assert.All(files, file => Assert.Equal([-1, 0.5], Read("a.wav", file).Values));
    }

    [Theory]
    [InlineData(0, "written to a pipe; 2 frames")]
    [InlineData(0x7FFFF000, "written to a pipe; 2 frames")]
    [InlineData(900, "cut short: it holds 4 of the 900 bytes of its samples; 2 frames")]
    public void ReadsWhatIsThereAndWarnsOfAWrongSize(long size, string warning)
    {
        using DataReader reader = DataFile.Open("a.wav", new MemoryStream(Wav("RIFF", _mono16, WavChunk("data", _samples, size))));
        Assert.Equal([-1, 0.5], reader.ReadAll().Values);
        Assert.Contains(warning, Assert.Single(reader.Warnings), StringComparison.Ordinal);
    }

    [Fact]
    public void AHugeSizeInRf64IsAFileCutShort() => Assert.Equal(
        [-1, 0.5], Read("a.wav", Wav("RF64", WavChunk("ds64", [.. Enumerable.Repeat((byte)0xFF, 28)]), _mono16, WavChunk("data", _samples, -1))).Values);

    [Fact]
    public void TheTagsOfAnEmptyRecordingAreNotSamples() =>
        AssertRefused("a.wav", Wav("RIFF", _mono16, WavChunk("data", []), WavChunk("LIST", [1, 2, 3])), "no samples");

    [Fact]
    public void NamesWhatIsWrong()
    {
        byte[] data = WavChunk("data", _samples);
        AssertRefused("a.wav", [.. "ID3"u8], "not a WAV file");
        AssertRefused("a.wav", Wav("RIFF", data), "no format chunk");
        AssertRefused("a.wav", Wav("RIFF", _mono16), "no data chunk");
        AssertRefused("a.wav", Wav("RIFF", _mono16, WavChunk("data", [])), "no samples");
        AssertRefused("a.wav", Wav("RIFF", WavChunk("fmt ", [1, 0]), data), "has 2 bytes, but needs 16");
        AssertRefused("a.wav", Wav("RIFF", WavFormat(2, 1, 4), data), "Microsoft ADPCM, which is not read; convert it");
        AssertRefused("a.wav", Wav("RIFF", WavFormat(1, 0, 16), data), "0 channels");
        AssertRefused("a.wav", Wav("RIFF", WavFormat(3, 1, 16), data), "16-bit float");
        AssertRefused("a.wav", Wav("RIFF", WavChunk("LIST", _samples, 900)), "900 bytes for the chunk 'LIST', but the file holds only 4");
    }

    [Fact]
    public void ReadsFloatsThatAreNotFinite() => Assert.Equal(
        [double.NaN, double.PositiveInfinity],
        Read("a.wav", Wav("RIFF", WavFormat(3, 1, 32), WavChunk("data", Hex("0000C07F 0000807F")))).Values);

    [Fact]
    public void WritesInBlocksAndReadsFromAnyFrame()
    {
        double[] samples = [.. Enumerable.Range(0, 3 * 7000).Select(i => Math.Sin(i))];
        using var stream = new MemoryStream();
        var recording = new Recording(48000, 3, 7);
        var array = new BlockedArray([7000, 3], samples.Chunk(999).Select(block => new ReadOnlyMemory<double>(block)), false, recording);
        WavWriter.Write(stream, array, Precision.Double, null);

        using var reader = WavHeader.Open("a.wav", new MemoryStream(stream.ToArray()));
        double[] read = new double[samples.Length];
        reader.Read(1234, read.AsMemory(3 * 1234));
        reader.Read(0, read.AsMemory(0, 3 * 1234));

        Assert.Equal(recording, reader.Kind);
        Assert.Equal(samples, read);
        Assert.Equal(stream.Length - 8, BitConverter.ToUInt32(stream.ToArray(), 4));
    }

    [Theory]
    [InlineData(1_073_741_802, "RIFF")]
    [InlineData(1_073_741_803, "RF64")]
    [InlineData(5_000_000_000, "RF64")]
    public void BecomesRf64AtFourGibibytes(long frames, string signature)
    {
        using var start = new MemoryStream();
        WavHeader.Write(start, new WavFormat(new Recording(8000, 1), new SampleEncoding(SampleType.Float, 4, false)), frames);
        byte[] file = [.. start.ToArray(), .. new byte[64]];

        using var reader = WavHeader.Open("a.wav", new LongStream(file, start.Length + (4 * frames)));

        Assert.Equal(signature, System.Text.Encoding.ASCII.GetString(file, 0, 4));
        Assert.Equal([frames], reader.Shape);
    }

    [Fact]
    public void RefusesPlainWavWhoseSizeHasWrapped()
    {
        using var stream = new LongStream(Wav("RIFF", _mono16, WavChunk("data", _samples)), 48 + (1L << 32));
        Assert.Contains("RF64", Assert.Throws<DataFileException>(() => WavHeader.Open("a.wav", stream)).Message, StringComparison.Ordinal);
    }
}
