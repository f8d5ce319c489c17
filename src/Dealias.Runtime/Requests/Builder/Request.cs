using Dealias.Model;
using Dealias.Planning;
using static System.FormattableString;

namespace Dealias.Requests;

/// <summary>
/// The one place where shapes and windows become a <see cref="Model.Problem"/>, the planner's constraints and views of the arrays. Each
/// kind of plan checks its own arguments first, and the attribute's generator compiles this folder too.
/// </summary>
/// <example>
/// A signal of 3×1×100 with a kernel of 1×1×20 has the windows of axes 2 and 1. Axis 0 is a batch of 3, with the strides 100, 0 and 119.
/// Axis 1 would only waste lanes and symmetry, so the problem is <c>100 * 20 -> 119 M=119</c>, and ProblemAxes is [0, −1].
/// </example>
internal sealed class Request
{
    private readonly Constraints _choices;

    /// <summary>The windows of the problem's axes, outermost first.</summary>
    private readonly AxisWindow[] _transformed;

    /// <param name="kind">What is computed.</param>
    /// <param name="inputShapes">The shape of each input.</param>
    /// <param name="windows">The axes that are convolved, in the order of the options' lists. Any others are a batch.</param>
    /// <param name="choices">How to compute, with an FFT length for each window if there are any.</param>
    /// <param name="shapeName">The parameter to blame for a result that is too large.</param>
    public Request(RequestKind kind, int[][] inputShapes, AxisWindow[] windows, Constraints choices, string shapeName)
    {
        (Kind, InputShapes, Windows, _choices) = (kind, inputShapes, windows, choices);
        long[] output = Arrays.Tabulate(inputShapes[0].Length, axis => WindowOf(axis)?.Output.Length ?? inputShapes.Max(shape => shape[axis]));
        double count = kind.IsDistributed ? output.Max() : output.Aggregate(1.0, (product, length) => product * length);
        OutputShape = count <= int.MaxValue ? Array.ConvertAll(output, length => (int)length) : throw new ArgumentException(
            Invariant($"The result, of the shape ({string.Join(", ", output)}), has {count:F0} elements{(kind.IsDistributed ? " on one axis" : "")}, ")
                + Invariant($"but an {(kind.IsDistributed ? "axis" : "array")} can have at most {int.MaxValue}."),
            shapeName);
        (InputLengths, OutputLength) = (Array.ConvertAll(inputShapes, shape => (int)Stride(shape, -1)), (int)Stride(OutputShape, -1));

        AxisWindow last = windows[windows.Length - 1];
        _transformed = [.. windows.Where(IsTransformed).OrderBy(window => window.Axis).DefaultIfEmpty(last)];
        ProblemAxes = Array.ConvertAll(windows, window => Array.IndexOf(_transformed, window));
        Problem = ProblemOf((window, _) => window) with { CyclicAxes = kind.IsCyclic ? (1 << _transformed.Length) - 1 : 0 };
        Constraints =
            choices with { FftLengths = choices.FftLengths is { } m ? Array.ConvertAll(_transformed, window => m[Array.IndexOf(windows, window)]) : null };
        BatchAxis[] batch = [.. Enumerable.Range(0, output.Length).Where(axis => output[axis] > 1 && WindowOf(axis) is null).Select(axis =>
            new BatchAxis(output[axis], BatchStride(SignalShape, axis), BatchStride(KernelShape, axis), BatchStride(OutputShape, axis)) { Axis = axis })];
        Batch = batch.Length == 0 ? null : new Batch(batch, IsInterleaved: batch[batch.Length - 1].OutputStride == kind.Element.Scalars);

        bool IsTransformed(AxisWindow window) => Array.Exists(window.Inputs, input => input.Length > 1) || (!kind.IsPair && window.PaddedLength > 1)
            || kind.IsDistributed || (kind.Element.Domain == Domain.Hermitian && ReferenceEquals(window, last));
        long BatchStride(int[] shape, int axis) => shape[axis] == 1 ? 0 : Stride(shape, axis) * kind.Element.Scalars;
    }

    public RequestKind Kind { get; }

    public AxisWindow[] Windows { get; }

    public int[][] InputShapes { get; }

    public int[] InputLengths { get; }

    public int[] OutputShape { get; }

    public int OutputLength { get; }

    public int[] SignalShape => InputShapes[0];

    public int[] KernelShape => InputShapes[1];

    public int SignalLength => InputLengths[0];

    public int KernelLength => InputLengths[1];

    /// <summary>For each window, its axis of the problem, or −1.</summary>
    public int[] ProblemAxes { get; }

    /// <summary>The caller's axes that are a view's planes, rows and columns, or −1 for those that it lacks.</summary>
    public int[] ViewAxes => field ??= Box.InThreeAxes(Array.ConvertAll(_transformed, window => window.Axis), -1);

    /// <summary>The problem of one item of the batch. It is linear, even if the pair is circular.</summary>
    public Problem Problem { get; }

    /// <summary>The items, or null if there is just one.</summary>
    public Batch? Batch { get; }

    /// <summary>The constraints for a single transform of the problem.</summary>
    public Constraints Constraints { get; }

    /// <summary>Those for the plan itself. That of a pair runs the batch, and may use any method and form.</summary>
    public Constraints PlanConstraints => Kind.IsPair ? Constraints with { Pair = new ArrayPair(Batch, Kind.IsCircular ? CircularForms() : null) }
        : Constraints;

