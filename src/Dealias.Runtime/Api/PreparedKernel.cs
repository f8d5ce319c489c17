using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias;

/// <summary>
/// A kernel that has been transformed once, for many signals. <see cref="ConvolutionPlan{T}.Prepare(ReadOnlySpan{T})"/> and
/// <see cref="ConvolutionPlan{T}.PrepareSeparable"/> make it.
/// </summary>
/// <typeparam name="T">The plan's element type.</typeparam>
/// <remarks>
/// Keep its plan undisposed. Unless it is separable, it gives the plan's bits and uses its workspaces. Many threads may call it at once, and a
/// warm call allocates nothing. A correlation needs another transform of the kernel, which the first one makes and keeps.
/// </remarks>
public sealed unsafe class PreparedKernel<T> : IDisposable
    where T : unmanaged
{
    private readonly ConvolutionPlan<T> _plan;
    private readonly Preparation<T> _preparation;
    private readonly UseCount _uses;

    internal PreparedKernel(ConvolutionPlan<T> plan, Preparation<T> preparation) =>
        (_plan, _preparation, _uses) = (plan, preparation, new UseCount(preparation));

    internal Request Request => _plan.Request;

    /// <summary>Computes output[n] = Σ kernel[k]·signal[n − k], for the n that the plan's mode or window selects.</summary>
    /// <param name="signal">The signal. It is not written, unless it is the output.</param>
    /// <param name="output">The result. It may be the very same memory as the signal, but must not overlap it in part.</param>
    /// <exception cref="ArgumentException">An array is null or has the wrong length or shape, or the two overlap in part.</exception>
    /// <exception cref="ObjectDisposedException">This or its plan has been disposed.</exception>
    public void Convolve(ReadOnlySpan<T> signal, Span<T> output) => Run(signal, output, Direction.Convolution, default);

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, Span{T})"/>
    public void Convolve(T[,] signal, T[,] output) => Run(signal, output, Direction.Convolution, default);

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, Span{T})"/>
    public void Convolve(T[,,] signal, T[,,] output) => Run(signal, output, Direction.Convolution, default);

    /// <summary>
    /// Convolves, and can be cancelled and watched. A cancelled call leaves the signal whole, and a separate output undefined.
    /// </summary>
    /// <param name="signal">The signal. It is not written, unless it is the output.</param>
    /// <param name="output">The result. It may be the very same memory as the signal, but must not overlap it in part.</param>
    /// <param name="cancellationToken">Stops the call between two steps of its work.</param>
    /// <param name="progress">Gets the fraction done, on the calling thread. It never falls, and ends at 1.</param>
    /// <exception cref="ArgumentException">An array is null or has the wrong length or shape, or the two overlap in part.</exception>
    /// <exception cref="ObjectDisposedException">This or its plan has been disposed.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public void Convolve(ReadOnlySpan<T> signal, Span<T> output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, output, Direction.Convolution, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Convolve(T[,] signal, T[,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, output, Direction.Convolution, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Convolve(T[,,] signal, T[,,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, output, Direction.Convolution, new CallControl(cancellationToken, progress));

    /// <summary>Computes Σ signal[k + lag]·conj(kernel[k]): the convolution with the kernel reversed and conjugated.</summary>
    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, Span{T})"/>
    public void Correlate(ReadOnlySpan<T> signal, Span<T> output) => Run(signal, output, Direction.Correlation, default);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, Span{T})"/>
    public void Correlate(T[,] signal, T[,] output) => Run(signal, output, Direction.Correlation, default);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, Span{T})"/>
    public void Correlate(T[,,] signal, T[,,] output) => Run(signal, output, Direction.Correlation, default);

    /// <summary>
    /// Correlates, and can be cancelled and watched. A cancelled call leaves the signal whole, and a separate output undefined.
    /// </summary>
    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Correlate(
        ReadOnlySpan<T> signal, Span<T> output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, output, Direction.Correlation, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Correlate(T[,] signal, T[,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, output, Direction.Correlation, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Correlate(T[,,] signal, T[,,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, output, Direction.Correlation, new CallControl(cancellationToken, progress));

    /// <summary>Frees the kernel's transforms. Calls that are running finish first, undisturbed. The plan is not disposed.</summary>
    public void Dispose() => _uses.Close();

    /// <summary>Runs on a signal and an output that have been checked. The kernel's place between them is free.</summary>
    internal void Run(StridedArray* pair, Direction direction, in CallControl control)
    {
        _uses.Enter(this);
        try
        {
            _plan.Runner.ThrowIfDisposed(_plan);
            _preparation.Run(pair, direction, control);
        }
        finally
        {
            _uses.Leave();
        }
    }

    private void Run(Array signal, Array output, Direction direction, in CallControl control) => Run(
        Shapes.Flatten<T>(signal, _plan.Request.SignalShape, nameof(signal)),
        Shapes.Flatten<T>(output, _plan.Request.OutputShape, nameof(output)),
        direction,
        control);

    internal void Run(ReadOnlySpan<T> signal, Span<T> output, Direction direction, in CallControl control)
    {
        _uses.Enter(this);
        try
        {
            _preparation.Run(signal, output, direction, control);
        }
        finally
        {
            _uses.Leave();
        }
    }
}
