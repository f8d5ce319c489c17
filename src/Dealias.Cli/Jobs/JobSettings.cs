using Dealias.Cli.Formats;

namespace Dealias.Cli.Jobs;

/// <summary>What the user asked for, beside the two inputs.</summary>
internal sealed record JobSettings(ConvolutionOptions Options, Precision Precision)
{
    public bool Correlates { get; init; }

    public bool NormalizesKernel { get; init; }
}
