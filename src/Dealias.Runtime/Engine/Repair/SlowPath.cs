using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.Engine;

/// <summary>
/// What a call does about values that a transform cannot take. Those that are huge or faint are scaled by powers of two. For a NaN or an
/// infinity, which would spread to every output, it convolves with a zero, and then marks the outputs whose sums it enters.
/// </summary>
internal abstract unsafe class SlowPath
{
    public static SlowPath For(Runner runner) => runner.Request.Kind.Element.IsSingle ? new SlowPath<float>(runner) : new SlowPath<double>(runner);

    /// <summary>Whether the inputs have what no output would betray. That takes a look at one value of each item, unless it is about zero.</summary>
    public abstract bool IsNeeded(void** arrays, Direction direction);

    /// <summary>Computes the whole output anew, and returns the power of two that each input's first item was scaled by.</summary>
    public abstract int[] Run(void** arrays, Direction direction, in CallControl control);

    /// <inheritdoc cref="IsNeeded(void**, Direction)"/>
    public abstract bool IsNeeded(StridedArray* pair, Direction direction);

    /// <summary>Computes the whole output of a pair anew.</summary>
    public abstract void Run(StridedArray* pair, Direction direction, in CallControl control);
}

/// <inheritdoc/>
internal sealed unsafe class SlowPath<T> : SlowPath
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Runner _runner;
    private readonly Request _request;
    private readonly SafeRange<T> _range;
    private readonly BatchAxis[] _batch;

    /// <summary>For each direction, one item of each input and of the output.</summary>
    private readonly ArrayView[][] _views;

    /// <inheritdoc cref="_views"/>
    private readonly Region<T>[][] _regions;

    /// <summary>An item is faint if all its values are below this. A direct sum has no use for it, since it forms nothing but the terms.</summary>
    private readonly T _faint;

    /// <summary>A folded kernel has lost the signs of its taps, which decide what an infinity gives, and the direct sum would not notice.</summary>
    private readonly bool _scansSignal;

    /// <summary>For a single pair, two values settle the usual case. These are their offsets.</summary>
    private readonly ((long, long) Convolution, (long, long) Correlation) _middles;
    private readonly bool _isOnePair;

    public SlowPath(Runner runner)
    {
        (_runner, _request, Blueprint blueprint) = (runner, runner.Request, runner.Pipeline.Blueprint);
        (_range, _batch) = (SafeRange<T>.Of(_request, blueprint.Recipe), _request.Batch?.Axes ?? []);
        ArrayView[] views = _request.Views(blueprint.Problem, Direction.Convolution);
        _views = [views, _request.Kind.IsPair ? _request.Views(blueprint.Problem, Direction.Correlation) : []];
        _regions = Array.ConvertAll(_views, Regions);
        (_faint, _scansSignal) = blueprint.Recipe.Method == ConvolutionMethod.Direct ? (T.Zero, views[1].Folds) : (T.ScaleB(T.One, _range.Least), false);
        _isOnePair = _request is { Kind.IsPair: true, Batch: null } && !_scansSignal;
        _middles = _isOnePair ? ((_regions[0][0].Middle, _regions[0][1].Middle), (_regions[1][0].Middle, _regions[1][1].Middle)) : default;

        static Region<T>[] Regions(ArrayView[] views) => Array.ConvertAll(views, view => new Region<T>(view));
    }

    private int Inputs => _request.InputLengths.Length;

    public override bool IsNeeded(void** arrays, Direction direction)
    {
        (long signal, long kernel) = direction == Direction.Convolution ? _middles.Convolution : _middles.Correlation;
        return !(_isOnePair && T.Abs(((T*)arrays[0])[signal]) >= _faint && T.Abs(((T*)arrays[1])[kernel]) >= _faint) && Searches(arrays, direction);
    }

    public override int[] Run(void** arrays, Direction direction, in CallControl control)
    {
        // The inputs are read to the end, so an output that is one of them is written last.
        using NativeBuffer? detour = new Span<nint>(arrays, Inputs).Contains((nint)arrays[Inputs]) ? new(Size(Inputs) * sizeof(T)) : null;
        var result = (T*)(detour is null ? arrays[Inputs] : detour.Start);
        Region<T>[] regions = _regions[(int)direction];

        // Many factors are safe only when so small that their usual product underflows. They start at 1, and go down while it overflows.
        Scaling<T> scaling;
        for (int most = Math.Max(0, _range.Most); ; most -= SafeRange<T>.MostExponent / _request.Kind.Degree)
        {
            scaling = new Scaling<T>(_request, regions, (T**)arrays, _range with { Most = most });
            RunOnCopies((T**)arrays, result, scaling, direction, control);
            if (most <= _range.Most || regions[Inputs].IsFinite(result))
            {
                break;
            }
        }

        scaling.Undo(result);
        for (int input = 0; input < Inputs; input++)
        {
            if (SetsAside((T*)arrays[input], input))
            {
                Mark((T**)arrays, input, result, direction, control);
            }
        }

        Scalars.Copy(result, (T*)arrays[Inputs], detour is null ? 0 : Size(Inputs));
        return scaling.Exponents;
    }

    public override bool IsNeeded(StridedArray* pair, Direction direction)
    {
        // Whole samples are finite and not faint, and what a faint kernel makes of them rounds to zero.
        for (int input = 0; input < 2 && pair->Sample == SampleType.Scalar; input++)
        {
            if ((_faint > T.Zero || (_scansSignal && input == 0))
                && Finds(
                    (T*)pair[input].Start, new Region<T>(pair[input].Through(_views[(int)direction][input], _request.ViewAxes)), pair[input].Strides, input))
            {
                return true;
            }
        }

        return false;
    }

    public override void Run(StridedArray* pair, Direction direction, in CallControl control)
    {
        using NativeBuffer signal = new(Size(0) * sizeof(T)), kernel = new(Size(1) * sizeof(T)), output = new(Size(2) * sizeof(T));
        pair[0].Read((T*)signal.Start);
        pair[1].Read((T*)kernel.Start);
        void** arrays = stackalloc void*[] { signal.Start, kernel.Start, output.Start };
        if (_request.Kind.MaxRelativeError is null)
        {
            Run(arrays, direction, control);
        }
        else
        {
            _runner.Run(arrays, direction, control);
        }

        pair[2].Write((T*)output.Start);
    }

    private static double Sign(T value) => value > T.Zero ? 1 : value < T.Zero ? -1 : 0;

    /// <summary>The scalars of an input, or of the output.</summary>
    private long Size(int array) => (long)(array < Inputs ? _request.InputLengths[array] : _request.OutputLength) * _request.Kind.Element.Scalars;

    private long Offset(long item, int array) => _request.Batch?.Offset(item, array) ?? 0;

    private bool IsFinite(T* values, int input) => Samples<T>.FirstNonFinite(values, Size(input)) == Size(input);

    /// <summary>Whether an input has non-finite values to keep from spreading. Where a multiplier may run, all values meet anyway.</summary>
    private bool SetsAside(T* values, int input) => !_request.Kind.HasMultiplier && !IsFinite(values, input);

    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool Searches(void** arrays, Direction direction)
    {
        Region<T>[] regions = _regions[(int)direction];
        for (int input = 0; input < (_scansSignal ? 1 : _faint > T.Zero ? regions.Length - 1 : 0); input++)
        {
            if (Finds((T*)arrays[input], regions[input], null, input))
            {
                return true;
            }
        }

        return false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsFaint(T* item, in Region<T> region) =>
        T.Abs(item[region.Middle]) < _faint && region.Largest(item, _faint) is var largest && largest < _faint && largest > T.Zero;

    /// <summary>Whether some item of an input is faint; or where the signal is scanned, not finite.</summary>
    /// <param name="items">The first item.</param>
    /// <param name="region">What is read of each.</param>
    /// <param name="strides">The array's strides, or null if it is dense.</param>
    /// <param name="input">Which input it is.</param>
    /// <param name="axis">The first batch axis to search along.</param>
    private bool Finds(T* items, in Region<T> region, long* strides, int input, int axis = 0)
    {
        if (axis == _batch.Length)
        {
            return _scansSignal ? !region.IsFinite(items) : IsFaint(items, region);
        }

        long planned = _batch[axis].Stride(input), stride = strides == null ? planned : strides[_batch[axis].Axis];
        for (long left = planned == 0 ? 1 : _batch[axis].Length; left > 0; left--, items += stride)
        {
            if (axis + 1 == _batch.Length && !_scansSignal ? IsFaint(items, region) : Finds(items, region, strides, input, axis + 1))
            {
                return true;
            }
        }

        return false;
    }

    private void RunOnCopies(T** inputs, T* result, Scaling<T> scaling, Direction direction, in CallControl control)
    {
        using Rollback copies = new();
        T** arrays = stackalloc T*[Inputs + 1];
        for (int input = 0; input < Inputs; input++)
        {
            bool setsAside = SetsAside(arrays[input] = inputs[input], input);
            if (setsAside || scaling.Changes(input))
            {
                arrays[input] = (T*)copies.Add(new NativeBuffer(Size(input) * sizeof(T))).Start;
                Scalars.Copy(inputs[input], arrays[input], Size(input));
                SpoiledOutputs<T>.ClearNonFinite(arrays[input], setsAside ? Size(input) : 0);
                scaling.Apply(input, arrays[input]);
            }
        }

        arrays[Inputs] = result;
        _runner.RunUnguarded((void**)arrays, direction, control);
    }

    /// <summary>Adds to each output the sum of its terms in which one input's factor is not finite.</summary>
    private void Mark(T** arrays, int input, T* result, Direction direction, in CallControl control)
    {
        using NativeBuffer counts = NativeBuffer.Zeroed((long)_request.OutputLength * sizeof(long));
        SpoiledOutputs<T> spoiled = new(_request.Views(_request.Problem, direction), input, (long*)counts.Start);
        for (long item = 0, items = _request.Batch?.Items ?? 1; item < items; item++)
        {
            control.Cancellation.ThrowIfCancellationRequested();
            spoiled.AddCorners(arrays[input] + Offset(item, input), Offset(item, Inputs));
            spoiled.Integrate(Offset(item, Inputs));
        }

        using NativeBuffer? signs = _request.Kind.IsPair ? Signs(arrays, input, direction, control) : null;
        spoiled.Mark(result, Size(Inputs), signs is null ? null : (double*)signs.Start);
    }

    /// <summary>
    /// Convolves the signs of one input's infinities with those of the other's values, which in double precision is exact once rounded.
    /// Both parts of a complex product are sums of real terms, so that serves for each. It returns null if there is no infinity.
    /// </summary>
    private NativeBuffer? Signs(T** arrays, int input, Direction direction, in CallControl control)
    {
        using Rollback factors = new();
        void** signs = stackalloc void*[3];
        bool hasInfinity = false;
        foreach (int array in (ReadOnlySpan<int>)[input, 1 - input])
        {
            signs[array] = factors.Add(new NativeBuffer(Size(array) * sizeof(double))).Start;
            for (long index = 0, size = Size(array); index < size; index++)
            {
                ((double*)signs[array])[index] = array != input || T.IsInfinity(arrays[array][index]) ? Sign(arrays[array][index]) : 0;
                hasInfinity |= T.IsInfinity(arrays[array][index]);
            }

            if (!hasInfinity)
            {
                return null;
            }
        }

        using Rollback rollback = new();
        NativeBuffer sums = rollback.Add(new NativeBuffer(Size(2) * sizeof(double)));
        signs[2] = sums.Start;
        _runner.Counter.RunUnguarded(signs, direction, control);
        rollback.Commit();
        return sums;
    }
}
