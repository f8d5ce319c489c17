using Dealias.Engine;
using Dealias.Planning;
using static System.FormattableString;

namespace Dealias.Arguments;

/// <summary>The shapes and options of a convolution of two arrays, checked, and put as a problem and views of the arrays.</summary>
internal sealed class ConvolutionRequest
{
    private readonly Element _element;

    /// <summary>The axes that are convolved. A <em>place</em> is an index into this, and into each of the options' lists.</summary>
    private readonly int[] _convolved;

    private readonly AxisWindow[] _windows;

    /// <summary>The place of each axis of the problem. One on which every array has length 1 would only waste lanes and symmetry.</summary>
    private readonly int[] _places;

    public ConvolutionRequest(
        Element element, int[] signalShape, string signalName, int[] kernelShape, string kernelName, ConvolutionOptions options)
    {
        (_element, Options, SignalShape, KernelShape) = (element, options, signalShape, kernelShape);
        SignalLength = Shapes.Count(signalShape, signalName);
        KernelLength = Shapes.Count(kernelShape, kernelName);
        _convolved = BatchChecks.Convolved(options.Axes, signalShape, signalName);
        if (kernelShape.Length != signalShape.Length)
        {
            throw new ArgumentException(
                $"The kernel has the shape {Shapes.Spell(kernelShape)}, but it should have as many axes "
                    + $"as the signal, {Shapes.Spell(signalShape)}.", kernelName);
        }

        ModeChecks.Check(options, signalShape, kernelShape, _convolved, kernelName);
        _windows = new AxisWindow[_convolved.Length];
        OutputShape = new int[signalShape.Length];
        List<int> places = [];
        double count = 1;
        for (int axis = 0; axis < OutputShape.Length; axis++)
        {
            int place = Array.IndexOf(_convolved, axis);
            if (place >= 0)
            {
                Extent output = ModeChecks.Output(options, signalShape[axis], kernelShape[axis], place);
                _windows[place] = AxisWindow.For(signalShape[axis], kernelShape[axis], output, Boundary != ConvolutionBoundary.Zero);
                if (signalShape[axis] > 1 || kernelShape[axis] > 1)
                {
                    places.Add(place);
                }
            }

            long length = place < 0 ? BatchChecks.Broadcast(signalShape, kernelShape, axis, kernelName) : _windows[place].Output.Length;
            (OutputShape[axis], count) = ((int)length, count * length);
        }

        OutputLength = count <= int.MaxValue ? (int)count : throw new ArgumentException(
            Invariant($"The result for the shapes {Shapes.Spell(signalShape)} and {Shapes.Spell(kernelShape)} has {count:F0} elements, ")
                + Invariant($"but an array can have at most {int.MaxValue}."),
            signalName);
        _places = places.Count > 0 ? [.. places] : [_convolved.Length - 1];
        Constraints = OptionChecks.Constraints(options.Axes is null ? options : options with { Axes = null }, _convolved.Length, _places);
        Problem = Pair.Linear(ModeChecks.PaddedLengths(options, _windows));
    }

    public ConvolutionOptions Options { get; }

    public int[] SignalShape { get; }

    public int[] KernelShape { get; }

    public int[] OutputShape { get; }

    public int SignalLength { get; }

    public int KernelLength { get; }

    public int OutputLength { get; }

    /// <summary>The problem of one item of the batch. It is linear, even if the mode is circular.</summary>
    public Problem Problem { get; }

    /// <summary>The constraints for a single transform of the problem.</summary>
    public Constraints Constraints { get; }

    /// <summary>Those for the plan of two arrays, which runs the batch and may use any method.</summary>
    public Constraints PairConstraints => Constraints with
    {
        Pair = new ArrayPair(
            Options.Axes is null ? null : BatchChecks.Batch(SignalShape, KernelShape, OutputShape, _convolved, _element),
            !IsCircular ? null : Options.PaddedLengths is null ? Pair.CircularForms() : [Problem]),
    };

    private WindowedPair Pair => new(_element.Domain, _element.IsSingle, _windows, _places);

    private bool IsCircular => Options.Mode == ConvolutionMode.Circular;

    /// <summary>A circular convolution is a linear one of a periodic signal.</summary>
    private ConvolutionBoundary Boundary => IsCircular ? ConvolutionBoundary.Periodic : Options.Boundary;

    /// <summary>The signal, the kernel and the output, as the problem sees them.</summary>
    public ArrayView[] Views(bool correlates) => Views(Problem, correlates);

    /// <summary>The same for any form of the problem.</summary>
    public ArrayView[] Views(Problem form, bool correlates)
    {
        var axes = new AxisView[3 * form.Rank];
        bool folds = false;
        for (int index = 0; index < form.Rank; index++)
        {
            // Reversing the kernel puts lag 0 at index K − 1 of the full result, and a circular correlation starts there.
            (AxisWindow window, int axis) = (_windows[_places[index]], _convolved[_places[index]]);
            long advance = correlates ? (KernelShape[axis] - 1) % SignalShape[axis] : 0;
            axes[index] =
                View(SignalShape, axis, form.Inputs[0][index], IsCircular ? advance - form.Output[index].Start : window.Signal.Start);
            axes[form.Rank + index] = View(KernelShape, axis, form.Inputs[1][index], window.Kernel.Start);
            axes[(2 * form.Rank) + index] = View(OutputShape, axis, form.Output[index], -form.Output[index].Start);
            folds |= form.Inputs[1][index].Length < window.Kernel.Length;
        }

        ArrayView kernel = Of(1) with { Folds = folds };
        return [Of(0) with { Boundary = Boundary }, correlates ? kernel.Adjoint() : kernel, Of(2)];

        ArrayView Of(int array) => ArrayView.Of(axes.AsSpan(array * form.Rank, form.Rank), _element.Scalars);
    }

    /// <summary>What a recipe pads each of the convolved axes to.</summary>
    public long[] PaddedLengths(Recipe recipe)
    {
        long[] lengths = new long[_convolved.Length];
        Array.Fill(lengths, 1);
        for (int index = 0; index < recipe.Axes.Length; index++)
        {
            lengths[_places[index]] = recipe.Axes[index].Length * MethodRules.Packing(recipe.Transform.Method, index, _places.Length);
        }

        return lengths;
    }

    /// <summary>The lag of each output of a correlation, along one axis.</summary>
    public int[] Lags(int axis)
    {
        int place = Array.IndexOf(_convolved, axis);
        return place >= 0
            ? [.. Enumerable.Range(IsCircular ? 0 : (int)(_windows[place].Output.Start - KernelShape[axis] + 1), OutputShape[axis])]
            : throw new ArgumentOutOfRangeException(
                nameof(axis), axis, $"The axis should be one that is convolved: {string.Join(", ", _convolved)}.");
    }

    private AxisView View(int[] shape, int axis, Extent live, long shift) =>
        new(shape[axis], Shapes.Stride(shape, axis) * _element.Scalars, live, shift);
}
