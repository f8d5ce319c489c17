using Dealias.Engine;
using Dealias.Planning;
using static System.FormattableString;

namespace Dealias.Arguments;

/// <summary>The shapes and options of a convolution of two arrays, checked, and put as a problem and views of the arrays.</summary>
internal sealed class ConvolutionRequest
{
    private readonly Element _element;
    private readonly ConvolutionOptions _options;
    private readonly AxisWindow[] _windows;

    /// <summary>The axes that are transformed. One on which every array has length 1 would only waste lanes and symmetry.</summary>
    private readonly int[] _axes;

    public ConvolutionRequest(Element element, int[] signalShape, string signalName, int[] kernelShape, string kernelName, ConvolutionOptions options)
    {
        (_element, _options, SignalShape, KernelShape) = (element, options, signalShape, kernelShape);
        SignalLength = Shapes.Count(signalShape, signalName);
        KernelLength = Shapes.Count(kernelShape, kernelName);
        int rank = signalShape.Length;
        if (rank > Shapes.MostAxes)
        {
            throw new ArgumentException(Invariant($"The shape {Shapes.Spell(signalShape)} has {rank} axes, but it should have 1 to {Shapes.MostAxes}."), signalName);
        }

        if (kernelShape.Length != rank)
        {
            throw new ArgumentException($"The kernel has the shape {Shapes.Spell(kernelShape)}, but it should have as many axes as the signal, {Shapes.Spell(signalShape)}.", kernelName);
        }

        CheckMode(kernelName);
        _windows = new AxisWindow[rank];
        OutputShape = new int[rank];
        List<int> axes = [];
        double count = 1;
        for (int axis = 0; axis < rank; axis++)
        {
            _windows[axis] = AxisWindow.For(signalShape[axis], kernelShape[axis], OutputOn(axis), Boundary != ConvolutionBoundary.Zero);
            count *= _windows[axis].Output.Length;
            OutputShape[axis] = (int)_windows[axis].Output.Length;
            if (signalShape[axis] > 1 || kernelShape[axis] > 1 || (axis == rank - 1 && axes.Count == 0))
            {
                axes.Add(axis);
            }
        }

        OutputLength = count <= int.MaxValue ? (int)count : throw new ArgumentException(
            Invariant($"The result for the shapes {Shapes.Spell(signalShape)} and {Shapes.Spell(kernelShape)} has {count:F0} elements, but an array can have at most {int.MaxValue}."), signalName);
        _axes = [.. axes];
        Constraints = OptionChecks.Constraints(options, rank, _axes);
        Problem = new Problem(
            element.Domain,
            element.IsSingle,
            [OnAxes(window => new Extent(0, window.Signal.Length)), OnAxes(window => new Extent(0, window.Kernel.Length))],
            OnAxes(window => window.ShiftedOutput),
            PaddedLengths());
    }

    public int[] SignalShape { get; }

    public int[] KernelShape { get; }

    public int[] OutputShape { get; }

    public int SignalLength { get; }

    public int KernelLength { get; }

    public int OutputLength { get; }

    public Problem Problem { get; }

    public Constraints Constraints { get; }

    /// <summary>A circular convolution is a linear one of a periodic signal.</summary>
    private ConvolutionBoundary Boundary => _options.Mode == ConvolutionMode.Circular ? ConvolutionBoundary.Periodic : _options.Boundary;

    /// <summary>The signal, the kernel and the output, as the problem sees them.</summary>
    public ArrayView[] Views(bool correlates)
    {
        // Reversing the kernel puts lag 0 at index K − 1 of the full result, and a circular correlation starts there.
        bool advances = correlates && _options.Mode == ConvolutionMode.Circular;
        ArrayView signal = View(SignalShape, Problem.Inputs[0], axis => _windows[axis].Signal.Start + (advances ? KernelShape[axis] - 1 : 0));
        ArrayView kernel = View(KernelShape, Problem.Inputs[1], axis => _windows[axis].Kernel.Start);
        ArrayView output = View(OutputShape, Problem.Output, axis => -_windows[axis].ShiftedOutput.Start);
        return [signal with { Boundary = Boundary }, correlates ? kernel.Adjoint() : kernel, output];
    }

