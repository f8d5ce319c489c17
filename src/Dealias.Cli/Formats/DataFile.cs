using Dealias.Cli.Formats.Npy;
using Dealias.Cli.Formats.Pictures;
using Dealias.Cli.Formats.Text;
using Dealias.Cli.Formats.Wav;

namespace Dealias.Cli.Formats;

internal enum FileFormat
{
    Npy,
    Wav,
    Png,
    Jpeg,
    CommaText,
    TabText,
    SpaceText,
}

/// <summary>Reads and writes arrays in the format that a file's extension names. Failures are <see cref="DataFileException"/>s.</summary>
internal static class DataFile
{
    private static readonly OrderedDictionary<string, FileFormat> _extensions = new(StringComparer.OrdinalIgnoreCase)
    {
        [".npy"] = FileFormat.Npy,
        [".wav"] = FileFormat.Wav,
        [".png"] = FileFormat.Png,
        [".jpg"] = FileFormat.Jpeg,
        [".jpeg"] = FileFormat.Jpeg,
        [".csv"] = FileFormat.CommaText,
        [".tsv"] = FileFormat.TabText,
        [".txt"] = FileFormat.SpaceText,
        [".dat"] = FileFormat.SpaceText,
    };

    public static FileFormat FormatOf(string path) => _extensions.TryGetValue(Path.GetExtension(path), out FileFormat format)
        ? format
        : throw new DataFileException(path, $"the extension must name a format: {string.Join(", ", _extensions.Keys)}");

    /// <summary>Opens a file and learns its shape. A WAV file gives a <see cref="WavReader"/>, which can also read in parts.</summary>
    public static DataReader Open(string path) => DataFileException.Guard(path, "read", () =>
    {
        if (Directory.Exists(path))
        {
            throw new IOException("it is a folder");
        }

        FormatOf(path);
        return Open(path, new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
    });

    /// <summary>Takes over a stream that holds the file named <paramref name="path"/>.</summary>
    public static DataReader Open(string path, Stream stream)
    {
        try
        {
            if (!stream.CanSeek || stream.Length == 0)
            {
                throw new DataFileException(path, stream.CanSeek ? "the file is empty" : "it is a pipe; save the data to a file first");
            }

            return FormatOf(path) switch
            {
                FileFormat.Npy => new NpyReader(path, stream),
                FileFormat.Wav => new WavReader(path, stream),
                FileFormat.Png or FileFormat.Jpeg => new PictureReader(path, stream),
                var format => new TableReader(path, stream, expectsTabs: format == FileFormat.TabText),
            };
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }

    /// <summary>Fails now if a result like this one could not be written later.</summary>
    public static void CheckWritable(string path, IReadOnlyList<long> shape, bool isComplex, DataKind kind)
    {
        CheckFormat(path, shape, isComplex, kind);
        AtomicFile.Probe(path);
    }

    /// <summary>Writes an array atomically.</summary>
    /// <returns>The number of samples that were clipped, which only happens in a picture.</returns>
    public static long Write(string path, BlockedArray array, Precision precision)
    {
        FileFormat format = CheckFormat(path, array.Shape, array.IsComplex, array.Kind);
        long clipped = 0;
        AtomicFile.Write(path, stream =>
        {
            switch (format)
            {
                case FileFormat.Npy:
                    NpyWriter.Write(stream, array, precision);
                    break;
                case FileFormat.Wav:
                    WavWriter.Write(path, stream, array, precision);
                    break;
                case FileFormat.Png:
                    clipped = PngWriter.Write(stream, array);
                    break;
                default:
                    using (var text = new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" })
                    {
                        char separator = format switch { FileFormat.CommaText => ',', FileFormat.TabText => '\t', _ => ' ' };
                        TableWriter.Write(text, array, precision, separator);
                    }

                    break;
            }
        });
        return clipped;
    }

    private static FileFormat CheckFormat(string path, IReadOnlyList<long> shape, bool isComplex, DataKind kind)
    {
        FileFormat format = FormatOf(path);
        string instead = $"but the result is {string.Join('x', shape)}; write .npy or text";
        string? fault = format switch
        {
            FileFormat.Jpeg => "JPEG is only read; write .png",
            FileFormat.Wav or FileFormat.Png when isComplex => "the result is complex; write .npy or text",
            FileFormat.Wav when kind is not Recording => "the result has no sample rate, as no input is a recording; write .npy or text",
            FileFormat.Wav when shape.Count > 2 => $"a recording is frames by channels, {instead}",
            FileFormat.Png when shape is not ([_, _] or [_, _, <= 4]) => $"a picture is rows by columns by up to 4 channels, {instead}",
            _ => null,
        };
        return fault is null ? format : throw new DataFileException(path, fault);
    }
}
