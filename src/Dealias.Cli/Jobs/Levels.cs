using Dealias.Cli.Formats;

namespace Dealias.Cli.Jobs;

/// <summary>Scales a result to a peak of 1. Opacity takes no part, and nor do values that are not finite.</summary>
/// <param name="isComplex">Whether the elements are complex.</param>
/// <param name="channels">The result's channels.</param>
/// <param name="colours">How many of them, from the first, are not opacity.</param>
internal sealed class Levels(bool isComplex, int channels, int colours)
{
    private readonly int _parts = isComplex ? 2 : 1;

    /// <summary>The largest finite magnitude.</summary>
    public double Peak(BlockedArray array)
    {
        double peak = 0;
        foreach (ReadOnlyMemory<double> block in array.Blocks)
        {
            ReadOnlySpan<double> values = block.Span;
            for (int start = 0; start < values.Length; start += channels * _parts)
            {
                for (int i = start; i < start + (colours * _parts); i += _parts)
                {
                    double magnitude = isComplex ? double.Hypot(values[i], values[i + 1]) : Math.Abs(values[i]);
                    peak = magnitude > peak && double.IsFinite(magnitude) ? magnitude : peak;
                }
            }
        }

        return peak;
    }

    /// <summary>Divides, which unlike multiplying by the reciprocal makes the peak exactly 1. Silence stays silent.</summary>
    public BlockedArray Divided(BlockedArray array, double peak)
    {
        double[] buffer = [];
        return peak == 0 ? array : array with { Blocks = array.Blocks.Select(Divide) };

        ReadOnlyMemory<double> Divide(ReadOnlyMemory<double> block)
        {
            buffer = buffer.Length < block.Length ? new double[block.Length] : buffer;
            block.CopyTo(buffer);
            for (int start = 0; start < block.Length; start += channels * _parts)
            {
                foreach (ref double value in buffer.AsSpan(start, colours * _parts))
                {
                    value /= peak;
                }
            }

            return buffer.AsMemory(0, block.Length);
        }
    }
}
