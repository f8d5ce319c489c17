using Dealias.Costs;
using Dealias.Layouts;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.Separable;

/// <summary>One factor's convolution along its axis, for one strip: an ordinary request, whose signal is all that reaches the outputs.</summary>
/// <param name="Place">The factor's place among the whole request's windows.</param>
/// <param name="Request">The request.</param>
/// <param name="Blueprint">Its plan.</param>
internal sealed record FactorPass(int Place, Request Request, Blueprint Blueprint);

/// <summary>
/// How a separable kernel runs. The output is cut into <em>strips</em> on the first axis that is convolved. That axis's pass goes first, and
/// fills a buffer that stays in the cache. The other passes then need only that buffer, so nothing is computed twice.
/// </summary>
/// <example>
/// With 11×11 taps in mode Same, a strip of 1050×1680 floats has 32 rows. The first pass reads 42 rows of the signal, and the second writes 32 of
/// the output. The last strip has 26 rows, and passes of its own.
/// </example>
internal sealed class SeparableBlueprint
{
    /// <summary>A transformed strip is about this many times as long as its factor, so that most of the transform is kept.</summary>
    private const int TransformedLengths = 6;

    private readonly Request _whole;
    private readonly Constraints _constraints;

    /// <summary>The places of the windows, in the order of their axes.</summary>
    private readonly int[] _order;

    public SeparableBlueprint(Request whole)
    {
        (_whole, _constraints) = (whole, new Constraints(whole.Constraints.InstructionSets) { MaxThreads = whole.Constraints.MaxThreads });
        _order = [.. Enumerable.Range(0, whole.Windows.Length).OrderBy(place => whole.Windows[place].Axis)];
        Axis = whole.Windows[_order[0]].Axis;
        OuterAxes = _order.Length > 1 ? Axis : 0;
        var costs = CostModel.For(_constraints.InstructionSets[0]);
        (int length, int taps) = (whole.OutputShape[Axis], whole.KernelShape[Axis]);
        long rowBytes = Math.Max(Request.Stride(whole.SignalShape, Axis), Request.Stride(whole.OutputShape, Axis)) * whole.Kind.Element.Scalars
            * (whole.Kind.Element.IsSingle ? sizeof(float) : sizeof(double));
        int cached = (int)Math.Min(
            length, _order.Length == 1 ? length : Math.Max(1, costs.Machine.Caches.Second / 2 / rowBytes / DirectLayout.Depth) * DirectLayout.Depth);
        int transformed = (int)Integers.CeilingDivide(length, Math.Max(1, length / Math.Max(cached, (long)TransformedLengths * taps)));
        FactorPass[] summed = Passes(cached);
        FactorPass[] longer = taps > ShortKernels.SmallKernel && transformed > cached ? Passes(transformed) : summed;
        bool isLonger = longer[0].Blueprint.Recipe.Method != ConvolutionMethod.Direct
            && longer[0].Blueprint.Cost / transformed < summed[0].Blueprint.Cost / cached;
        (StripLength, FactorPass[] passes) = isLonger ? (transformed, longer) : (cached, summed);
        Kinds = length % StripLength == 0 ? [passes] : [passes, Passes(length % StripLength)];
        StripsInItem = Integers.CeilingDivide(length, StripLength);
        Strips = StripsInItem * (whole.OutputLength / Request.Stride(whole.OutputShape, OuterAxes - 1));

        double cost = passes.Sum(pass => pass.Blueprint.Cost);
        Threads = costs.Threads(Strips * cost, _constraints.MaxThreads);
        SharesEachStrip = new Composer(costs, Threads, Aim.Time).SharesEach(cost, Strips, isInterleaved: false);
        BufferScalars = Enumerable.Range(1, passes.Length - 1).Select(pass => new StripBuffer(whole, passes, pass).Scalars).DefaultIfEmpty().Max();
        Buffers = Math.Min(2, passes.Length - 1);
        long inner = Kinds.SelectMany(kind => kind).Max(
            pass => pass.Blueprint.Layout.SharedScalars + ((SharesEachStrip ? Threads : 1) * pass.Blueprint.Layout.WorkerScalars));
        StripScalars = (Buffers * BufferScalars) + Integers.RoundUp(inner, 16);
    }

    /// <summary>The axis that is cut.</summary>
    public int Axis { get; }

    /// <summary>The leading batch axes, on which a strip has just one index.</summary>
    public int OuterAxes { get; }

    public int StripLength { get; }

    public long StripsInItem { get; }

    public long Strips { get; }

    /// <summary>The passes of a whole strip, and then those of a shorter last one if there is that.</summary>
    public FactorPass[][] Kinds { get; }

    public int Threads { get; }

    /// <summary>Whether strips run one after another, each on all the threads.</summary>
    public bool SharesEachStrip { get; }

    /// <summary>The buffers that lie between passes.</summary>
    public int Buffers { get; }

    public long BufferScalars { get; }

    /// <summary>The scratch of a strip: those buffers, and then that of a pass.</summary>
    public long StripScalars { get; }

    private FactorPass[] Passes(int stripLength)
    {
        int[] shape = [.. _whole.SignalShape.Select((length, axis) => axis < OuterAxes ? 1 : length)];
        return Array.ConvertAll(_order, place =>
        {
            int axis = _whole.Windows[place].Axis;
            shape[axis] = axis == Axis ? stripLength : _whole.OutputShape[axis];

            // The direct sum takes its neighbours on another axis along, for its vectors or its combs. A transform takes them as a batch.
            int beside = _whole.Windows[place == _order[^1] ? _order[Math.Max(0, _order.Length - 2)] : _order[^1]].Axis;
            FactorPass summed = Pass(place, shape, [.. new SortedSet<int> { axis, beside }], ConvolutionMethod.Direct);
            return _whole.KernelShape[axis] > ShortKernels.SmallKernel && Pass(place, shape, [axis], ConvolutionMethod.Auto) is var other
                && other.Blueprint.Cost < summed.Blueprint.Cost ? other : summed;
        });
    }

    private FactorPass Pass(int place, int[] output, int[] axes, ConvolutionMethod method)
    {
        int along = _whole.Windows[place].Axis;
        int[] kernel = [.. output.Select((_, axis) => axis == along ? _whole.KernelShape[axis] : 1)];
        int[] signal = [.. output.Zip(kernel, (outputs, taps) => checked(outputs + taps - 1))];
        AxisWindow[] windows = Array.ConvertAll(axes, axis => AxisWindow.Linear(
            axis, [signal[axis], kernel[axis]], AxisWindow.OutputOf(ConvolutionMode.Valid, signal[axis], kernel[axis]), ConvolutionBoundary.Zero));
        Request request =
            new(new RequestKind(_whole.Kind.Element) { IsPair = true }, [signal, kernel], windows, _constraints with { Method = method }, "factors");
        return new FactorPass(place, request, OptionChecks.Plan(request.Problem, request.PlanConstraints));
    }
}
