using System.Runtime.CompilerServices;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias.Engine;

/// <summary>Runs a request on a pipeline, and falls to the slow path where the values need it. The arrays must be pinned, and known to fit.</summary>
internal sealed unsafe class Runner
{
    private readonly Pinned<ArrayMap> _convolution;
    private readonly Pinned<ArrayMap> _correlation;
    private readonly Func<Runner, Runner> _makeCounter;
    private readonly ErrorGuard? _errorGuard;
    private readonly long _outputScalars;
    private readonly bool _exchangesInputs;
    private volatile bool _isDisposed;

    /// <summary>A runner that plans its counter when it needs one.</summary>
    public Runner(Request request, Pipeline pipeline)
        : this(request, pipeline, static runner => Of(runner.Request.InDoublePrecision()).Closed()) => _errorGuard = ErrorGuard.For(this);

    public Runner(Request request, Pipeline pipeline, Func<Runner, Runner> makeCounter)
    {
        (Request, Pipeline, _makeCounter, _exchangesInputs) = (request, pipeline, makeCounter, pipeline.Blueprint.ExchangesInputs);
        (_convolution, _correlation) = (Maps(Direction.Convolution), request.Kind.IsPair ? Maps(Direction.Correlation) : default);
        _outputScalars = (long)request.OutputLength * request.Kind.Element.Scalars;
        SlowPath = SlowPath.For(this);
    }

    public Request Request { get; }

    public Pipeline Pipeline { get; }

    public SlowPath SlowPath { get; }

    /// <summary>The same convolution in double precision, with which the slow path adds up the signs of infinities.</summary>
    public Runner Counter => field ??= _makeCounter(this);

    /// <exception cref="ArgumentException">The request's options cannot be met.</exception>
    public static Runner Of(Request request) => new(request, Pipeline.Create(OptionChecks.Plan(request.Problem, request.PlanConstraints)));

    public void ThrowIfDisposed(object owner) => ObjectDisposedException.ThrowIf(_isDisposed, owner);

    public void Dispose() => Closed()._isDisposed = true;

    /// <summary>Returns this, which works on but keeps no workspace between calls.</summary>
    public Runner Closed()
    {
        Pipeline.Close();
        return this;
    }

    /// <summary>Computes the product of the inputs, whatever their values.</summary>
    /// <param name="arrays">The inputs, then the output.</param>
    /// <param name="direction">How the kernel is taken.</param>
    /// <param name="control">How the call is watched.</param>
    /// <param name="spectrum">What <see cref="Transform"/> made of the kernel, or null.</param>
    /// <returns>What the slow path returns, if it ran.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[]? Run(void** arrays, Direction direction, in CallControl control, void* spectrum = null)
    {
        if (_errorGuard is null)
        {
            return RunWithoutErrorGuard(arrays, direction, control, spectrum);
        }

        _errorGuard.Run(arrays, direction, control, spectrum);
        return null;
    }

    /// <summary>The same with a transform's usual error, whatever the request's tolerance.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int[]? RunWithoutErrorGuard(void** arrays, Direction direction, in CallControl control, void* spectrum)
    {
        InlineArray3<nint> room = default;
        bool isDone = !SlowPath.IsNeeded(arrays, direction)
            && Pipeline.TryRun(Ordered(arrays, spectrum, (void**)&room), MapsOf(direction), _outputScalars, spectrum, control);
        int[]? exponents = isDone ? null : SlowPath.Run(arrays, direction, control with { Progress = null });
        GC.KeepAlive(this);
        control.Progress?.Report(1);
        return exponents;
    }

    /// <summary>The same for a pair whose arrays have strides. The slow path, and the guard of a relative error, work on dense copies of them.</summary>
    public void Run(StridedArray* arrays, Direction direction, in CallControl control, void* spectrum = null)
    {
        StridedArray* ordered = stackalloc StridedArray[] { arrays[_exchangesInputs ? 1 : 0], arrays[_exchangesInputs ? 0 : 1], arrays[2] };
        ordered[1].Start = spectrum == null ? ordered[1].Start : null;
        if (_errorGuard is not null || SlowPath.IsNeeded(arrays, direction)
            || !Pipeline.TryRun(ordered, MapsOf(direction), Request.ViewAxes, spectrum, control))
        {
            SlowPath.Run(arrays, direction, control with { Progress = null });
        }

        GC.KeepAlive(this);
        control.Progress?.Report(1);
    }

    /// <summary>Computes with no slow path: for a caller's multiplier, or on values that are known to be harmless.</summary>
    public void RunUnguarded(void** arrays, Direction direction, in CallControl control, void* spectrum = null)
    {
        InlineArray3<nint> room = default;
        Pipeline.Run(Ordered(arrays, null, (void**)&room), MapsOf(direction), _outputScalars, spectrum, control);
        GC.KeepAlive(this);
        control.Progress?.Report(1);
    }

    /// <summary>A kernel's spectrum in the plan's own order, or null if the plan would gain nothing from it.</summary>
    public NativeBuffer? Transform(void* kernel, Direction direction)
    {
        if (Pipeline.Blueprint.SpectrumBytes == 0)
        {
            return null;
        }

        using Rollback rollback = new();
        NativeBuffer spectrum = rollback.Add(new NativeBuffer(Pipeline.Blueprint.SpectrumBytes));
        void** arrays = stackalloc void*[] { null, kernel, null };
        RunUnguarded(arrays, direction, default, spectrum.Start);
        rollback.Commit();
        return spectrum;
    }

    /// <summary>The maps of dense arrays, as the layout takes them.</summary>
    public ArrayMap* MapsOf(Direction direction) => direction == Direction.Correlation ? _correlation.Start : _convolution.Start;

    /// <summary>The arrays as the layout takes them. A pair may be exchanged, or have its kernel's spectrum in place of the kernel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void** Ordered(void** arrays, void* spectrum, void** room)
    {
        if (!_exchangesInputs && spectrum == null)
        {
            return arrays;
        }

        room[0] = arrays[_exchangesInputs ? 1 : 0];
        room[1] = _exchangesInputs ? arrays[0] : null;
        room[2] = arrays[2];
        return room;
    }

    private Pinned<ArrayMap> Maps(Direction direction)
    {
        ArrayView[] views = Request.Views(Pipeline.Blueprint.Problem, direction);
        return ArrayMap.Of(_exchangesInputs ? [views[1], views[0], views[2]] : views, Pipeline.Blueprint.Layout.Storage);
    }
}
