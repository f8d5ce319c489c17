using Dealias.Model;

namespace Dealias.Requests;

/// <summary>One axis that is convolved: how each input and every output fall on the problem's indices. The request adds the strides.</summary>
/// <param name="Axis">Which of the caller's axes it is.</param>
/// <param name="Inputs">The parts of the inputs that reach the wanted outputs. With a boundary, the signal's may lie beyond its ends.</param>
/// <param name="Output">The wanted outputs.</param>
/// <param name="LeastLength">The least M at which no alias lands among them.</param>
internal sealed record AxisWindow(int Axis, AxisView[] Inputs, AxisView Output, long LeastLength)
{
    /// <summary>M.</summary>
    public long PaddedLength { get; init; } = LeastLength;

    /// <summary>The part of the full result that a mode stands for.</summary>
    public static Extent OutputOf(ConvolutionMode mode, long signal, long kernel) => mode switch
    {
        ConvolutionMode.Full => new(0, signal + kernel - 1),
        ConvolutionMode.Same => new Extent(0, signal).Shifted((kernel - 1) / 2),
        ConvolutionMode.Valid => new(Math.Min(signal, kernel) - 1, Math.Max(signal, kernel)),
        _ => new(0, signal),
    };

    /// <summary>
    /// An axis of a linear convolution of any number of arrays. Each input's part is moved to start at 0, which moves the wanted outputs to
    /// some [a, b). If the parts' full result has F values, M = max(b, F − a).
    /// </summary>
    /// <example>
    /// Outputs 60 up to 70 of 100 values with 20 taps read signal 41 up to 70, and all the taps. So [a, b) is [19, 29), F is 29 + 20 − 1 = 48,
    /// and M is 29, where the whole would need 119.
    /// </example>
    public static AxisWindow Linear(int axis, int[] lengths, Extent output, ConvolutionBoundary boundary)
    {
        long full = Arrays.Sum(lengths.Length, input => lengths[input] - 1L) + 1;
        AxisView[] inputs = Arrays.Tabulate(lengths.Length, input =>
        {
            int length = lengths[input];
            (Extent reach, Extent whole) = (new(output.Start - full + length, output.End), new(0, length));
            Extent part = boundary == ConvolutionBoundary.Zero ? reach.Within(whole) : input == 0 ? reach : whole;
            return new AxisView(length, 0, new Extent(0, part.Length), part.Start);
        });
        Extent wanted = output.Shifted(-Arrays.Sum(inputs.Length, input => inputs[input].Shift));
        long least = Math.Max(wanted.End, Arrays.Sum(inputs.Length, input => inputs[input].Live.Length - 1) + 1 - wanted.Start);
        Array.ForEach(inputs, input => least = Math.Max(least, input.Live.Length));
        return new(axis, inputs, new AxisView(output.Length, 0, wanted, -wanted.Start), least);
    }

    /// <summary>For a circular convolution, the periodic signal with the kernel folded to at most its length.</summary>
    public AxisWindow Folded() =>
        Linear(Axis, [(int)Output.Length, (int)Math.Min(Inputs[1].Length, Output.Length)], new Extent(0, Output.Length), ConvolutionBoundary.Periodic);

    /// <summary>The same by a cyclic transform of just that length.</summary>
    public AxisWindow Cyclic() => new(Axis, [AxisView.Whole(Output.Length), Folded().Inputs[1]], AxisView.Whole(Output.Length), Output.Length);
}
