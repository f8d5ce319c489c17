using System.Buffers.Binary;
using System.IO.Hashing;
using System.Text;
using Dealias.Cli.Formats;
using static Dealias.Cli.Tests.Formats.TestFiles;

namespace Dealias.Cli.Tests.Formats;

/// <summary>Damages valid files at random. Each must give a sound array or one clear line, for little work and memory.</summary>
public sealed class FuzzTests
{
    private const int Trials = 4000;

    // The largest picture that a JPEG of a few hundred bytes may claim takes about this much.
    private const long MaxAllocatedBytes = 4 << 20;

    // For each of its bytes, a JPEG in colour may claim 512 pixels of three doubles, and a compressed TIFF 8192 bytes, each a sample.
    private const long ColourJpegBytes = 16 << 10, TiffBytes = 80 << 10;

    private static readonly byte[][] _splices =
    [
        .. "|0|-|+|e|.|,|;|\t| |\n|\r|\"|#|j|/|(|)|'|sep=|\u00A0|NaN|99999999999999999999|2147483648"
            .Split('|').Select(Encoding.UTF8.GetBytes),
        .. "00 FF 80 0000 FFFF FEFF FFFFFF7F 00000080 FFFFFFFF FFD9 FFC2".Split(' ').Select(Hex),
    ];

    [Fact]
    public void Npy() => Fuzz(
        "a.npy",
        TestFiles.Npy("'<f8'", "2, 3", new byte[48]),
        TestFiles.Npy("'>c8'", "2, 1, 2", new byte[64], isFortranOrder: true, version: 2),
        TestFiles.Npy("'<f16'", "3,", new byte[48], version: 3));

    [Fact]
    public void Wav() => Fuzz(
        "a.wav",
        TestFiles.Wav("RIFF", WavChunk("LIST", [1]), WavFormat(1, 2, 24), WavChunk("data", new byte[24])),
        TestFiles.Wav(
            "RF64",
            WavChunk("ds64", [.. Little(0, 8), .. Little(8, 8)]),
            WavFormat(3, 2, 32, 3),
            WavChunk("data", new byte[8], -1)));

    [Fact]
    public void Png() => Fuzz(
        "a.png",
        TestFiles.Png(2, 2, 16, 4, "01 0102030405060708 04 0102030405060708", PngChunk("eXIf", Exif(6))),
        TestFiles.Png(2, 1, 2, 3, "0040", PngChunk("PLTE", new byte[6]), PngChunk("tRNS", [7])));

    [Fact]
    public void Jpeg() => Fuzz("a.jpg", TestFiles.Jpeg(), TestFiles.Jpeg(exif: Exif(5, isBigEndian: true)));

    [Fact]
    public void ColourJpeg() => Fuzz("a.jpg", ColourJpegBytes, Stored("420.jpg"), Stored("440.jpg"));

    [Fact]
    public void Aiff() => Fuzz("a.aiff", Stored("tone.aiff")[..100], Stored("tone.aifc")[..200]);

    [Fact]
    public void CodedWav() => Fuzz("a.wav", Stored("ima.wav")[..200], Stored("rifx.wav")[..120], Stored("mu-law.wav")[..80]);

    [Fact]
    public void Flac() => Fuzz("a.flac", Stored("tone.flac"), [.. Stored("tone24.flac"), .. new byte[400]]);

    [Fact]
    public void Tiff() =>
        Fuzz("a.tif", TiffBytes, Stored("tiled-rgb.tif"), Stored("big-endian-big.tif"), Stored("hyperstack.tif"), Stored("lzw-float.tif"));

    /// <summary>Each byte that a fax may claim is eight samples, and a blank page needs that.</summary>
    [Fact]
    public void Fax() => Fuzz("a.tif", 8 * TiffBytes, Stored("fax.tif"));

    [Fact]
    public void Npz() => Fuzz("a.npz", Stored("one.npz"));

    [Fact]
    public void Fits() => Fuzz(
        "a.fits",
        TestFiles.Fits("SIMPLE=T;BITPIX=16;NAXIS=2;NAXIS1=2;NAXIS2=1;BZERO=3;BLANK=1", "0001 0002"),
        [.. TestFiles.Fits("SIMPLE=T;BITPIX=8;NAXIS=0"), .. TestFiles.Fits("XTENSION='IMAGE';BITPIX=-32;NAXIS=1;NAXIS1=1;PCOUNT=0;GCOUNT=1", "3F800000")]);

