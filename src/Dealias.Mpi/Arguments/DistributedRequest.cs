using Dealias.Arguments;
using Dealias.Planning;

namespace Dealias.Mpi;

/// <summary>
/// The shapes and options of a distributed plan, checked and put as a problem. A whole array may be larger than any array can be.
/// </summary>
internal sealed class DistributedRequest
{
    private readonly ConvolutionOptions _options;
    private readonly int _degree;

    private DistributedRequest(MultiArrayKind kind, AxisRequest[] axes, ConvolutionOptions options)
    {
        (_options, _degree) = (options, kind.Degree);
        DistributedArray[] inputs = [.. axes[0].Inputs.Select((_, input) => ArrayOf(axis => axis.Inputs[input]))];
        DistributedArray output = ArrayOf(axis => axis.Output);
        Arrays = [.. inputs, .. Enumerable.Repeat(output, kind.OutputCount)];
        long[] padded = Array.ConvertAll(axes, axis => axis.PaddedLength);
        Problem =
            new Problem(kind.Element.Domain, kind.Element.IsSingle, Array.ConvertAll(inputs, input => input.Live), output.Live, padded)
            {
                OutputCount = kind.OutputCount,
                HasMultiplier = kind.HasMultiplier,
                IsCyclic = kind.IsCyclic,
            };

        // Ranks usually fill the cores already.
        options = options with { MaxThreads = options.MaxThreads ?? 1 };
        Constraints = OptionChecks.Constraints(options, axes.Length, [.. Enumerable.Range(0, axes.Length)]) with
        {
            Method = MultiArrayOptions.Method(options, kind.Methods),
        };

        DistributedArray ArrayOf(Func<AxisRequest, Placement> placement) => new([.. axes.Select(placement)], kind.Element);
    }

    /// <summary>The inputs, then the outputs.</summary>
    public DistributedArray[] Arrays { get; }

    public Problem Problem { get; }

    public Constraints Constraints { get; }

    public static DistributedRequest Pair(Element element, int[] signalShape, int[] kernelShape, ConvolutionOptions options)
    {
        CheckShape(signalShape, nameof(signalShape));
        CheckShape(kernelShape, nameof(kernelShape));
        if (kernelShape.Length != signalShape.Length)
        {
            throw new ArgumentException(
                $"The shapes are {Shapes.Spell(signalShape)} and {Shapes.Spell(kernelShape)}, but they should have as many axes.",
                nameof(kernelShape));
        }

        int[] all = [.. Enumerable.Range(0, signalShape.Length)];
        ConvolutionMode[] modes = [ConvolutionMode.Full, ConvolutionMode.Same, ConvolutionMode.Valid, ConvolutionMode.Truncated];
        MultiArrayOptions.Check(options, all.Length, "a distributed convolution", modes, hasWindow: true);
        ModeChecks.Check(options, signalShape, kernelShape, all, nameof(kernelShape));
        AxisWindow[] windows = Array.ConvertAll(all, axis => AxisWindow.For(
            signalShape[axis], kernelShape[axis], ModeChecks.Output(options, signalShape[axis], kernelShape[axis], axis), extended: false));
        long[] padded = ModeChecks.PaddedLengths(options, windows);
        AxisRequest[] axes = Array.ConvertAll(all, axis => new AxisRequest(
            [Input(signalShape[axis], windows[axis].Signal), Input(kernelShape[axis], windows[axis].Kernel)],
            new Placement(windows[axis].Output.Length, windows[axis].ShiftedOutput, -windows[axis].ShiftedOutput.Start),
            padded[axis]));
        ConvolutionMethod method = element.Domain == Domain.Real ? ConvolutionMethod.RightAngle : ConvolutionMethod.Hybrid;
        return new DistributedRequest(new MultiArrayKind(element, 1, 2, [method]), axes, options);

        static Placement Input(int length, Extent used) => new(length, new Extent(0, used.Length), used.Start);
    }

    public static DistributedRequest Hermitian(int[] shape, int inputCount, int outputCount, int degree, ConvolutionOptions options)
    {
        CheckShape(shape, nameof(shape));
        (MultiArrayKind kind, AxisRequest[] axes) = new MultiplierRequest(shape, inputCount, outputCount, degree, options).DescribeHermitian();
        return new DistributedRequest(kind, axes, options);
    }

    /// <summary>All that must be the same on every rank.</summary>
    public override string ToString() =>
        $"{Problem} of {string.Join<DistributedArray>(" and ", Arrays.Distinct())}, of degree {_degree}"
        + (_options.FftLengths is null ? "" : $" with FftLengths {_options.FftLengths}")
        + (_options.Recipe is null ? "" : $" by {_options.Recipe}");

    private static void CheckShape(int[] shape, string name)
    {
        if (shape.Length is not (2 or 3) || shape.Min() < 1)
        {
            throw new ArgumentException(
                $"The shape is {Shapes.Spell(shape)}, but it should have 2 or 3 axes, each of length at least 1.", name);
        }
    }
}
