using Dealias.Arguments;
using Dealias.Engine;

namespace Dealias;

/// <summary>A kernel that has been transformed once, for many signals. <see cref="ConvolutionPlan{T}.Prepare(ReadOnlySpan{T})"/> makes it.</summary>
/// <typeparam name="T">The plan's element type.</typeparam>
/// <remarks>
/// It gives the same bits as its plan, whose workspaces it uses, so keep the plan undisposed. Many threads may call it at once, and a warm
/// call allocates nothing. A correlation needs another transform of the kernel, which the first one makes and keeps.
/// </remarks>
public sealed unsafe class PreparedKernel<T> : IDisposable
    where T : unmanaged
{
    private const int Disposed = 1;
    private const int OneCall = 2;

    private readonly ConvolutionPlan<T> _plan;
    private readonly T[] _kernel;
    private readonly NativeBuffer? _convolution;
    private NativeBuffer? _correlation;

    /// <summary><see cref="OneCall"/> for each running call, plus <see cref="Disposed"/>. Whoever leaves just that frees the spectra.</summary>
    private int _state;

    internal PreparedKernel(ConvolutionPlan<T> plan, ReadOnlySpan<T> kernel)
    {
        (_plan, _kernel) = (plan, kernel.ToArray());
        _convolution = plan.Transform(_kernel, correlates: false);
    }

    /// <summary>Computes output[n] = Σ kernel[k]·signal[n − k], for the n that the plan's mode or window selects.</summary>
    /// <param name="signal">The signal. It is not written, unless it is the output.</param>
    /// <param name="output">The result. It may be the very same memory as the signal, but must not overlap it in part.</param>
    /// <exception cref="ArgumentException">An array is null or has the wrong length or shape, or the two overlap in part.</exception>
    /// <exception cref="ObjectDisposedException">This or its plan has been disposed.</exception>
    public void Convolve(ReadOnlySpan<T> signal, Span<T> output) => Run(signal, output, correlates: false, default);

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, Span{T})"/>
    public void Convolve(T[,] signal, T[,] output) => Run(signal, output, correlates: false, default);

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, Span{T})"/>
    public void Convolve(T[,,] signal, T[,,] output) => Run(signal, output, correlates: false, default);

    /// <summary>Convolves, and can be cancelled and watched. A cancelled call leaves the signal whole, and a separate output undefined.</summary>
    /// <param name="signal">The signal. It is not written, unless it is the output.</param>
    /// <param name="output">The result. It may be the very same memory as the signal, but must not overlap it in part.</param>
    /// <param name="cancellationToken">Stops the call between two steps of its work.</param>
    /// <param name="progress">Gets the fraction done, on the calling thread. It never falls, and ends at 1.</param>
    /// <exception cref="ArgumentException">An array is null or has the wrong length or shape, or the two overlap in part.</exception>
    /// <exception cref="ObjectDisposedException">This or its plan has been disposed.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public void Convolve(ReadOnlySpan<T> signal, Span<T> output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, output, correlates: false, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Convolve(T[,] signal, T[,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, output, correlates: false, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Convolve(T[,,] signal, T[,,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, output, correlates: false, new CallControl(cancellationToken, progress));

    /// <summary>Computes Σ signal[k + lag]·conj(kernel[k]): the convolution with the kernel reversed and conjugated.</summary>
    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, Span{T})"/>
    public void Correlate(ReadOnlySpan<T> signal, Span<T> output) => Run(signal, output, correlates: true, default);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, Span{T})"/>
    public void Correlate(T[,] signal, T[,] output) => Run(signal, output, correlates: true, default);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, Span{T})"/>
    public void Correlate(T[,,] signal, T[,,] output) => Run(signal, output, correlates: true, default);

    /// <summary>Correlates, and can be cancelled and watched. A cancelled call leaves the signal whole, and a separate output undefined.</summary>
    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Correlate(ReadOnlySpan<T> signal, Span<T> output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, output, correlates: true, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Correlate(T[,] signal, T[,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, output, correlates: true, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Correlate(T[,,] signal, T[,,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, output, correlates: true, new CallControl(cancellationToken, progress));

    /// <summary>Frees the kernel's transforms. Calls that are running finish first, undisturbed. The plan is not disposed.</summary>
    public void Dispose()
    {
        if (Interlocked.Or(ref _state, Disposed) == 0)
        {
            Free();
        }
    }

    private void Run(Array signal, Array output, bool correlates, in CallControl control) => Run(
        Shapes.Flatten<T>(signal, _plan.Request.SignalShape, nameof(signal)),
        Shapes.Flatten<T>(output, _plan.Request.OutputShape, nameof(output)),
        correlates,
        control);

    private void Run(ReadOnlySpan<T> signal, Span<T> output, bool correlates, in CallControl control)
    {
        int state = Interlocked.Add(ref _state, OneCall);
        try
        {
            ObjectDisposedException.ThrowIf((state & Disposed) != 0, this);
            void* spectrum = _convolution is null ? null : (correlates ? Correlation() : _convolution).Start;
            _plan.Run(signal, _kernel, output, correlates, control, spectrum);
        }
        finally
        {
            if (Interlocked.Add(ref _state, -OneCall) == Disposed)
            {
                Free();
            }
        }
    }

    private NativeBuffer Correlation()
    {
        if (Volatile.Read(ref _correlation) is null)
        {
            lock (_kernel)
            {
                Volatile.Write(ref _correlation, _correlation ?? _plan.Transform(_kernel, correlates: true));
            }
        }

        return _correlation!;
    }

    private void Free()
    {
        _convolution?.Dispose();
        _correlation?.Dispose();
    }
}