    [Fact]
    public void Text() => Fuzz(
        "a.csv",
        [.. "Title\na,b\n1.5,\"1,234.5\" # note\n-2e3,1/9\n"u8],
        [.. "sep=;\n;1,5;1.234,5\r\n;(1-2j);3 + i\r\n"u8],
        [.. "# shape: 2x1x2\n1 2\n\n3 4\n"u8],
        [.. "0,2\n1,5\n"u8],
        [.. ",a,b\n0,1.5,2\n1,3,4\n"u8],
        [.. "array([[1., 2 + 3i],\n [4, 5]], dtype=x)/2"u8],
        [.. "[1 2; 3 4]"u8],
        [.. "# name: r\n# type: range\n1 9 2\n"u8],
        Encoding.Unicode.GetBytes("\uFEFF1\t2\n3\t4"));

    private static void Fuzz(string name, params byte[][] seeds) => Fuzz(name, 0, seeds);

    private static void Fuzz(string name, long expansion, params byte[][] seeds)
    {
        Assert.All(seeds, seed => Assert.NotEmpty(Read(name, seed).Values));
        var random = new Random(8);
        int refused = 0;
        for (int trial = 0; trial < Trials; trial++)
        {
            byte[] file = Mutate(seeds[trial % seeds.Length], random);
            if (name == "a.png" && random.Next(4) > 0)
            {
                RepairChecksums(file);
            }

            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception error = Record.Exception(() => AssertSound(name, file));
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

            bool isClear = error is null or DataFileException { InnerException: null };
            Assert.True(
                isClear && allocated < MaxAllocatedBytes + (expansion * file.Length), $"{allocated} bytes, {error?.Message}: {Convert.ToHexString(file)}");
            Assert.DoesNotContain(error?.Message ?? "", char.IsControl);
            refused += error is null ? 0 : 1;
        }

        // Both outcomes must be common, or the damage is too light or too heavy to show anything.
        Assert.InRange(refused, Trials / 50, Trials - (Trials / 50));
    }

    private static void AssertSound(string name, byte[] file)
    {
        using DataReader reader = DataFile.Open(name, new MeteredStream(file));
        DataArray array = reader.ReadAll();
        Assert.Equal(array.Shape.Aggregate(array.IsComplex ? 2 : 1, (product, length) => product * length), array.Values.Length);
        Assert.NotEmpty(array.Values);
    }

    private static byte[] Mutate(byte[] file, Random random)
    {
        for (int changes = random.Next(1, 4); changes > 0; changes--)
        {
            int at = random.Next(file.Length + 1);
            byte[] splice = random.Next(2) == 0 ? _splices[random.Next(_splices.Length)] : [(byte)random.Next(256)];
            file = random.Next(8) switch
            {
                0 => file[..at],
                1 => [.. file[..at], .. file[random.Next(file.Length + 1)..]],
                2 or 3 => [.. file[..at], .. splice, .. file[at..]],
                _ => [.. file[..at], .. splice, .. file[Math.Min(file.Length, at + splice.Length)..]],
            };
        }

        return file;
    }

    /// <summary>Lets damage past the checksums, so that it reaches the code behind them.</summary>
    private static void RepairChecksums(Span<byte> png)
    {
        for (int at = 8; at + 12 <= png.Length && BinaryPrimitives.ReadUInt32BigEndian(png[at..]) <= png.Length - at - 12;)
        {
            int end = at + 8 + BinaryPrimitives.ReadInt32BigEndian(png[at..]);
            BinaryPrimitives.WriteUInt32BigEndian(png[end..], Crc32.HashToUInt32(png[(at + 4)..end]));
            at = end + 4;
        }
    }

    /// <summary>Fails a reader that goes round in circles, with no clock needed.</summary>
    private sealed class MeteredStream(byte[] file) : MemoryStream(file)
    {
        private int _reads;

        public override int Read(byte[] buffer, int offset, int count)
        {
            // Text is read anew in each pass over it.
            Assert.True(++_reads <= Length + 40, "More reads than bytes.");
            return base.Read(buffer, offset, count);
        }
    }
}
