using System.Numerics;

namespace Dealias.Cli.Formats.Pictures;

/// <summary>Reads PNG or JPEG as samples in [0, 1], the way up that viewers show them.</summary>
internal abstract class PictureReader : DataReader
{
    // The decoders count bytes in 32-bit integers.
    private const int MaxBytes = 1 << 30;

    protected PictureReader(string path, Stream stream, PictureHeader header)
        : base(path, stream)
    {
        Header = header;
        RequireDecodable(path, $"a picture of {header.Width}x{header.Height} pixels", DecodedBytes);
        long[] plane = header.Orientation.Transposes ? [header.Width, header.Height] : [header.Height, header.Width];
        Shape = Kind.Channels == 1 ? plane : [.. plane, Kind.Channels];
        Warnings.AddRange(header.Warning is null ? [] : [header.Warning]);
    }

    public override long[] Shape { get; }

    public sealed override Picture Kind => Header.Picture;

    protected PictureHeader Header { get; }

    // A decoder holds the pixels about three times: as coded, as stored, and in the channels asked for.
    protected override double ScratchBytes => 3 * DecodedBytes;

    private double DecodedBytes => (double)Header.Width * Header.Height * Kind.Channels * Kind.BitDepth / 8;

    public static PictureReader Open(string path, Stream stream)
    {
        RequireDecodable(path, "the file", stream.Length);
        MemoryLimit.Require(path, "the file", stream.Length);
        byte[] file = new byte[stream.Length];
        stream.ReadExactly(file);
        return file.StartsWith(PngChunks.Signature) ? new PngReader(path, stream, file)
            : file.StartsWith(JpegSegments.Signature) ? new JpegReader(path, stream, file)
            : throw new DataFileException(path, "this is neither a PNG nor a JPEG file: it starts with the signature of neither");
    }

    public static void RequireDecodable(string path, string what, double bytes)
    {
        if (bytes > MaxBytes)
        {
            throw new DataFileException(path, $"{what} takes {MemoryLimit.Describe(bytes)}, over the limit of {MemoryLimit.Describe(MaxBytes)}; use .npy");
        }
    }

    /// <summary>Puts a stored row where it is shown.</summary>
    protected void Place<T>(ReadOnlySpan<T> samples, int row, Sink values)
        where T : INumberBase<T>, IMinMaxValue<T>
    {
        (int channels, double white) = (Kind.Channels, double.CreateTruncating(T.MaxValue));
        for (int column = 0, next = 0; column < Header.Width; column++)
        {
            for (int place = Header.Orientation.ShownIndex(row, column, Header.Width, Header.Height) * channels, end = place + channels; place < end; place++)
            {
                values.Set(place, double.CreateTruncating(samples[next++]) / white);
            }
        }
    }
}