    /// <summary>The elements from one index of an axis to the next.</summary>
    public static long Stride(int[] shape, int axis) => axis + 1 >= shape.Length ? 1 : shape[axis + 1] * Stride(shape, axis + 1);

    /// <summary>The same result in double precision, with all the choices but the threads left to the planner.</summary>
    public Request InDoublePrecision() => Freed(Kind with { Element = Kind.Element with { IsSingle = false } }, ConvolutionMethod.Auto);

    /// <summary>The same result by the direct method.</summary>
    public Request Summed() => Freed(Kind, ConvolutionMethod.Direct);

    /// <summary>The inputs and then the outputs, as a form of the problem sees them.</summary>
    public ArrayView[] Views(Problem form, Direction direction)
    {
        bool correlates = direction == Direction.Correlation;
        ArrayView[] inputs = Arrays.Tabulate(InputShapes.Length, input => View(InputShapes[input], (window, axis) => window.Inputs[input] with
        {
            // Reversing the kernel puts lag 0 at index K − 1 of the full result, and a circular correlation starts there.
            Live = form.Inputs[input][axis],
            Shift = input > 0 || !Kind.IsCircular ? window.Inputs[input].Shift
                : (correlates ? (window.Inputs[1].Length - 1) % window.Output.Length : 0) - form.Output[axis].Start,
        }));
        if (Kind.IsPair)
        {
            inputs[0] = inputs[0] with { Boundary = Kind.Boundary };
            inputs[1] =
                (correlates ? inputs[1].Adjoint() : inputs[1]) with { Folds = ShortKernels.Volume(form.Inputs[1]) < ShortKernels.Volume(Problem.Inputs[1]) };
        }

        ArrayView output = View(OutputShape, (window, axis) => Kind.IsCircular
            ? window.Output with { Live = form.Output[axis], Shift = -form.Output[axis].Start }
            : window.Output);
        return Arrays.Tabulate(inputs.Length + Kind.OutputCount, array => array < inputs.Length ? inputs[array] : output);
    }

    /// <summary>What a recipe pads each window's axis to.</summary>
    public long[] PaddedLengths(Recipe recipe) => Array.ConvertAll(
        ProblemAxes, axis => axis < 0 || recipe.Axes.Length == 0 ? 1 : recipe.Axes[axis].Length * MethodRules.Packing(Problem, recipe.Transform.Method, axis));

    /// <summary>The first index of a pair's signal in the sum of the first output, on one axis. It may lie before the array.</summary>
    public long FirstReached(AxisWindow window, Direction direction) => Kind.IsCircular && direction == Direction.Correlation ? 0
        : window.Output.Live.Start + window.Inputs[0].Shift + window.Inputs[1].Shift - KernelShape[window.Axis] + 1;

    /// <summary>The lag of each output of a correlation, along one axis.</summary>
    public int[] Lags(int axis) => WindowOf(axis) is { } window
        ? [.. Enumerable.Range((int)FirstReached(window, Direction.Correlation), OutputShape[axis])]
        : throw new ArgumentOutOfRangeException(
            nameof(axis), axis, $"The axis should be one that is convolved: {string.Join(", ", Windows.Select(other => other.Axis))}.");

    private Request Freed(RequestKind kind, ConvolutionMethod method) => new(
        kind,
        InputShapes,
        Array.ConvertAll(Windows, window => window with { PaddedLength = window.LeastLength }),
        new Constraints(_choices.InstructionSets) { MaxThreads = _choices.MaxThreads, Method = method },
        "");

    private AxisWindow? WindowOf(int axis) => Array.Find(Windows, window => window.Axis == axis);

    /// <summary>See <see cref="ArrayPair"/>. Given padded lengths are those of the extension, with the kernel not folded.</summary>
    private Problem[] CircularForms()
    {
        int count = ShortKernels.Volume(ProblemOf((window, _) => window.Folded()).Inputs[1]) == 1 ? 1 : 1 << _transformed.Length;
        return _choices.FixesPadding ? [Problem] : [.. Enumerable.Range(0, count).Select(cyclic =>
            ProblemOf((window, axis) => (cyclic >> axis) % 2 == 1 ? window.Cyclic() : window.Folded()) with { CyclicAxes = cyclic })];
    }

    private Problem ProblemOf(Func<AxisWindow, int, AxisWindow> form)
    {
        AxisWindow[] axes = [.. _transformed.Select(form)];
        Extent[][] inputs = [.. InputShapes.Select((_, input) => Array.ConvertAll(axes, axis => axis.Inputs[input].Live))];
        return new(Kind.Element.Domain, Kind.Element.IsSingle, inputs, Array.ConvertAll(axes, axis => axis.Output.Live),
            Array.ConvertAll(axes, axis => axis.PaddedLength))
        {
            OutputCount = Kind.OutputCount,
            HasMultiplier = Kind.HasMultiplier,
        };
    }

    private ArrayView View(int[] shape, Func<AxisWindow, int, AxisView> view) => ArrayView.Of(
        Arrays.Tabulate(
            _transformed.Length, axis => view(_transformed[axis], axis) with { Stride = Stride(shape, _transformed[axis].Axis) * Kind.Element.Scalars }),
            Kind.Element.Scalars);
}
