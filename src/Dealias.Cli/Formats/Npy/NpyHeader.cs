using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;
using Dealias.Cli.Formats.Binary;

namespace Dealias.Cli.Formats.Npy;

/// <summary>
/// The start of an NPY file: a signature, a version, a length, and a Python dictionary of three entries.
/// The .NET readers of NPY are parts of whole array libraries, far more than this needs.
/// </summary>
internal sealed partial record NpyHeader(long[] Shape, SampleEncoding Encoding, bool IsComplex, bool IsFortranOrder)
{
    // NumPy's own limit. A header of that rank is under 2 KiB, so the longest that version 1 allows is ample.
    private const int MaxRank = 64;
    private const int MaxLength = ushort.MaxValue;

    public static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>Reads the header, and leaves the stream at the first value.</summary>
    public static NpyHeader Read(string path, Stream stream)
    {
        string dictionary = ReadDictionary(path, stream);
        string Entry(Regex pattern, string name) => pattern.Match(dictionary) is { Success: true } match
            ? match.Groups[1].Value
            : throw new DataFileException(path, $"the NPY header has no valid '{name}'");

        (SampleEncoding encoding, bool isComplex) = ParseType(path, Entry(TypeEntry(), "descr"));
        bool isFortranOrder = Entry(OrderEntry(), "fortran_order") == "True";
        return new NpyHeader(ParseShape(path, Entry(ShapeEntry(), "shape")), encoding, isComplex, isFortranOrder);
    }

    private static string ReadDictionary(string path, Stream stream)
    {
        Span<byte> start = stackalloc byte[12];
        if (stream.ReadAtLeast(start, start.Length, throwOnEndOfStream: false) < start.Length || !start.StartsWith(Signature))
        {
            throw new DataFileException(path, start.StartsWith("PK"u8)
                ? "this is a ZIP archive, such as .npz; give it that extension"
                : "this is not an NPY file: it does not start with an NPY header");
        }

        (long length, stream.Position) = (start[6], start[7]) switch
        {
            (1, 0) => (BinaryPrimitives.ReadUInt16LittleEndian(start[8..]), 10),
            (2 or 3, 0) => (BinaryPrimitives.ReadUInt32LittleEndian(start[8..]), 12),
            var (major, minor) => throw new DataFileException(path, $"NPY version {major}.{minor} is unknown; versions 1 to 3 are read"),
        };
        SampleStream.RequireBytes(path, stream, "itself", length);
        if (length > MaxLength)
        {
            throw new DataFileException(path, $"the NPY header has {length} bytes, too many for a plain array of numbers");
        }

        byte[] bytes = new byte[length];
        stream.ReadExactly(bytes);
        return System.Text.Encoding.UTF8.GetString(bytes);
    }

    private static (SampleEncoding, bool IsComplex) ParseType(string path, string description)
    {
        string code = description.Trim('\'', '"');
        bool isBigEndian = code.StartsWith('>');
        code = code.TrimStart('<', '>', '|', '=');
        SampleType type = code switch
        {
            "b1" => SampleType.Boolean,
            "i1" or "i2" or "i4" or "i8" => SampleType.Signed,
            "u1" or "u2" or "u4" or "u8" => SampleType.Unsigned,
            "f2" or "f4" or "f8" or "f12" or "f16" or "c8" or "c16" or "c24" or "c32" => SampleType.Float,
            ['O', ..] => throw new DataFileException(path, "the array holds Python objects; convert it with astype(float) before saving"),
            "[" => throw new DataFileException(path, "the array has named fields; save one field as a plain array"),
            _ => throw new DataFileException(path, $"the element type {DataFileException.Quote(code)} is not a number"),
        };
        bool isComplex = code[0] == 'c';
        int size = int.Parse(code.AsSpan(1), CultureInfo.InvariantCulture);
        return (new SampleEncoding(type, isComplex ? size / 2 : size, isBigEndian), isComplex);
    }

    private static long[] ParseShape(string path, string tuple)
    {
        // Python 2 wrote lengths as 3L.
        long Length(string text) => long.TryParse(text.TrimEnd('L'), NumberStyles.None, CultureInfo.InvariantCulture, out long length)
            ? length
            : throw new DataFileException(path, $"the NPY shape has the length {DataFileException.Quote(text)}");

        long[] shape = [.. tuple.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries).Select(Length)];
        return shape switch
        {
            [] => [1],
            { Length: > MaxRank } => throw new DataFileException(path, $"the array has {shape.Length} axes, over the limit of {MaxRank}"),
            _ when shape.Contains(0) => throw new DataFileException(path, $"the array is empty: its shape is {string.Join('x', shape)}"),
            _ => shape,
        };
    }

    [GeneratedRegex("""['"]descr['"]\s*:\s*(\[|'[^']*'|"[^"]*")""")]
    private static partial Regex TypeEntry();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*(True|False)""")]
    private static partial Regex OrderEntry();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\(([^()]*)\)""")]
    private static partial Regex ShapeEntry();
}
