using Dealias.Model;
using static System.FormattableString;

namespace Dealias.Requests;

/// <summary>The shapes and options of a layer, checked.</summary>
internal sealed class LayerRequest
{
    public LayerRequest(Element element, int[] signalShape, int[] kernelShape, ConvolutionOptions options)
    {
        (Element, SignalShape, KernelShape) = (element, signalShape, kernelShape);
        SignalLength = Shapes.Count(signalShape, nameof(signalShape));
        KernelLength = Shapes.Count(kernelShape, nameof(kernelShape));
        if (signalShape.Length is < 2 or > Shapes.MostAxes + 1)
        {
            throw new ArgumentException(
                $"The shape is {Shapes.Spell(signalShape)}, but it should be the input channels, then 1 to {Shapes.MostAxes} lengths.",
                nameof(signalShape));
        }

        if (kernelShape.Length != signalShape.Length + 1 || kernelShape[1] != signalShape[0])
        {
            throw new ArgumentException(
                Invariant($"The shape is {Shapes.Spell(kernelShape)}, but for the signal {Shapes.Spell(signalShape)} it should be ")
                    + Invariant($"the output channels, then the {signalShape[0]} input channels, then {signalShape.Length - 1} lengths."),
                nameof(kernelShape));
        }

        OptionChecks.RefuseTolerance(options);
        Channel = PairRequest.Of(element, signalShape[1..], kernelShape[2..], Honoured(options));
        OutputShape = [kernelShape[0], .. Channel.OutputShape];
        OutputLength = Shapes.Count(OutputShape, nameof(kernelShape));
    }

    public Element Element { get; }

    /// <summary>The convolution of one input channel with one kernel.</summary>
    public Request Channel { get; }

    public int[] SignalShape { get; }

    public int[] KernelShape { get; }

    public int[] OutputShape { get; }

    public int SignalLength { get; }

    public int KernelLength { get; }

    public int OutputLength { get; }

    /// <summary>The options, with the method filled in. Any member that is not copied here is refused if it is set.</summary>
    private ConvolutionOptions Honoured(ConvolutionOptions options)
    {
        ConvolutionOptions honoured = new()
        {
            Mode = options.Mode,
            Window = options.Window,
            Boundary = options.Boundary,
            Method = options.Method,
            FftLengths = options.FftLengths,
            PaddedLengths = options.PaddedLengths,
            Recipe = options.Recipe,
            MaxThreads = options.MaxThreads,
        };
        if (honoured != options)
        {
            throw OptionChecks.Refusal(
                options.MaxWorkspaceBytes is not null ? "MaxWorkspaceBytes is set, but a layer holds whole spectra, so it should be null."
                : options.TuningTable is not null ? "TuningTable is set, but its recipes were not measured on layers, so it should be null."
                : "A layer takes only Mode, Window, Boundary, Method, FftLengths, PaddedLengths, Recipe and MaxThreads, "
                    + $"but the options are {options}.");
        }

        ConvolutionMethod method = Element.Domain == Domain.Real ? ConvolutionMethod.RightAngle : ConvolutionMethod.Hybrid;
        if (options.Method != ConvolutionMethod.Auto && options.Method != method)
        {
            throw OptionChecks.Refusal(
                $"Method is {options.Method}, but a layer sums spectra element by element, so it should be {method} or Auto.");
        }

        return options.Recipe is null || options.Recipe.Method == method
            ? honoured with { Method = method }
            : throw OptionChecks.Refusal(
                $"Recipe is '{options.Recipe}', but a layer sums spectra element by element, so its method should be {method}.");
    }
}
