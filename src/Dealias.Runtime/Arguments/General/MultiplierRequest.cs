using Dealias.Planning;

namespace Dealias.Arguments;

/// <summary>Checks the shapes and options of the plans that take a multiplier, and pads them for its degree.</summary>
internal sealed record MultiplierRequest(int[] Shape, int InputCount, int OutputCount, int Degree, ConvolutionOptions Options)
{
    /// <summary>The modes of the output are those of the inputs, as in Same. Full is what an unset mode reads as.</summary>
    private static readonly ConvolutionMode[] _centeredModes = [ConvolutionMode.Full, ConvolutionMode.Same];

    /// <summary>Arrays that start at index 0.</summary>
    public MultiArrayRequest General(Element element)
    {
        MultiArrayOptions.CheckShape(Shape, "shape");
        Check("a general convolution", [ConvolutionMode.Full, ConvolutionMode.Truncated, ConvolutionMode.Circular]);
        ConvolutionMethod[] methods = element.Domain == Domain.Real
            ? [ConvolutionMethod.HybridCs, ConvolutionMethod.RightAngle, ConvolutionMethod.Explicit]
            : [ConvolutionMethod.Hybrid, ConvolutionMethod.Explicit];
        return Request(Describe(element, methods, (_, length, exact) =>
        {
            long full = (Degree * (length - 1L)) + 1;
            long output = Options.Mode == ConvolutionMode.Full ? Math.Min(full, exact ?? full) : length;
            return Axis(Whole(length), exact ?? full) with { Output = Whole(output) };
        }));

        static Placement Whole(long length) => new(length, new Extent(0, length), 0);
    }

    /// <summary>Complex arrays whose mode 0 is at index ⌊L/2⌋.</summary>
    public MultiArrayRequest Centered()
    {
        MultiArrayOptions.CheckShape(Shape, "shape");
        Check("a centered convolution", _centeredModes);
        return Request(Describe(new Element(Domain.Complex, IsSingle: false), [ConvolutionMethod.Hybrid], (_, length, exact) =>
        {
            Extent modes = new Extent(0, length).Shifted(-(length / 2));
            return Axis(new Placement(length, modes, length / 2), exact ?? AliasFree(modes));
        }));
    }

    /// <summary>Centered arrays without their Nyquist modes, of whose last axis only the modes from 0 up are stored.</summary>
    public MultiArrayRequest Hermitian()
    {
        MultiArrayOptions.CheckShape(Shape, "shape");
        return Request(DescribeHermitian());
    }

    /// <summary>The same for a shape that the caller has checked, since one that is spread over ranks may be larger than any array.</summary>
    public (MultiArrayKind Kind, AxisRequest[] Axes) DescribeHermitian()
    {
        Check("a Hermitian convolution", _centeredModes);
        return Describe(new Element(Domain.Hermitian, IsSingle: false), [ConvolutionMethod.Hybrid], (axis, length, exact) =>
        {
            Extent modes = new(-((length - 1) / 2), (length + 1L) / 2);
            Placement placement = axis < Shape.Length - 1
                ? new(length, modes, length / 2)
                : new((length / 2) + 1, modes with { Start = 0 }, 0);
            return Axis(placement, exact ?? Math.Max(length, AliasFree(modes)));
        });
    }

    /// <summary>
    /// The least M at which neither the lowest nor the highest mode of a product wraps around into the modes that are kept.
    /// </summary>
    private long AliasFree(Extent modes) => Math.Max((Degree * (modes.End - 1)) - modes.Start, modes.End - 1 - (Degree * modes.Start)) + 1;

    private AxisRequest Axis(Placement placement, long padded) => new([.. Enumerable.Repeat(placement, InputCount)], placement, padded);

    private void Check(string plan, ConvolutionMode[] modes)
    {
        MultiArrayOptions.CheckCount(InputCount, 1, "inputCount");
        MultiArrayOptions.CheckCount(OutputCount, 1, "outputCount");
        MultiArrayOptions.CheckCount(Degree, 1, "degree");
        MultiArrayOptions.Check(Options, Shape.Length, plan, modes);
    }

    private MultiArrayRequest Request((MultiArrayKind Kind, AxisRequest[] Axes) parts) => new(parts.Kind, parts.Axes, Options, "shape");

    private (MultiArrayKind Kind, AxisRequest[] Axes) Describe(Element element, ConvolutionMethod[] methods, Func<int, int, long?, AxisRequest> axisRequest)
    {
        bool isCyclic = Options.PaddedLengths is not null || Options.Mode == ConvolutionMode.Circular;
        AxisRequest[] axes =
            [.. Shape.Select((length, axis) => axisRequest(axis, length, MultiArrayOptions.ExactLength(Options, axis, length)))];
        MultiArrayKind kind = new(element, OutputCount, Degree, methods) { HasMultiplier = true, IsCyclic = isCyclic };
        return (kind, axes);
    }
}
