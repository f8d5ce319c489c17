using System.Globalization;
using System.Numerics;
using Dealias.Cli.Formats;

namespace Dealias.Cli.Jobs;

/// <summary>How a kernel is scaled before it is used.</summary>
/// <param name="Aim">What is to become 1.</param>
/// <param name="Factor">A fixed gain.</param>
internal sealed record KernelGain(KernelGain.Measure Aim, double Factor = 1)
{
    // A sum this small beside Σ |h| is what rounding leaves of zero, even in a kernel that was stored in single precision.
    private const double VanishingSum = 1e-7;

    public enum Measure
    {
        Nothing,
        EachSum,
        LargestSum,
        LargestEnergy,
    }

    /// <summary>Reads "sum", "energy", a factor, or a level such as -6dB; or gives null.</summary>
    public static KernelGain? Parse(string text)
    {
        bool isLevel = text.EndsWith("dB", StringComparison.OrdinalIgnoreCase);
        return text.ToUpperInvariant() is "SUM" or "ENERGY" ? new(text.Length == 3 ? Measure.LargestSum : Measure.LargestEnergy)
            : double.TryParse(text[..^(isLevel ? 2 : 0)], NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
                && (isLevel ? Math.Pow(10, number / 20) : number) is double factor && double.IsFinite(factor) ? new(Measure.Nothing, factor)
            : null;
    }

    /// <summary>Refuses totals that nothing can be divided by.</summary>
    public static Complex RequireSum(string name, Channel kernel, (Complex Sum, double Weight) totals, string consequence)
    {
        string which = kernel.Count == 1 ? "it" : $"its channel {kernel.Index + 1}";
        return totals.Sum.Magnitude > VanishingSum * totals.Weight ? totals.Sum
            : throw new DataFileException(name, $"{which} {(double.IsFinite(totals.Weight) ? "sums to 0" : "has no finite sum")}, so {consequence}");
    }

    /// <summary>Scales the channels of a kernel in place.</summary>
    public void Apply(string name, Channel[] channels)
    {
        Channel strongest = channels.MaxBy(channel => channel.Totals().Sum.Magnitude);
        double shared = Aim switch
        {
            Measure.LargestSum => RequireSum(name, strongest, strongest.Totals(), "--kernel-gain cannot make it sum to 1").Magnitude,
            Measure.LargestEnergy => channels.Max(Norm) is > 0 and < double.PositiveInfinity and double norm ? norm
                : throw new DataFileException(name, "it is silent or not finite, so --kernel-gain cannot give it an energy of 1"),
            _ => 1,
        };
        foreach (Channel channel in channels)
        {
            Complex divisor = Aim == Measure.EachSum ? RequireSum(name, channel, channel.Totals(), "--normalize-kernel cannot make it sum to 1") : shared;
            channel.Fill(i => divisor.Imaginary == 0 && !channel.IsComplex ? channel[i].Real * Factor / divisor.Real : channel[i] * Factor / divisor);
        }
    }

    private static double Norm(Channel channel) => Enumerable.Range(0, channel.Length).Aggregate(0.0, (norm, i) => double.Hypot(norm, channel[i].Magnitude));
}
