using System.Numerics;
using BigGustave;
using Dealias;

namespace NavierStokes;

/// <summary>Draws a field from its modes: red where it is positive, and blue where it is negative.</summary>
internal static class Picture
{
    /// <summary>Writes a PNG with two pixels for each mode on each axis.</summary>
    public static void Draw(Complex[] field, int modes, Stream file)
    {
        int side = 2 * modes;
        double[] values = new double[side * side];
        using GeneralConvolutionPlan<double> plan =
            new([side, side], inputCount: 1, degree: 1, options: new() { Mode = ConvolutionMode.Circular });
        plan.Convolve([values], [values], new Synthesis(field, modes));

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

    /// <summary>
    /// Gives each wavenumber the field's mode, whatever the input. The plan's inverse transform then sums the Fourier series.
    /// </summary>
    private readonly struct Synthesis(Complex[] field, int modes) : IMultiplier
    {
        public void Multiply<T>(SpectrumBlock<T> block)
            where T : unmanaged, IFloatingPointIeee754<T>
        {
            ReadOnlySpan<T> x = block.Wavenumbers(0);
            ReadOnlySpan<T> y = block.Wavenumbers(1);
            for (int index = 0; index < block.Length; index++)
            {
                Complex mode = Mode(int.CreateChecked(x[index]), int.CreateChecked(y[index]));
                block.OutputReal(0)[index] = T.CreateChecked(mode.Real);
                block.OutputImaginary(0)[index] = T.CreateChecked(mode.Imaginary);
            }
        }

        private Complex Mode(int x, int y) =>
            y < 0 ? Complex.Conjugate(Mode(-x, -y))
            : 2 * Math.Abs(x) < modes && 2 * y < modes ? field[((x + (modes / 2)) * ((modes / 2) + 1)) + y]
            : Complex.Zero;
    }
}
