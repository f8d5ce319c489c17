using Dealias.Model;
using Dealias.Planning;

namespace Dealias.Requests;

/// <summary>A transform's shape and options, checked.</summary>
internal sealed record FourierRequest(Element Element, int[] Shape, int[] Axes, FourierScaling Scaling, Constraints Constraints)
{
    public int[] SpectrumShape { get; } =
        [.. Shape.Select((length, axis) => Element.Domain == Domain.Real && axis == Axes[^1] ? (length / 2) + 1 : length)];

    public static FourierRequest Of(Element element, int[] shape, FourierOptions options)
    {
        Shapes.Count(shape, nameof(shape));
        OptionChecks.Defined(options.Scaling, nameof(options.Scaling));
        int[] axes = PairRequest.Convolved(options.Axes, shape, nameof(shape));
        return new(element, shape, axes, options.Scaling, OptionChecks.Constraints(new ConvolutionOptions { MaxThreads = options.MaxThreads }, axes.Length));
    }
}
