namespace Dealias.Cli.Formats.Pictures;

/// <summary>
/// Keeps the colour of transparent pixels out of their neighbours: premultiply, convolve every channel, then unpremultiply.
/// Each method changes the samples in place, and leaves alone an array that is not a picture with alpha.
/// </summary>
internal static class Alpha
{
    // Opacity under half of a 16-bit step is stored as none, and dividing by it would only magnify rounding errors.
    private const double LeastVisible = 0.5 / ushort.MaxValue;

    /// <summary>Multiplies each colour by its pixel's opacity.</summary>
    public static void Premultiply(DataArray array) => ScaleColours(array, alpha => alpha);

    /// <summary>Divides each colour by its pixel's opacity. Invisible pixels become black.</summary>
    public static void Unpremultiply(DataArray array) => ScaleColours(array, alpha => alpha >= LeastVisible ? 1 / alpha : 0);

    private static void ScaleColours(DataArray array, Func<double, double> factorOfAlpha)
    {
        if (array.Kind is not Picture { HasAlpha: true, Channels: int channels })
        {
            return;
        }

        int parts = array.IsComplex ? 2 : 1;
        NumberArray numbers = array.Numbers;
        for (int start = 0, alpha = (channels - 1) * parts; start < numbers.Length; start += channels * parts)
        {
            double factor = factorOfAlpha(numbers[start + alpha]);
            for (int colour = start; colour < start + alpha; colour++)
            {
                numbers[colour] *= factor;
            }
        }
    }
}
