namespace Dealias.Planning;

/// <summary>One axis of a linear convolution, cut down to the parts of the inputs that reach the wanted outputs.</summary>
/// <param name="Signal">The signal's indices that matter. With a boundary, they may lie beyond its ends.</param>
/// <param name="Kernel">The kernel's indices that matter.</param>
/// <param name="Output">The wanted indices [a, b) of the full result.</param>
internal readonly record struct AxisWindow(Extent Signal, Extent Kernel, Extent Output)
{
    /// <summary>The wanted indices, once both inputs are moved to start at 0.</summary>
    public Extent ShiftedOutput => Output.Shifted(-Signal.Start - Kernel.Start);

    /// <summary>M = max(b, N + K − 1 − a): the least length at which no alias lands in the window.</summary>
    public long PaddedLength => Math.Max(ShiftedOutput.End, Signal.Length + Kernel.Length - 1 - ShiftedOutput.Start);

    /// <summary>The part of the full result that a mode stands for.</summary>
    public static Extent OutputOf(ConvolutionMode mode, long signal, long kernel) => mode switch
    {
        ConvolutionMode.Full => new(0, signal + kernel - 1),
        ConvolutionMode.Same => new Extent(0, signal).Shifted((kernel - 1) / 2),
        ConvolutionMode.Valid => new(Math.Min(signal, kernel) - 1, Math.Max(signal, kernel)),
        _ => new(0, signal),
    };

    /// <param name="signal">N.</param>
    /// <param name="kernel">K.</param>
    /// <param name="output">A part of the full result, not empty.</param>
    /// <param name="extended">Whether the signal goes on beyond its ends.</param>
    public static AxisWindow For(long signal, long kernel, Extent output, bool extended)
    {
        Extent reach = new(output.Start - kernel + 1, output.End);
        return extended
            ? new(reach, new(0, kernel), output)
            : new(reach.Within(new(0, signal)), new Extent(output.Start - signal + 1, output.End).Within(new(0, kernel)), output);
    }
}
