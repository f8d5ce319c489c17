using Dealias.Cli.Formats.Fits;
using Dealias.Cli.Formats.Npy;
using Dealias.Cli.Formats.Pictures;
using Dealias.Cli.Formats.Sound;
using Dealias.Cli.Formats.Text;
using Dealias.Cli.Formats.Tiffs;

namespace Dealias.Cli.Formats;

/// <summary>Opens files of every format, and learns their shapes. Failures are <see cref="DataFileException"/>s.</summary>
internal static class DataFile
{
    public static DataReader Open(string path, ReadOptions? options = null) => DataFileException.Guard(path, "read", () => Directory.Exists(path)
        ? throw new IOException("it is a folder")
        : Open(path, new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete), options));

    /// <summary>Takes over a stream that holds the file named <paramref name="path"/>.</summary>
    public static DataReader Open(string path, Stream stream, ReadOptions? options = null)
    {
        if (stream.CanSeek)
        {
            return Open(path, stream, options ?? new(), isPipe: false);
        }

        using (stream)
        {
            return OpenPipe(path, stream, options ?? new());
        }
    }

    /// <summary>Reads a stream to its end, and opens what it held.</summary>
    public static DataReader OpenPipe(string name, Stream pipe, ReadOptions options) =>
        DataFileException.Guard(name, "read", () => Open(name, Spool.Of(pipe.CopyTo), options, isPipe: true));

    private static DataReader Open(string path, Stream stream, ReadOptions options, bool isPipe)
    {
        try
        {
            FileFormat format = stream.Length == 0 ? throw new DataFileException(path, "the file is empty") : FileFormats.Of(path, stream, isPipe);
            return format switch
            {
                >= FileFormat.CommaText => TextFile.Open(path, stream, expectsTabs: format == FileFormat.TabText, options),
                _ when options.Column is not null => throw new DataFileException(path, "--column picks from a table of text, which this is not"),
                FileFormat.Npy => new NpyReader(path, stream),
                FileFormat.Npz => Npz.Open(path, stream),
                FileFormat.Wav => WavHeader.Open(path, stream),
                FileFormat.Aiff => AiffHeader.Open(path, stream),
                FileFormat.Flac => FlacReader.Open(path, stream),
                FileFormat.Tiff => new TiffReader(path, stream),
                FileFormat.Fits => new FitsReader(path, stream),
                _ => PictureReader.Open(path, stream),
            };
        }
        catch
        {
            stream.Dispose();
            throw;
        }
    }
}