    /// <summary>What a recipe pads each of the caller's axes to.</summary>
    public long[] PaddedLengths(Recipe recipe)
    {
        long[] lengths = Array.ConvertAll(SignalShape, _ => 1L);
        for (int index = 0; index < _axes.Length; index++)
        {
            lengths[_axes[index]] = recipe.Axes[index].Length * MethodRules.Packing(recipe.Method, index, _axes.Length);
        }

        return lengths;
    }

    private ArrayView View(int[] shape, Extent[] live, Func<int, long> shift)
    {
        var views = new AxisView[_axes.Length];
        long stride = _element.Scalars;
        for (int index = _axes.Length - 1; index >= 0; index--)
        {
            views[index] = new AxisView(shape[_axes[index]], stride, live[index], shift(_axes[index]));
            stride *= shape[_axes[index]];
        }

        return ArrayView.Of(views, _element.Scalars);
    }

    private Extent[] OnAxes(Func<AxisWindow, Extent> extent) => Array.ConvertAll(_axes, axis => extent(_windows[axis]));

    private void CheckMode(string kernelName)
    {
        OptionChecks.Defined(_options.Mode, nameof(_options.Mode));
        OptionChecks.Defined(_options.Boundary, nameof(_options.Boundary));
        OptionChecks.PerAxis(_options.Window, SignalShape.Length, nameof(_options.Window));
        if (_options.Window is not null && _options.Mode != ConvolutionMode.Full)
        {
            throw OptionChecks.Refusal($"Mode is {_options.Mode}, but a Window is a part of the full result, so it should be Full.");
        }

        if (_options is { Mode: ConvolutionMode.Circular, Boundary: not ConvolutionBoundary.Zero })
        {
            throw OptionChecks.Refusal($"Boundary is {_options.Boundary}, but a Circular convolution has no boundary, so it should be left at Zero.");
        }

        if (_options.Mode == ConvolutionMode.Valid && IsLongerSomewhere(SignalShape, KernelShape) && IsLongerSomewhere(KernelShape, SignalShape))
        {
            throw new ArgumentException(
                $"In mode Valid one array should be at least as long as the other on every axis, but the shapes are {Shapes.Spell(SignalShape)} and {Shapes.Spell(KernelShape)}.",
                kernelName);
        }

        static bool IsLongerSomewhere(int[] shape, int[] other) => shape.Where((length, axis) => length > other[axis]).Any();
    }

    private Extent OutputOn(int axis)
    {
        Extent whole = AxisWindow.OutputOf(_options.Mode, SignalShape[axis], KernelShape[axis]);
        if (_options.Window?[axis] is not { } range)
        {
            return whole;
        }

        Extent part = new(Offset(range.Start), Offset(range.End));
        return part.Length > 0 && whole.Contains(part)
            ? part
            : throw OptionChecks.Refusal(Invariant($"Window[{axis}] is {range}, but it should be a range within 0..{whole.End} that is not empty."));

        long Offset(Index index) => index.IsFromEnd ? whole.End - index.Value : index.Value;
    }

    private long[] PaddedLengths()
    {
        OptionChecks.PerAxis(_options.PaddedLengths, _windows.Length, nameof(_options.PaddedLengths));
        for (int axis = 0; axis < _windows.Length; axis++)
        {
            if (_options.PaddedLengths?[axis] < _windows[axis].PaddedLength)
            {
                throw OptionChecks.Refusal(Invariant(
                    $"PaddedLengths[{axis}] is {_options.PaddedLengths[axis]}, but it should be at least {_windows[axis].PaddedLength} to be free of aliases."));
            }
        }

        return Array.ConvertAll(_axes, axis => _options.PaddedLengths?[axis] ?? _windows[axis].PaddedLength);
    }
}
