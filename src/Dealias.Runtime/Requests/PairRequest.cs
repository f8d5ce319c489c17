using Dealias.Model;
using static System.FormattableString;

namespace Dealias.Requests;

/// <summary>Checks the shapes and options of a convolution of a signal and a kernel.</summary>
internal static class PairRequest
{
    public static Request Of(Element element, int[] signalShape, int[] kernelShape, ConvolutionOptions options) =>
        Of(element, signalShape, nameof(signalShape), kernelShape, nameof(kernelShape), options);

    public static Request Of(Element element, int[] signal, string signalName, int[] kernel, string kernelName, ConvolutionOptions options)
    {
        Shapes.Count(signal, signalName);
        Shapes.Count(kernel, kernelName);
        int[] convolved = Convolved(options.Axes, signal, signalName);
        RequestKind kind = new(element) { IsPair = true, IsCircular = options.Mode == ConvolutionMode.Circular, Boundary = options.Boundary };
        kind = kind with { MaxRelativeError = Tolerance(options.MaxRelativeError, element) };
        AxisWindow[] windows = Windows(kind, signal, kernel, kernelName, convolved, options);
        foreach (int axis in Enumerable.Range(0, signal.Length).Except(convolved)
            .Where(axis => signal[axis] != kernel[axis] && signal[axis] > 1 && kernel[axis] > 1))
        {
            throw new ArgumentException(
                Invariant($"The shapes are {Shapes.Spell(signal)} and {Shapes.Spell(kernel)}, but on batch axis {axis} their lengths should be equal, ")
                    + "or one should be 1.",
                kernelName);
        }

        ConvolutionOptions rest = options with { Axes = null, MaxRelativeError = null };
        return new Request(kind, [signal, kernel], windows, OptionChecks.Constraints(rest, windows.Length), signalName);
    }

    /// <summary>The least is about 256 roundings, which the direct method keeps to.</summary>
    private static double? Tolerance(double? tolerance, Element element)
    {
        double least = element.IsSingle ? 2e-5 : 3e-14;
        return tolerance is null || (tolerance >= least && tolerance < 1) ? tolerance : throw OptionChecks.Refusal(
            Invariant($"MaxRelativeError is {tolerance}, but in {(element.IsSingle ? "single" : "double")} precision it should be from {least:0e0} up to 1."));
    }

    /// <summary>The windows of the axes that are convolved.</summary>
    public static AxisWindow[] Windows(RequestKind kind, int[] signal, int[] kernel, string kernelName, int[] convolved, ConvolutionOptions options)
    {
        if (kernel.Length != signal.Length)
        {
            throw new ArgumentException(
                $"The kernel has the shape {Shapes.Spell(kernel)}, but it should have as many axes as the signal, {Shapes.Spell(signal)}.", kernelName);
        }

        ModeChecks.Check(options, convolved.Length);
        if (options.Mode == ConvolutionMode.Valid && convolved.Any(axis => signal[axis] > kernel[axis]) && convolved.Any(axis => signal[axis] < kernel[axis]))
        {
            throw new ArgumentException(
                "In mode Valid one array should be at least as long as the other on every axis, "
                    + $"but the shapes are {Shapes.Spell(signal)} and {Shapes.Spell(kernel)}.",
                kernelName);
        }

        return [.. convolved.Select((axis, place) => ModeChecks.Padded(
            options,
            place,
            AxisWindow.Linear(axis, [signal[axis], kernel[axis]], ModeChecks.Output(options, signal[axis], kernel[axis], place), kind.Boundary)))];
    }

    /// <summary>The axes to convolve, in the order that the options' lists follow.</summary>
    public static int[] Convolved(IReadOnlyList<int>? axes, int[] shape, string name)
    {
        if (axes is null)
        {
            return shape.Length <= Shapes.MostAxes ? [.. Enumerable.Range(0, shape.Length)] : throw new ArgumentException(
                Invariant($"The shape {Shapes.Spell(shape)} has {shape.Length} axes, but it should have 1 to {Shapes.MostAxes}, ")
                    + "unless Axes makes the others a batch.",
                name);
        }

        return axes.Count is < 1 or > Shapes.MostAxes || axes.Any(axis => axis < 0 || axis >= shape.Length) || axes.Distinct().Count() < axes.Count
            ? throw OptionChecks.Refusal(
                Invariant($"Axes is {axes}, but it should name 1 to {Shapes.MostAxes} different axes of the shape {Shapes.Spell(shape)}, counting from 0."))
            : [.. axes];
    }
}
