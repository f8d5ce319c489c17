using System.Runtime.InteropServices;
using StbImageSharp;

namespace Dealias.Cli.Formats.Pictures;

/// <summary>Reads PNG, whose chunks have been checked.</summary>
internal sealed class PngReader(string path, Stream stream, byte[] file) : PictureReader(path, stream, PngChunks.ReadHeader(path, file))
{
    // The decoder reports failure in a static field.
    private static readonly Lock _decoderGate = new();

    // ImageResult, the safe interface, would cut 16 bits to 8.
    protected override unsafe void Fill(Sink values)
    {
        lock (_decoderGate)
        {
            int width, height, stored;
            var context = new StbImage.stbi__context(new MemoryStream(file));
            StbImage.stbi__g_failure_reason = "invalid data";
            void* pixels = Kind.BitDepth == 16
                ? StbImage.stbi__load_and_postprocess_16bit(context, &width, &height, &stored, Kind.Channels)
                : StbImage.stbi__load_and_postprocess_8bit(context, &width, &height, &stored, Kind.Channels);
            try
            {
                if (pixels == null || width != Header.Width || height != Header.Height)
                {
                    throw new DataFileException(Path, $"the picture is damaged: {StbImage.stbi__g_failure_reason}");
                }

                for (int row = 0, length = width * Kind.Channels; row < height; row++)
                {
                    if (Kind.BitDepth == 16)
                    {
                        Place(new ReadOnlySpan<ushort>((ushort*)pixels + (row * length), length), row, values);
                    }
                    else
                    {
                        Place(new ReadOnlySpan<byte>((byte*)pixels + (row * length), length), row, values);
                    }
                }
            }
            finally
            {
                Marshal.FreeHGlobal((nint)pixels);
            }
        }
    }
}
