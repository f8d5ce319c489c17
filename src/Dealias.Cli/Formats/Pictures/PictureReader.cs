using System.Numerics;
using System.Runtime.InteropServices;
using StbImageSharp;

namespace Dealias.Cli.Formats.Pictures;

/// <summary>Reads PNG or JPEG, whichever the bytes are, as samples in [0, 1] the way up that viewers show them.</summary>
internal sealed class PictureReader : DataReader
{
    // The decoder counts bytes in 32-bit integers, and reports failure in a static field.
    private const int MaxBytes = 1 << 30;
    private static readonly Lock _decoderGate = new();

    private readonly byte[] _file;
    private readonly PictureHeader _header;

    public PictureReader(string path, Stream stream)
        : base(path, stream)
    {
        RequireDecodable("the file", stream.Length);
        MemoryLimit.Require(path, "the file", stream.Length);
        _file = new byte[stream.Length];
        stream.ReadExactly(_file);
        _header = _file.StartsWith(PngChunks.Signature) ? PngChunks.ReadHeader(path, _file)
            : _file.StartsWith(JpegSegments.Signature) ? JpegSegments.ReadHeader(path, _file)
            : throw new DataFileException(path, "this is neither a PNG nor a JPEG file: it starts with the signature of neither");

        RequireDecodable($"a picture of {_header.Width}x{_header.Height} pixels", DecodedBytes);
        long[] plane = _header.Orientation.Transposes ? [_header.Width, _header.Height] : [_header.Height, _header.Width];
        Shape = Kind.Channels == 1 ? plane : [.. plane, Kind.Channels];
    }

    public override long[] Shape { get; }

    public override Picture Kind => _header.Picture;

    // The decoder holds the pixels about three times: as coded, as stored, and in the channels asked for.
    protected override double ScratchBytes => 3 * DecodedBytes;

    private double DecodedBytes => (double)_header.Width * _header.Height * Kind.Channels * Kind.BitDepth / 8;

    // ImageResult, the safe interface, would cut 16 bits to 8.
    protected override unsafe void Fill(double[] values)
    {
        lock (_decoderGate)
        {
            int width, height, stored;
            var context = new StbImage.stbi__context(new MemoryStream(_file));
            StbImage.stbi__g_failure_reason = "invalid data";
            void* pixels = Kind.BitDepth == 16
                ? StbImage.stbi__load_and_postprocess_16bit(context, &width, &height, &stored, Kind.Channels)
                : StbImage.stbi__load_and_postprocess_8bit(context, &width, &height, &stored, Kind.Channels);
            try
            {
                if (pixels == null || width != _header.Width || height != _header.Height)
                {
                    throw new DataFileException(Path, $"the picture is damaged: {StbImage.stbi__g_failure_reason}");
                }

                if (Kind.BitDepth == 16)
                {
                    Place(new ReadOnlySpan<ushort>(pixels, values.Length), values);
                }
                else
                {
                    Place(new ReadOnlySpan<byte>(pixels, values.Length), values);
                }
            }
            finally
            {
                Marshal.FreeHGlobal((nint)pixels);
            }
        }
    }

    private void Place<T>(ReadOnlySpan<T> samples, double[] values)
        where T : INumberBase<T>, IMinMaxValue<T>
    {
        (int width, int height, (int channels, _), Orientation orientation) = _header;
        double white = double.CreateTruncating(T.MaxValue);
        for (int row = 0, next = 0; row < height; row++)
        {
            for (int column = 0; column < width; column++)
            {
                foreach (ref double value in values.AsSpan(orientation.ShownIndex(row, column, width, height) * channels, channels))
                {
                    value = double.CreateTruncating(samples[next++]) / white;
                }
            }
        }
    }

    private void RequireDecodable(string what, double bytes)
    {
        if (bytes > MaxBytes)
        {
            throw new DataFileException(
                Path, $"{what} takes {MemoryLimit.Describe(bytes)}, over the limit of {MemoryLimit.Describe(MaxBytes)}; use .npy");
        }
    }
}
