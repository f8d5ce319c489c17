using Dealias.Planning;
using static System.FormattableString;

namespace Dealias.Arguments;

/// <summary>Checks <see cref="ConvolutionOptions.Axes"/>, and makes a batch of the axes that it leaves out.</summary>
internal static class BatchChecks
{
    /// <summary>The axes to convolve, in the order that the options' lists follow.</summary>
    public static int[] Convolved(IReadOnlyList<int>? axes, int[] shape, string name)
    {
        if (axes is null)
        {
            return shape.Length switch
            {
                1 => [0],
                2 => [0, 1],
                3 => [0, 1, 2],
                _ => throw new ArgumentException(
                    Invariant($"The shape {Shapes.Spell(shape)} has {shape.Length} axes, but it should have 1 to {Shapes.MostAxes}, ")
                        + "unless Axes makes the others a batch.",
                    name),
            };
        }

        return axes.Count is < 1 or > Shapes.MostAxes || axes.Any(axis => axis < 0 || axis >= shape.Length)
            || axes.Distinct().Count() < axes.Count
            ? throw OptionChecks.Refusal(
                Invariant($"Axes is {axes}, but it should name 1 to {Shapes.MostAxes} different axes ")
                    + $"of the shape {Shapes.Spell(shape)}, counting from 0.")
            : [.. axes];
    }

    /// <summary>The output's length on a batch axis.</summary>
    public static int Broadcast(int[] signal, int[] kernel, int axis, string kernelName) =>
        signal[axis] == kernel[axis] || signal[axis] == 1 || kernel[axis] == 1
            ? Math.Max(signal[axis], kernel[axis])
            : throw new ArgumentException(
                Invariant($"The shapes are {Shapes.Spell(signal)} and {Shapes.Spell(kernel)}, but on batch axis {axis} ")
                    + "their lengths should be equal, or one should be 1.",
                kernelName);

    /// <summary>The batch, or null if it has just one item.</summary>
    public static Batch? Batch(int[] signal, int[] kernel, int[] output, int[] convolved, Element element)
    {
        List<BatchAxis> axes = [];
        for (int axis = 0; axis < output.Length; axis++)
        {
            if (output[axis] > 1 && !convolved.Contains(axis))
            {
                axes.Add(new BatchAxis(output[axis], Stride(signal, axis), Stride(kernel, axis), Stride(output, axis)));
            }
        }

        return axes.Count == 0 ? null : new Batch([.. axes], IsInterleaved: axes[^1].OutputStride == element.Scalars);

        long Stride(int[] shape, int axis) => shape[axis] == 1 ? 0 : Shapes.Stride(shape, axis) * element.Scalars;
    }
}
