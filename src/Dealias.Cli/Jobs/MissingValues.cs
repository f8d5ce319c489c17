using System.Numerics;
using Dealias.Cli.Formats;

namespace Dealias.Cli.Jobs;

/// <summary>
/// Leaves NaN out of a filter's sums, and the outside too unless a boundary fills it. Each sum is divided by that of the taps which met a value,
/// and multiplied by that of them all.
/// </summary>
internal sealed class MissingValues(Precision precision)
{
    /// <summary>A share of the kernel this small is what a transform's rounding leaves where no value was met.</summary>
    private readonly double _leastShare = precision == Precision.Single ? 2e-6 : 1e-13;
    private Channel? _input;
    private Channel? _weights;

    /// <param name="filter">The filter.</param>
    /// <param name="totals">The sum of its taps, and that of their magnitudes.</param>
    public Filter Skipping(Filter filter, (Complex Sum, double Weight) totals) => (signal, output, progress) =>
    {
        (Channel input, Channel weights) = (_input ??= signal.Blank(), _weights ??= output.Blank());
        input.Fill(i => IsMissing(signal[i]) ? 0 : signal[i]);
        filter(input, output, Share.Of(progress, 0, 2));
        input.Fill(i => IsMissing(signal[i]) ? 0 : 1);
        filter(input, weights, Share.Of(progress, 1, 2));
        output.Fill(i => !(weights[i].Magnitude > _leastShare * totals.Weight) ? new Complex(double.NaN, double.NaN)
            : output.IsComplex ? output[i] * (totals.Sum / weights[i])
            : output[i].Real * (totals.Sum.Real / weights[i].Real));
    };

    private static bool IsMissing(Complex value) => double.IsNaN(value.Real) || double.IsNaN(value.Imaginary);
}
