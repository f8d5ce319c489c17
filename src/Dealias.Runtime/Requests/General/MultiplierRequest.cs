using Dealias.Model;

namespace Dealias.Requests;

/// <summary>Checks the shapes and options of the plans that take a multiplier, and pads them for its degree.</summary>
internal sealed record MultiplierRequest(int[] Shape, int InputCount, int OutputCount, int Degree, ConvolutionOptions Options)
{
    /// <summary>The modes of the output are those of the inputs, as in Same. Full is what an unset mode reads as.</summary>
    private static readonly ConvolutionMode[] _centeredModes = [ConvolutionMode.Full, ConvolutionMode.Same];

    /// <summary>Whether the arrays are spread over ranks. The caller then checks the shape, which may be larger than any array's.</summary>
    public bool IsDistributed { get; init; }

    /// <summary>Arrays that start at index 0.</summary>
    public Request General(Element element)
    {
        Check("a general convolution", [ConvolutionMode.Full, ConvolutionMode.Truncated, ConvolutionMode.Circular]);
        ConvolutionMethod[] methods = element.Domain == Domain.Real
            ? [ConvolutionMethod.HybridCs, ConvolutionMethod.RightAngle, ConvolutionMethod.Explicit]
            : [ConvolutionMethod.Hybrid, ConvolutionMethod.Explicit];
        return Request(element, methods, (axis, length, exact) =>
        {
            long full = (Degree * (length - 1L)) + 1;
            long output = Options.Mode == ConvolutionMode.Full ? Math.Min(full, exact ?? full)
                : Options.Mode == ConvolutionMode.Circular ? exact!.Value
                : length;
            return Window(axis, AxisView.Whole(length), exact ?? full) with { Output = AxisView.Whole(output) };
        });
    }

    /// <summary>Complex arrays whose mode 0 is at index ⌊L/2⌋.</summary>
    public Request Centered(bool isSingle = false)
    {
        Check("a centered convolution", _centeredModes);
        return Request(new Element(Domain.Complex, isSingle), [ConvolutionMethod.Hybrid], (axis, length, exact) =>
        {
            Extent modes = new Extent(0, length).Shifted(-(length / 2));
            return Window(axis, new AxisView(length, 0, modes, length / 2), exact ?? AliasFree(modes));
        });
    }

    /// <summary>Centered arrays without their Nyquist modes, of whose last axis only the modes from 0 up are stored.</summary>
    public Request Hermitian(bool isSingle = false)
    {
        Check("a Hermitian convolution", _centeredModes);
        return Request(new Element(Domain.Hermitian, isSingle), [ConvolutionMethod.Hybrid], (axis, length, exact) =>
        {
            Extent modes = new(-((length - 1) / 2), (length + 1L) / 2);
            AxisView view = axis < Shape.Length - 1 ? new(length, 0, modes, length / 2) : new((length / 2) + 1, 0, modes with { Start = 0 }, 0);
            return Window(axis, view, exact ?? Math.Max(length, AliasFree(modes)));
        });
    }

    /// <summary>
    /// The least M at which neither the lowest nor the highest mode of a product wraps around into the modes that are kept.
    /// </summary>
    private long AliasFree(Extent modes) => Math.Max((Degree * (modes.End - 1)) - modes.Start, modes.End - 1 - (Degree * modes.Start)) + 1;

    private AxisWindow Window(int axis, AxisView view, long padded) => new(axis, [.. Enumerable.Repeat(view, InputCount)], view, padded);

    private void Check(string plan, ConvolutionMode[] modes)
    {
        if (!IsDistributed)
        {
            MultiArrayOptions.CheckShape(Shape, "shape");
        }

        MultiArrayOptions.CheckCount(InputCount, 1, "inputCount");
        MultiArrayOptions.CheckCount(OutputCount, 1, "outputCount");
        MultiArrayOptions.CheckCount(Degree, 1, "degree");
        MultiArrayOptions.Check(Options, Shape.Length, plan, modes);
    }

    private Request Request(Element element, ConvolutionMethod[] methods, Func<int, int, long?, AxisWindow> window)
    {
        AxisWindow[] windows = [.. Shape.Select((length, axis) => window(axis, length, MultiArrayOptions.ExactLength(Options, axis, length)))];
        bool isCyclic = Options.PaddedLengths is not null || Options.Mode == ConvolutionMode.Circular;
        RequestKind kind =
            new(element) { OutputCount = OutputCount, Degree = Degree, HasMultiplier = true, IsCyclic = isCyclic, IsDistributed = IsDistributed };
        int[] stored = Array.ConvertAll(windows, axis => (int)axis.Inputs[0].Length);
        return new(kind, [.. Enumerable.Repeat(stored, InputCount)], windows, MultiArrayOptions.Constraints(Options, Shape.Length, methods), "shape");
    }
}
