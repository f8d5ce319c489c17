namespace Dealias.Cli.Formats.Pictures;

/// <summary>What a picture file says of itself, before any pixel is decoded.</summary>
/// <param name="Width">Stored columns.</param>
/// <param name="Height">Stored rows.</param>
/// <param name="Picture">The channels and depth that decoding gives.</param>
/// <param name="Orientation">How viewers turn the stored pixels.</param>
internal sealed record PictureHeader(int Width, int Height, Picture Picture, Orientation Orientation)
{
    /// <summary>What the file holds that is not read.</summary>
    public string? Warning { get; init; }

    /// <summary>Refuses a size that is zero, or that even the best compression could not fit in the file.</summary>
    public static void RequirePixels(string path, long width, long height, double leastBytes, long heldBytes)
    {
        if (width <= 0 || height <= 0)
        {
            throw new DataFileException(path, $"the header gives a size of {width}x{height} pixels");
        }

        if (leastBytes > heldBytes)
        {
            throw new DataFileException(
                path, $"the header claims {width}x{height} pixels, at least {leastBytes:F0} bytes, but the file holds only {heldBytes}");
        }
    }
}
