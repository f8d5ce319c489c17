using Dealias.Model;
using Dealias.Planning;
using static System.FormattableString;

namespace Dealias.Requests;

/// <summary>Checks the shapes and options of a convolution of n arrays.</summary>
internal static class MultipleRequest
{
    private static readonly ConvolutionMode[] _modes =
        [ConvolutionMode.Full, ConvolutionMode.Same, ConvolutionMode.Valid, ConvolutionMode.Truncated];
    private static readonly ConvolutionMethod[] _complexMethods = [ConvolutionMethod.Hybrid, ConvolutionMethod.Explicit];

    // The RCM operator is paid for each further array, and the right-angle transform's product is plain.
    private static readonly ConvolutionMethod[] _realMethods =
    [
        ConvolutionMethod.RightAngle, ConvolutionMethod.HybridRcm, ConvolutionMethod.HybridCs, ConvolutionMethod.ExplicitRcm,
        ConvolutionMethod.Explicit,
    ];

    public static Request Of(Element element, int[][] shapes, ConvolutionOptions options)
    {
        MultiArrayOptions.CheckCount(shapes.Length, 2, nameof(shapes));
        foreach (int[] shape in shapes)
        {
            ArgumentNullException.ThrowIfNull(shape, nameof(shapes));
            MultiArrayOptions.CheckShape(shape, nameof(shapes));
            if (shape.Length != shapes[0].Length)
            {
                throw new ArgumentException(
                    $"The shape {Shapes.Spell(shape)} should have as many axes as the first, {Shapes.Spell(shapes[0])}.", nameof(shapes));
            }
        }

        MultiArrayOptions.Check(options, shapes[0].Length, "a convolution of several arrays", _modes, hasWindow: true);
        long[] full = [.. shapes[0].Select((_, axis) => shapes.Sum(shape => shape[axis] - 1L) + 1)];

        // The mode is that of one array, convolved with the full convolution of all the others.
        int[] signal = options.Mode != ConvolutionMode.Valid ? shapes[0]
            : Array.Find(shapes, shape => shape.Select((length, axis) => 2L * length > full[axis]).All(covers => covers))
            ?? throw new ArgumentException(
                "In mode Valid one array should be at least as long, on every axis, as the full convolution of the others, "
                    + $"but the shapes are {string.Join(", ", shapes.Select(shape => Shapes.Spell(shape)))}.",
                nameof(shapes));
        AxisWindow[] windows = [.. full.Select((length, axis) => ModeChecks.Padded(
            options, axis, AxisWindow.Linear(axis, [.. shapes.Select(shape => shape[axis])], Output(shapes, signal[axis], length, axis, options), default)))];
        Constraints constraints = MultiArrayOptions.Constraints(options, full.Length, element.Domain == Domain.Real ? _realMethods : _complexMethods);
        return new Request(
            new RequestKind(element) { Degree = shapes.Length }, [.. shapes.Select(shape => shape.ToArray())], windows, constraints, nameof(shapes));
    }

    private static Extent Output(int[][] shapes, int signal, long full, int axis, ConvolutionOptions options) =>
        full - signal < int.MaxValue ? ModeChecks.Output(options, signal, (int)(full - signal + 1), axis) : throw new ArgumentException(
            Invariant($"The kernels of the {shapes.Length} arrays span {full - signal + 1} elements, but may span at most {int.MaxValue}."),
            nameof(shapes));
}
