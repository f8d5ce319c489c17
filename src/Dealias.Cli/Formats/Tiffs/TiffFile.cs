using System.Globalization;
using BitMiracle.LibTiff.Classic;

namespace Dealias.Cli.Formats.Tiffs;

/// <summary>Gives LibTiff a stream, and turns what it reports, which it would only print, into exceptions.</summary>
internal sealed class TiffFile : TiffStream
{
    [ThreadStatic]
    private static string? _fault;

    private readonly Stream _stream;
    private readonly TurnedDirectories? _turned;

    static TiffFile() => Tiff.SetErrorHandler(new Faults());

    private TiffFile(Stream stream, TurnedDirectories? turned) => (_stream, _turned) = (stream, turned);

    /// <summary>Opens a stream, which stays its owner's to close.</summary>
    /// <param name="stream">The stream, at its start.</param>
    /// <param name="mode">LibTiff's mode, such as "r".</param>
    /// <param name="turned">What to show in place of its tags, if anything.</param>
    public static Tiff Open(Stream stream, string mode, TurnedDirectories? turned = null)
    {
        TiffFile file = new(stream, turned);
        _fault = null;
        Tiff? tiff = Tiff.ClientOpen("the file", mode, stream, file);
        Require(tiff is not null);
        return tiff!;
    }

    /// <summary>Throws unless a call succeeded with nothing to report.</summary>
    /// <exception cref="InvalidDataException">It did not.</exception>
    public static void Require(bool succeeded, bool forgivesReports = true)
    {
        (string? fault, _fault) = (_fault, null);
        if (!succeeded || (fault is not null && !forgivesReports))
        {
            throw new InvalidDataException(fault ?? "it cannot be decoded");
        }
    }

    /// <summary>Runs work on a file that is being read, and names that in any failure. LibTiff trusts some numbers as indices.</summary>
    public static T Reading<T>(string path, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception fault) when (fault is not (DataFileException or IOException))
        {
            throw new DataFileException(
                path, $"the TIFF file is damaged: {(fault is InvalidDataException ? fault.Message.TrimEnd('.') : "its tags are not sound")}");
        }
    }

    public override int Read(object clientData, byte[] buffer, int offset, int count)
    {
        long position = _stream.Position;
        count = _stream.ReadAtLeast(buffer.AsSpan(offset, count), count, throwOnEndOfStream: false);
        _turned?.Overlay(position, buffer.AsSpan(offset, count));
        return count;
    }

    public override void Write(object clientData, byte[] buffer, int offset, int count) => _stream.Write(buffer, offset, count);

    public override long Seek(object clientData, long offset, SeekOrigin origin) =>
        offset < 0 && origin == SeekOrigin.Begin ? -1 : _stream.Seek(offset, origin);

    public override long Size(object clientData) => _stream.Length;

    public override void Close(object clientData) => _stream.Flush();

    private sealed class Faults : TiffErrorHandler
    {
        public override void ErrorHandler(Tiff tif, string method, string format, params object[] args) =>
            _fault ??= string.Format(CultureInfo.InvariantCulture, format, args).Replace("the file: ", "", StringComparison.Ordinal);

        /// <summary>Most warnings are about tags that do not matter. Those of a codec mean that it has guessed pixels.</summary>
        public override void WarningHandler(Tiff tif, string method, string format, params object[] args)
        {
            if (method is "JPEGLib" || method?.StartsWith("Fax", StringComparison.Ordinal) == true)
            {
                ErrorHandler(tif, method, format, args);
            }
        }
    }
}
