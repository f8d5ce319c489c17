using Dealias.Model;
using static System.FormattableString;

namespace Dealias.Requests;

/// <summary>The checked shape and latency of a stream, and the checks of its later calls.</summary>
internal sealed record StreamRequest(Element Element, int Outputs, int Inputs, int Taps, int Latency, string KernelName)
{
    private const int MostLatency = 1 << 24;
    private const int MostChannels = 1024;

    public static StreamRequest OneChannel(Element element, int taps, int latency) => new StreamRequest(element, 1, 1, taps, latency, "kernel").Checked();

    public static StreamRequest Matrix(Element element, int[] shape, int length, int latency)
    {
        if (shape is not [>= 1 and <= MostChannels, >= 1 and <= MostChannels, _])
        {
            throw new ArgumentException(
                Invariant($"The shape is {Shapes.Spell(shape)}, but it should be (outputs, inputs, taps), with 1 to {MostChannels} outputs and inputs."),
                nameof(shape));
        }

        Shapes.CheckLength(length, Shapes.Count(shape, nameof(shape)), shape, "kernels");
        return new StreamRequest(element, shape[0], shape[1], shape[2], latency, "kernels").Checked();
    }

    /// <summary>The frames in an input of some samples.</summary>
    public int Frames(int input) => input % Inputs == 0 ? input / Inputs
        : throw new ArgumentException(Invariant($"The input has {input} samples, but it should have whole frames of {Inputs}."), nameof(input));

    public void CheckOutput(int output, int frames, string reason)
    {
        if (output != (long)frames * Outputs)
        {
            string wanted = Inputs * Outputs == 1 ? "" : Invariant($" frames of {Outputs}");
            throw new ArgumentException(Invariant($"The output has {output} samples, but it should have {reason}, {frames}{wanted}."), nameof(output));
        }
    }

    /// <summary>The taps of each of the kernels that replace the first.</summary>
    public int NewTaps(int length) => length > 0 && length % (Outputs * Inputs) == 0 && length / (Outputs * Inputs) <= Taps ? length / (Outputs * Inputs)
        : throw new ArgumentException(
            Invariant($"The new {KernelName} should have 1 to {Taps} taps, the length that the stream was made for, ")
                + Invariant($"for each of {Outputs} × {Inputs} channels, but {length} values were given."),
            KernelName);

    private static void CheckLatency(int latency)
    {
        if (latency is < 0 or > MostLatency)
        {
            throw new ArgumentOutOfRangeException(nameof(latency), latency, Invariant($"The latency should be 0 to {MostLatency} samples."));
        }
    }

    private StreamRequest Checked()
    {
        CheckLatency(Latency);
        return Taps >= 1 && Taps <= int.MaxValue - Latency ? this
            : throw new ArgumentException(Invariant($"The kernel has {Taps} taps, but it should have 1 to {int.MaxValue - Latency}."), KernelName);
    }
}
