using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using System.Text;
using Dealias.Cli.Formats;

namespace Dealias.Cli.Tests.Formats;

/// <summary>Builds files byte by byte, without the command's own writers, and reads them from memory.</summary>
internal static class TestFiles
{
    public static DataArray Read(string name, byte[] file)
    {
        using DataReader reader = DataFile.Open(name, new MemoryStream(file));
        return reader.ReadAll();
    }

    /// <summary>
    /// A file that another program wrote: tifffile, libtiff, Pillow, libjpeg-turbo, libsndfile, flac, SoX or NumPy. Its pixels are a
    /// <see cref="Ramp"/>, or else it has a twin in a plain format.
    /// </summary>
    public static byte[] Stored(string name) => File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Files", name));

    public static double[] Ramp(int count, double white) => [.. Enumerable.Range(0, count).Select(index => ((index * 37) + 11) % 251 / white)];

    /// <summary>One unit of FITS, from cards with semicolons between them.</summary>
    public static byte[] Fits(string cards, string data = "")
    {
        string header =
            string.Concat($"{cards};END".Split(';').Select(card => (card.Split('=', 2) is [var name, var value] ? $"{name,-8}= {value}" : card).PadRight(80)));
        return [.. Encoding.ASCII.GetBytes(header.PadRight(2880)), .. Hex(data), .. new byte[(2880 - Hex(data).Length) % 2880]];
    }

    public static void AssertRefused(string name, byte[] file, string cause)
    {
        string message = Assert.Throws<DataFileException>(() => Read(name, file)).Message;
        Assert.StartsWith($"{name}: ", message, StringComparison.Ordinal);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    public static byte[] Hex(string digits) => Convert.FromHexString(digits.Replace(" ", "", StringComparison.Ordinal));

    public static byte[] Npy(string type, string shape, byte[] values, bool isFortranOrder = false, byte version = 1) =>
        NpyWithHeader($"{{'descr': {type}, 'fortran_order': {isFortranOrder}, 'shape': ({shape}), }}\n", values, version);

    public static byte[] NpyWithHeader(string header, byte[] values, byte version = 1) =>
        [0x93, .. "NUMPY"u8, version, 0, .. Little(header.Length, version == 1 ? 2 : 4), .. Encoding.ASCII.GetBytes(header), .. values];

    public static byte[] Wav(string signature, params byte[][] chunks) =>
        WavChunk(signature, [.. "WAVE"u8, .. chunks.SelectMany(chunk => chunk)]);

    public static byte[] WavChunk(string name, byte[] body, long? claimed = null) =>
        [.. Encoding.ASCII.GetBytes(name), .. Little(claimed ?? body.Length, 4), .. body, .. new byte[body.Length % 2]];

    public static byte[] WavFormat(int tag, int channels, int bits, int? speakerMask = null, int sampleRate = 8000)
    {
        int frame = channels * ((bits + 7) / 8);
        byte[] common = [.. Little(channels, 2), .. Little(sampleRate, 4), .. Little(sampleRate * frame, 4), .. Little(frame, 2)];
        return WavChunk("fmt ", speakerMask is int mask
            ? [0xFE, 0xFF, .. common, .. Little(bits, 2), 22, 0, .. Little(bits, 2), .. Little(mask, 4), .. Little(tag, 2),
                .. Hex("0000 0000 1000 8000 00AA00389B71")]
            : [.. Little(tag, 2), .. common, .. Little(bits, 2)]);
    }

    /// <summary>A PNG whose rows, each led by its filter byte, are given in hexadecimal.</summary>
    public static byte[] Png(int width, int height, byte bits, byte colourType, string rows, params byte[][] chunks)
    {
        using var compressed = new MemoryStream();
        using (var deflate = new ZLibStream(compressed, CompressionLevel.Fastest))
        {
            deflate.Write(Hex(rows));
        }

        return
        [
            .. Hex("89504E470D0A1A0A"),
            .. PngChunk("IHDR", [.. Big(width), .. Big(height), bits, colourType, 0, 0, 0]),
            .. chunks.SelectMany(chunk => chunk),
            .. PngChunk("IDAT", compressed.ToArray()),
            .. PngChunk("IEND", []),
        ];
    }

    public static byte[] PngChunk(string name, byte[] body)
    {
        byte[] named = [.. Encoding.ASCII.GetBytes(name), .. body];
        return [.. Big(body.Length), .. named, .. Big((int)Crc32.HashToUInt32(named))];
    }

    /// <summary>
    /// A grey JPEG of two flat blocks side by side, at levels 160 and 96. Every quantizer is 8, so a DC step is one level. The DC
    /// codes 00 and 01 announce 6 and 7 bits, and the only AC code, 0, ends the block.
    /// </summary>
    public static byte[] Jpeg(string size = "0008 0010", byte[]? exif = null) =>
    [
        0xFF, 0xD8,
        .. exif is null ? [] : (byte[])[0xFF, 0xE1, 0, (byte)(exif.Length + 8), .. "Exif\0\0"u8, .. exif],
        .. Hex("FFDB 0043 00"), .. Enumerable.Repeat((byte)8, 64),
        .. Hex($"FFC0 000B 08 {size} 01 011100"),
        .. Hex("FFC4 0015 00 0002"), .. new byte[14], 6, 7,
        .. Hex("FFC4 0014 10 01"), .. new byte[15], 0,
        .. Hex("FFDA 0008 01 0100 003F00"),
        0b00_100000, 0b0_01_01111, 0b11_0_11111,
        0xFF, 0xD9,
    ];

    public static byte[] Exif(int orientation, bool isBigEndian = false) => Hex(isBigEndian
        ? $"4D4D 002A 00000008 0001 0112 0003 00000001 000{orientation} 0000 00000000"
        : $"4949 2A00 08000000 0100 1201 0300 01000000 0{orientation}00 0000 00000000");

    public static byte[] Little(long value, int size) => BitConverter.GetBytes(value)[..size];

    private static byte[] Big(int value) => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(value));
}
