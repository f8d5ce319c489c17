using Dealias.Engine;
using Dealias.Planning;
using static System.FormattableString;

namespace Dealias.Arguments;

/// <summary>How one axis of an array falls on the problem's indices.</summary>
/// <param name="Length">The array's length.</param>
/// <param name="Live">The problem's indices that matter.</param>
/// <param name="Shift">The array's index for the problem's index 0.</param>
internal readonly record struct Placement(long Length, Extent Live, long Shift);

/// <summary>One of the caller's axes: how each input and every output falls on it, and M.</summary>
internal sealed record AxisRequest(Placement[] Inputs, Placement Output, long PaddedLength)
{
    public bool IsTrivial => PaddedLength == 1 && Inputs.All(input => input.Length == 1);
}

/// <summary>What a plan of several arrays computes, apart from its shapes.</summary>
/// <param name="Element">The type of the elements.</param>
/// <param name="OutputCount">B.</param>
/// <param name="Degree">The number of factors that it pads for.</param>
/// <param name="Methods">The methods that can serve it. The first is the default.</param>
internal sealed record MultiArrayKind(Element Element, int OutputCount, int Degree, ConvolutionMethod[] Methods)
{
    public bool HasMultiplier { get; init; }

    /// <summary>Whether the padded lengths are exact.</summary>
    public bool IsCyclic { get; init; }
}

/// <summary>The shapes and options of a plan of several arrays, put as a problem and views of the arrays.</summary>
internal sealed class MultiArrayRequest
{
    private readonly AxisRequest[] _axes;
    private readonly int _elementScalars;

    /// <summary>The axes that are transformed. One that has length 1 throughout would only waste lanes and symmetry.</summary>
    private readonly int[] _transformed;

    /// <param name="kind">What is computed.</param>
    /// <param name="axes">The caller's axes.</param>
    /// <param name="options">The options, of which the mode, the window and the padded lengths have been read.</param>
    /// <param name="shapeName">The parameter that gave the shapes.</param>
    public MultiArrayRequest(MultiArrayKind kind, AxisRequest[] axes, ConvolutionOptions options, string shapeName)
    {
        (_axes, _elementScalars, Degree) = (axes, kind.Element.Scalars, kind.Degree);
        InputShapes = [.. axes[0].Inputs.Select((_, input) => Shape(axis => axis.Inputs[input], shapeName))];
        InputLengths = [.. InputShapes.Select(shape => Shapes.Count(shape, shapeName))];
        OutputShape = Shape(axis => axis.Output, shapeName);
        OutputLength = Shapes.Count(OutputShape, shapeName);

        int[] longer = [.. Enumerable.Range(0, axes.Length).Where(axis => !axes[axis].IsTrivial)];
        _transformed = longer.Length == 0 || kind.Element.Domain == Domain.Hermitian ? [.. longer.Union([axes.Length - 1])] : longer;
        ProblemAxes = [.. Enumerable.Range(0, axes.Length).Select(axis => Array.IndexOf(_transformed, axis))];
        Problem = new Problem(
            kind.Element.Domain,
            kind.Element.IsSingle,
            [.. InputShapes.Select((_, input) => OnAxes(axis => axis.Inputs[input].Live))],
            OnAxes(axis => axis.Output.Live),
            OnAxes(axis => axis.PaddedLength))
        {
            OutputCount = kind.OutputCount,
            HasMultiplier = kind.HasMultiplier,
            IsCyclic = kind.IsCyclic,
        };
        Constraints =
            OptionChecks.Constraints(options, axes.Length, _transformed) with { Method = MultiArrayOptions.Method(options, kind.Methods) };
    }

    public int[][] InputShapes { get; }

    public int[] InputLengths { get; }

    public int[] OutputShape { get; }

    public int OutputLength { get; }

    public int Degree { get; }

    /// <summary>For each of the caller's axes, that of the problem, or −1.</summary>
    public int[] ProblemAxes { get; }

    public Problem Problem { get; }

    public Constraints Constraints { get; }

    /// <summary>The inputs and the outputs, as the problem sees them.</summary>
    public ArrayView[] Views() =>
    [
        .. InputShapes.Select((_, input) => View(axis => axis.Inputs[input])),
        .. Enumerable.Repeat(View(axis => axis.Output), Problem.OutputCount),
    ];

    /// <summary>What a recipe pads each of the caller's axes to.</summary>
    public long[] PaddedLengths(Recipe recipe) =>
        Array.ConvertAll(ProblemAxes, axis => axis < 0 ? 1 : recipe.Axes[axis].Length * MethodRules.Packing(Problem, recipe.Method, axis));

    private int[] Shape(Func<AxisRequest, Placement> placement, string name) => Array.ConvertAll(_axes, axis =>
        placement(axis).Length <= int.MaxValue ? (int)placement(axis).Length : throw new ArgumentException(
            Invariant(
                $"The result has {placement(axis).Length} elements on one axis, but an array can have at most {int.MaxValue}."), name));

    private TValue[] OnAxes<TValue>(Func<AxisRequest, TValue> value) => Array.ConvertAll(_transformed, axis => value(_axes[axis]));

    private ArrayView View(Func<AxisRequest, Placement> placement)
    {
        Placement[] placements = OnAxes(placement);
        var views = new AxisView[placements.Length];
        long stride = _elementScalars;
        for (int axis = views.Length - 1; axis >= 0; axis--)
        {
            views[axis] = new AxisView(placements[axis].Length, stride, placements[axis].Live, placements[axis].Shift);
            stride *= placements[axis].Length;
        }

        return ArrayView.Of(views, _elementScalars);
    }
}
