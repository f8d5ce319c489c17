using Dealias.Cli.Formats;

namespace Dealias.Cli.Jobs;

/// <summary>What the user asked for, beside the two inputs.</summary>
internal sealed record JobSettings(ConvolutionOptions Options, Precision Precision)
{
    public bool Correlates { get; init; }

    public KernelGain? Gain { get; init; }

    public bool SkipsNaN { get; init; }

    /// <summary>Where the result starts within the full one, on an axis with these lengths.</summary>
    public long FirstOutput(long signal, long kernel) => Options.Mode switch
    {
        ConvolutionMode.Same => (kernel - 1) / 2,
        ConvolutionMode.Valid => Math.Min(signal, kernel) - 1,

        // Reversing the kernel puts lag 0 at index K − 1, and a circular correlation starts there.
        ConvolutionMode.Circular when Correlates => kernel - 1,
        _ => 0,
    };
}
