using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.Mpi;

/// <summary>Checks the shapes and options of a distributed plan, and cuts its arrays into slabs.</summary>
internal sealed class DistributedRequest(Request whole)
{
    public Request Whole => whole;

    /// <summary>The inputs, then the outputs.</summary>
    public DistributedArray[] Arrays { get; } =
    [
        .. whole.InputShapes.Select((_, input) => new DistributedArray([.. whole.Windows.Select(window => window.Inputs[input])], whole.Kind.Element)),
        .. Enumerable.Repeat(new DistributedArray([.. whole.Windows.Select(window => window.Output)], whole.Kind.Element), whole.Kind.OutputCount),
    ];

    public Problem Problem => whole.Problem;

    public Constraints Constraints => whole.Constraints;

    public static DistributedRequest Pair(Element element, int[] signalShape, int[] kernelShape, ConvolutionOptions options)
    {
        CheckShape(signalShape, nameof(signalShape));
        CheckShape(kernelShape, nameof(kernelShape));
        ConvolutionMode[] modes = [ConvolutionMode.Full, ConvolutionMode.Same, ConvolutionMode.Valid, ConvolutionMode.Truncated];
        MultiArrayOptions.Check(options, signalShape.Length, "a distributed convolution", modes, hasWindow: true);
        RequestKind kind = new(element) { IsDistributed = true };
        AxisWindow[] windows = PairRequest.Windows(kind, signalShape, kernelShape, nameof(kernelShape), [.. Enumerable.Range(0, signalShape.Length)], options);
        ConvolutionMethod method = element.Domain == Domain.Real ? ConvolutionMethod.RightAngle : ConvolutionMethod.Hybrid;
        return new(new Request(
            kind, [signalShape, kernelShape], windows, MultiArrayOptions.Constraints(OnRanks(options), windows.Length, [method]), nameof(signalShape)));
    }

    public static DistributedRequest Hermitian(int[] shape, int inputCount, int outputCount, int degree, ConvolutionOptions options)
    {
        CheckShape(shape, nameof(shape));
        return new(new MultiplierRequest(shape, inputCount, outputCount, degree, OnRanks(options)) { IsDistributed = true }.Hermitian());
    }

    /// <summary>All that must be the same on every rank.</summary>
    public override string ToString() =>
        $"{Problem} of {string.Join<DistributedArray>(" and ", Arrays.Distinct())}, of degree {whole.Kind.Degree}"
        + (Constraints.FftLengths is null ? "" : $" with FftLengths [{string.Join(", ", Constraints.FftLengths)}]")
        + (Constraints.Recipe is null ? "" : $" by {Constraints.Recipe}");

    /// <summary>Ranks usually fill the cores already, and MPI_THREAD_SINGLE allows no second thread.</summary>
    private static ConvolutionOptions OnRanks(ConvolutionOptions options) =>
        options with { MaxThreads = options.MaxThreads is > 1 && MpiLibrary.Current.Level == ThreadLevel.Single ? 1 : options.MaxThreads ?? 1 };

    private static void CheckShape(int[] shape, string name)
    {
        if (shape.Length is not (2 or 3) || shape.Min() < 1)
        {
            throw new ArgumentException(
                $"The shape is {Shapes.Spell(shape)}, but it should have 2 or 3 axes, each of length at least 1.", name);
        }
    }
}
