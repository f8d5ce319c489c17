namespace Dealias.Tests.Checking;

/// <summary>A convolution to check, with the seed of its data.</summary>
internal sealed record Case(int[] Signal, int[] Kernel, ConvolutionOptions Options)
{
    public Case(int[] signal, int[] kernel, ConvolutionMode mode = ConvolutionMode.Full, ConvolutionMethod method = ConvolutionMethod.Auto)
        : this(signal, kernel, new ConvolutionOptions { Mode = mode, Method = method })
    {
    }

    public bool Correlates { get; init; }

    public int Seed { get; init; } = 1;

    public override string ToString() =>
        $"{string.Join('x', Signal)} {(Correlates ? "correlated with" : "*")} {string.Join('x', Kernel)}, seed {Seed}, {Options}";
}
