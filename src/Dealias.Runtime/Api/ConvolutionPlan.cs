using System.Runtime.CompilerServices;
using Dealias.Arguments;
using Dealias.Engine;

namespace Dealias;

/// <summary>A convolution of arrays of fixed shapes, planned once and run many times.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/> or <see cref="System.Numerics.Complex"/>.</typeparam>
/// <remarks>
/// Arrays are dense and row-major. A plan is immutable, and many threads may call it at once. Each concurrent call takes a workspace from
/// the plan's pool, so a warm call allocates nothing.
/// </remarks>
public sealed unsafe class ConvolutionPlan<T> : IDisposable
    where T : unmanaged
{
    private readonly ConvolutionRequest _request;
    private readonly Pipeline _pipeline;
    private readonly Pinned<ArrayMap> _convolution;
    private readonly Pinned<ArrayMap> _correlation;
    private readonly long _outputScalars;
    private readonly long[] _paddedLengths;
    private readonly bool _exchangesInputs;

    /// <summary>
    /// A folded kernel has lost the signs of its taps, which decide what an infinity gives, and the direct sum would not notice.
    /// </summary>
    private readonly bool _scansSignal;

    private NonFiniteRepair<T>? _repair;
    private volatile bool _isDisposed;

    /// <summary>Plans a convolution. No trials are run, and the workspace is not allocated until the first call.</summary>
    /// <param name="signalShape">The signal's length on each axis.</param>
    /// <param name="kernelShape">The kernel's length on each axis.</param>
    /// <param name="options">What to compute and how, or null for the full result by the planner's choice.</param>
    /// <exception cref="ArgumentException">
    /// A shape is empty or too large, the ranks differ, over 3 axes are convolved, or the options cannot serve the shapes.
    /// </exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is another type.</exception>
    public ConvolutionPlan(ReadOnlySpan<int> signalShape, ReadOnlySpan<int> kernelShape, ConvolutionOptions? options = null)
        : this(new ConvolutionRequest(
            Element.Of<T>(), signalShape.ToArray(), nameof(signalShape), kernelShape.ToArray(), nameof(kernelShape), options ?? ConvolutionOptions.Default))
    {
    }

    internal ConvolutionPlan(ConvolutionRequest request)
        : this(request, Pipeline.Create(OptionChecks.Plan(request.Problem, request.PairConstraints)))
    {
    }

    internal ConvolutionPlan(ConvolutionRequest request, Pipeline pipeline)
        : this(request, pipeline, NonFiniteRepair<T>.PlanCounter)
    {
    }

    internal ConvolutionPlan(ConvolutionRequest request, Pipeline pipeline, Func<ConvolutionPlan<T>, object> makeCounter)
    {
        (_request, _pipeline, MakeCounter) = (request, pipeline, makeCounter);
        _exchangesInputs = pipeline.Blueprint.ExchangesInputs;
        (_convolution, _correlation) = (Map(correlates: false), Map(correlates: true));
        _scansSignal = pipeline.Blueprint.Recipe.Method == ConvolutionMethod.Direct && _convolution.Start[1].View.Folds;
        _paddedLengths = request.PaddedLengths(pipeline.Blueprint.Recipe);
        _outputScalars = (long)request.OutputLength * Element.Of<T>().Scalars;
    }

    /// <summary>The result's length on each axis.</summary>
    public ReadOnlySpan<int> OutputShape => _request.OutputShape;

    /// <summary>The number of elements in the result.</summary>
    public int OutputLength => _request.OutputLength;

    /// <summary>The bytes of buffers and tables that one call uses.</summary>
    /// <remarks>
    /// A call whose output is an input takes one more output's worth. One with non-finite input takes more, until it returns.
    /// </remarks>
    public long WorkspaceBytes => _pipeline.Blueprint.WorkspaceBytes;

    /// <summary>The method, the instruction set and the lengths that the plan uses.</summary>
    public Recipe Recipe => _pipeline.Blueprint.Recipe;

    /// <summary>
    /// For each axis that is convolved, the length of the transform, padded implicitly or not. It counts the caller's elements.
    /// </summary>
    /// <remarks>
    /// With <see cref="ConvolutionMethod.OverlapSave"/> that is the transform of a block. Where there is no transform, it is 1.
    /// </remarks>
    public ReadOnlySpan<long> PaddedLengths => _paddedLengths;

    internal ConvolutionRequest Request => _request;

    internal Pipeline Pipeline => _pipeline;

    /// <summary>Makes the same plan in double precision, with which <see cref="NonFiniteRepair{T}"/> counts.</summary>
    internal Func<ConvolutionPlan<T>, object> MakeCounter { get; }

    /// <summary>Computes output[n] = Σ kernel[k]·signal[n − k], for the n that the mode or window selects.</summary>
    /// <param name="signal">The signal. It is not written, unless it is the output.</param>
    /// <param name="kernel">The kernel. It is not written, unless it is the output.</param>
    /// <param name="output">The result. It may be the very same memory as an input, but must not overlap one in part.</param>
    /// <exception cref="ArgumentException">
    /// An array is null or has the wrong length or shape, or the output overlaps an input in part.
    /// </exception>
    /// <exception cref="ObjectDisposedException">The plan has been disposed.</exception>
    public void Convolve(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output) =>
        Run(signal, kernel, output, correlates: false, default);

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
    public void Convolve(T[,] signal, T[,] kernel, T[,] output) => Run(signal, kernel, output, correlates: false, default);

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
    public void Convolve(T[,,] signal, T[,,] kernel, T[,,] output) => Run(signal, kernel, output, correlates: false, default);

    /// <summary>
    /// Convolves, and can be cancelled and watched. A cancelled call leaves its inputs whole, and a separate output undefined.
    /// </summary>
    /// <param name="signal">The signal. It is not written, unless it is the output.</param>
    /// <param name="kernel">The kernel. It is not written, unless it is the output.</param>
    /// <param name="output">The result. It may be the very same memory as an input, but must not overlap one in part.</param>
    /// <param name="cancellationToken">Stops the call between two steps of its work.</param>
    /// <param name="progress">Gets the fraction done, on the calling thread. It never falls, and ends at 1.</param>
    /// <exception cref="ArgumentException">
    /// An array is null or has the wrong length or shape, or the output overlaps an input in part.
    /// </exception>
    /// <exception cref="ObjectDisposedException">The plan has been disposed.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public void Convolve(
        ReadOnlySpan<T> signal,
        ReadOnlySpan<T> kernel,
        Span<T> output,
        CancellationToken cancellationToken,
        IProgress<double>? progress = null) =>
        Run(signal, kernel, output, correlates: false, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Convolve(T[,] signal, T[,] kernel, T[,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, kernel, output, correlates: false, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Convolve(
        T[,,] signal, T[,,] kernel, T[,,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, kernel, output, correlates: false, new CallControl(cancellationToken, progress));

    /// <summary>Computes Σ signal[k + lag]·conj(kernel[k]): the convolution with the kernel reversed and conjugated.</summary>
    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
    public void Correlate(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output) =>
        Run(signal, kernel, output, correlates: true, default);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
    public void Correlate(T[,] signal, T[,] kernel, T[,] output) => Run(signal, kernel, output, correlates: true, default);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
    public void Correlate(T[,,] signal, T[,,] kernel, T[,,] output) => Run(signal, kernel, output, correlates: true, default);

    /// <summary>
    /// Correlates, and can be cancelled and watched. A cancelled call leaves its inputs whole, and a separate output undefined.
    /// </summary>
    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Correlate(
        ReadOnlySpan<T> signal,
        ReadOnlySpan<T> kernel,
        Span<T> output,
        CancellationToken cancellationToken,
        IProgress<double>? progress = null) =>
        Run(signal, kernel, output, correlates: true, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Correlate(T[,] signal, T[,] kernel, T[,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, kernel, output, correlates: true, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Correlate(
        T[,,] signal, T[,,] kernel, T[,,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, kernel, output, correlates: true, new CallControl(cancellationToken, progress));

    /// <summary>The lag of each output of a correlation along one axis: output i is Σ signal[k + lags[i]]·conj(kernel[k]).</summary>
    /// <param name="axis">The axis of the arrays.</param>
    /// <returns>A new array of consecutive lags.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The axis is not one that the plan convolves.</exception>
    public int[] Lags(int axis = 0) => _request.Lags(axis);

    /// <summary>Transforms a kernel once, for use with many signals.</summary>
    /// <param name="kernel">The kernel. It is copied, so it may change afterwards.</param>
    /// <returns>The prepared kernel. Its memory is not part of <see cref="WorkspaceBytes"/>.</returns>
    /// <exception cref="ArgumentException">The kernel is null or has the wrong length or shape.</exception>
    /// <exception cref="ObjectDisposedException">The plan has been disposed.</exception>
    public PreparedKernel<T> Prepare(ReadOnlySpan<T> kernel)
    {
        Shapes.CheckLength(kernel.Length, _request.KernelLength, _request.KernelShape, nameof(kernel));
        return new PreparedKernel<T>(this, kernel);
    }

    /// <inheritdoc cref="Prepare(ReadOnlySpan{T})"/>
    public PreparedKernel<T> Prepare(T[,] kernel) => Prepare(Shapes.Flatten<T>(kernel, _request.KernelShape, nameof(kernel)));

    /// <inheritdoc cref="Prepare(ReadOnlySpan{T})"/>
    public PreparedKernel<T> Prepare(T[,,] kernel) => Prepare(Shapes.Flatten<T>(kernel, _request.KernelShape, nameof(kernel)));

    /// <summary>
    /// Frees the workspaces. Calls that are running finish first, undisturbed. A plan that is not disposed is freed by the garbage
    /// collector.
    /// </summary>
    public void Dispose()
    {
        _isDisposed = true;
        _pipeline.Close();
    }

    /// <summary>A kernel's spectrum in the plan's own order, or null if the plan would gain nothing from it.</summary>
    internal NativeBuffer? Transform(ReadOnlySpan<T> kernel, bool correlates)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (_pipeline.Blueprint.SpectrumBytes == 0)
        {
            return null;
        }

        using Rollback rollback = new();
        NativeBuffer spectrum = rollback.Add(new NativeBuffer(_pipeline.Blueprint.SpectrumBytes));
        fixed (T* g = kernel)
        {
            TryRun(null, g, null, correlates, default, spectrum.Start, isGuarded: false);
        }

        rollback.Commit();
        return spectrum;
    }

    /// <summary>Checks the arrays and runs, with what <see cref="Transform"/> made of the kernel if there is that.</summary>
    internal void Run(
        ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output, bool correlates, in CallControl control, void* spectrum = null)
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        Shapes.CheckLength(signal.Length, _request.SignalLength, _request.SignalShape, nameof(signal));
        Shapes.CheckLength(kernel.Length, _request.KernelLength, _request.KernelShape, nameof(kernel));
        Shapes.CheckLength(output.Length, _request.OutputLength, _request.OutputShape, nameof(output));
        fixed (T* f = signal, g = kernel, h = output)
        {
            Shapes.CheckOverlap(f, signal.Length, nameof(signal), h, output.Length, nameof(output));
            Shapes.CheckOverlap(g, kernel.Length, nameof(kernel), h, output.Length, nameof(output));
            if ((_scansSignal && !NonFiniteRepair<T>.IsFinite(f, signal.Length))
                || !TryRun(f, spectrum == null ? g : null, h, correlates, control, spectrum, isGuarded: true))
            {
                Repair(f, g, h, correlates, control);
            }
        }
    }

    /// <summary>Runs on arrays that are known to fit, and to be finite.</summary>
    internal void RunUnguarded(void* signal, void* kernel, void* output, bool correlates, in CallControl control) =>
        TryRun(signal, kernel, output, correlates, control, null, isGuarded: false);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryRun(void* signal, void* kernel, void* output, bool correlates, in CallControl control, void* spectrum, bool isGuarded)
    {
        InlineArray3<nint> arrays = default;
        (arrays[0], arrays[1], arrays[2]) =
            ((nint)(_exchangesInputs ? kernel : signal), (nint)(_exchangesInputs ? signal : kernel), (nint)output);
        ArrayMap* maps = correlates ? _correlation.Start : _convolution.Start;
        bool isClean = _pipeline.TryRun((void**)&arrays, maps, _outputScalars, spectrum, control, isGuarded);
        GC.KeepAlive(this);
        return isClean;
    }

    private void Repair(T* signal, T* kernel, T* output, bool correlates, in CallControl control)
    {
        (_repair ??= NonFiniteRepair<T>.For(this)).Run(signal, kernel, output, correlates, control.Cancellation);
        control.Progress?.Report(1);
    }

    private Pinned<ArrayMap> Map(bool correlates)
    {
        ArrayView[] views = _request.Views(_pipeline.Blueprint.Problem, correlates);
        return _pipeline.Map(_exchangesInputs ? [views[1], views[0], views[2]] : views);
    }

    private void Run(Array signal, Array kernel, Array output, bool correlates, in CallControl control) => Run(
        Shapes.Flatten<T>(signal, _request.SignalShape, nameof(signal)),
        Shapes.Flatten<T>(kernel, _request.KernelShape, nameof(kernel)),
        Shapes.Flatten<T>(output, _request.OutputShape, nameof(output)),
        correlates,
        control);
}
