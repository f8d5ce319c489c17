using BigGustave;

namespace NavierStokes;

/// <summary>Draws a field: red where it is positive, and blue where it is negative.</summary>
internal static class Picture
{
    /// <summary>Writes a PNG with a pixel for each point of a square grid.</summary>
    public static void Draw(double[] values, int side, Stream file)
    {
        double scale = 2.5 * Math.Sqrt(values.Average(value => value * value));
        PngBuilder png = PngBuilder.Create(side, side, hasAlphaChannel: false);
        for (int index = 0; index < values.Length; index++)
        {
            double depth = Math.Tanh(Math.Abs(values[index]) / scale);
            (byte strong, byte middle, byte weak) = (Shade(0.3), Shade(0.8), Shade(0.95));
            Pixel colour = values[index] > 0 ? new(strong, middle, weak) : new(weak, middle, strong);
            png.SetPixel(colour, index / side, side - 1 - (index % side));

            byte Shade(double fall) => (byte)(255 * (1 - (fall * depth)));
        }

        png.Save(file);
    }
}
