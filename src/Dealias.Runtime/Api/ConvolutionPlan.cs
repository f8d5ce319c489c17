using System.Runtime.CompilerServices;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias;

/// <summary>A convolution of arrays of fixed shapes, planned once and run many times.</summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/>, <see cref="System.Numerics.Complex"/> or <see cref="ComplexSingle"/>.</typeparam>
/// <remarks>
/// Arrays are dense and row-major, or <see cref="TensorSpanConvolution">have strides</see>.
/// A plan is immutable, and many threads may call it at once. Each concurrent call takes a workspace from
/// the plan's pool, so a warm call allocates nothing.
/// </remarks>
public sealed unsafe class ConvolutionPlan<T> : IDisposable
    where T : unmanaged
{
    private readonly Request _request;
    private readonly long[] _paddedLengths;

    /// <summary>Plans a convolution. No trials are run, and the workspace is not allocated until the first call.</summary>
    /// <param name="signalShape">The signal's length on each axis.</param>
    /// <param name="kernelShape">The kernel's length on each axis.</param>
    /// <param name="options">What to compute and how, or null for the full result by the planner's choice.</param>
    /// <exception cref="ArgumentException">
    /// A shape is empty or too large, the ranks differ, over 3 axes are convolved, or the options cannot serve the shapes.
    /// </exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is another type.</exception>
    public ConvolutionPlan(ReadOnlySpan<int> signalShape, ReadOnlySpan<int> kernelShape, ConvolutionOptions? options = null)
        : this(Runner.Of(PairRequest.Of(Element.Of<T>(), [.. signalShape], [.. kernelShape], options ?? ConvolutionOptions.Default)))
    {
    }

    internal ConvolutionPlan(Runner runner) =>
        (Runner, _request, _paddedLengths) = (runner, runner.Request, runner.Request.PaddedLengths(runner.Pipeline.Blueprint.Recipe));

    /// <summary>The result's length on each axis.</summary>
    public ReadOnlySpan<int> OutputShape => _request.OutputShape;

    /// <summary>The number of elements in the result.</summary>
    public int OutputLength => _request.OutputLength;

    /// <summary>The bytes of buffers and tables that one call uses.</summary>
    /// <remarks>
    /// A call whose output is an input takes one more output's worth. One with non-finite input takes more, until it returns.
    /// </remarks>
    public long WorkspaceBytes => Pipeline.Blueprint.WorkspaceBytes;

    /// <summary>The method, the instruction set and the lengths that the plan uses.</summary>
    public Recipe Recipe => Pipeline.Blueprint.Recipe;

    /// <summary>
    /// For each axis that is convolved, the length of the transform, padded implicitly or not. It counts the caller's elements.
    /// </summary>
    /// <remarks>
    /// With <see cref="ConvolutionMethod.OverlapSave"/> that is the transform of a section. Where there is no transform, it is 1.
    /// </remarks>
    public ReadOnlySpan<long> PaddedLengths => _paddedLengths;

    internal Request Request => _request;

    internal Pipeline Pipeline => Runner.Pipeline;

    internal Runner Runner { get; }

    /// <summary>Computes output[n] = Σ kernel[k]·signal[n − k], for the n that the mode or window selects.</summary>
    /// <param name="signal">The signal. It is not written, unless it is the output.</param>
    /// <param name="kernel">The kernel. It is not written, unless it is the output.</param>
    /// <param name="output">The result. It may be the very same memory as an input, but must not overlap one in part.</param>
    /// <exception cref="ArgumentException">
    /// An array is null or has the wrong length or shape, or the output overlaps an input in part.
    /// </exception>
    /// <exception cref="ObjectDisposedException">The plan has been disposed.</exception>
    public void Convolve(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output) =>
        Run(signal, kernel, output, Direction.Convolution, default);

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
    public void Convolve(T[,] signal, T[,] kernel, T[,] output) => Run(signal, kernel, output, Direction.Convolution, default);

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
    public void Convolve(T[,,] signal, T[,,] kernel, T[,,] output) => Run(signal, kernel, output, Direction.Convolution, default);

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
        Run(signal, kernel, output, Direction.Convolution, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Convolve(T[,] signal, T[,] kernel, T[,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, kernel, output, Direction.Convolution, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Convolve(
        T[,,] signal, T[,,] kernel, T[,,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, kernel, output, Direction.Convolution, new CallControl(cancellationToken, progress));

    /// <summary>Computes Σ signal[k + lag]·conj(kernel[k]): the convolution with the kernel reversed and conjugated.</summary>
    /// <inheritdoc cref="Convolve(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
    public void Correlate(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output) =>
        Run(signal, kernel, output, Direction.Correlation, default);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
    public void Correlate(T[,] signal, T[,] kernel, T[,] output) => Run(signal, kernel, output, Direction.Correlation, default);

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T})"/>
    public void Correlate(T[,,] signal, T[,,] kernel, T[,,] output) => Run(signal, kernel, output, Direction.Correlation, default);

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
        Run(signal, kernel, output, Direction.Correlation, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Correlate(T[,] signal, T[,] kernel, T[,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, kernel, output, Direction.Correlation, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Correlate(ReadOnlySpan{T}, ReadOnlySpan{T}, Span{T}, CancellationToken, IProgress{double})"/>
    public void Correlate(
        T[,,] signal, T[,,] kernel, T[,,] output, CancellationToken cancellationToken, IProgress<double>? progress = null) =>
        Run(signal, kernel, output, Direction.Correlation, new CallControl(cancellationToken, progress));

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
        return new PreparedKernel<T>(this, new WholeKernel<T>(this, kernel.ToArray()));
    }

    /// <inheritdoc cref="Prepare(ReadOnlySpan{T})"/>
    public PreparedKernel<T> Prepare(T[,] kernel) => Prepare(Shapes.Flatten<T>(kernel, _request.KernelShape, nameof(kernel)));

    /// <inheritdoc cref="Prepare(ReadOnlySpan{T})"/>
    public PreparedKernel<T> Prepare(T[,,] kernel) => Prepare(Shapes.Flatten<T>(kernel, _request.KernelShape, nameof(kernel)));

    /// <summary>Prepares a kernel that is the product of one factor for each axis, as a Gaussian is. It then takes one pass for each.</summary>
    /// <param name="factors">
    /// For each axis that is convolved, in the order of <see cref="ConvolutionOptions.Axes"/>, as many taps as the kernel's shape has there.
    /// They are copied, and serve every item of a batch.
    /// </param>
    /// <returns>
    /// The prepared kernel. It takes this plan's shapes, mode, window, boundary and threads, but chooses a method for each factor. So it has
    /// its own bits, and its own memory, which is not part of <see cref="WorkspaceBytes"/>.
    /// </returns>
    /// <exception cref="ArgumentException">
    /// A factor is missing or has the wrong length, or the kernel's shape is longer than 1 on a batch axis.
    /// </exception>
    /// <exception cref="ObjectDisposedException">The plan has been disposed.</exception>
    public PreparedKernel<T> PrepareSeparable(ReadOnlySpan<T[]> factors)
    {
        Runner.ThrowIfDisposed(this);
        return new PreparedKernel<T>(this, new SeparableKernel<T>(this, factors));
    }

    /// <summary>
    /// Frees the workspaces. Calls that are running finish first, undisturbed. A plan that is not disposed is freed by the garbage
    /// collector.
    /// </summary>
    public void Dispose() => Runner.Dispose();

    /// <inheritdoc cref="Runner.Transform"/>
    internal NativeBuffer? Transform(ReadOnlySpan<T> kernel, Direction direction)
    {
        Runner.ThrowIfDisposed(this);
        fixed (T* g = kernel)
        {
            return Runner.Transform(g, direction);
        }
    }

    /// <summary>Checks the arrays and runs, with what <see cref="Transform"/> made of the kernel if there is that.</summary>
    internal void Run(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output, Direction direction, in CallControl control, void* spectrum = null)
    {
        Runner.ThrowIfDisposed(this);
        fixed (T* f = signal, g = kernel, h = output)
        {
            Check(f, signal.Length, g, kernel.Length, h, output.Length);
            InlineArray3<nint> arrays = default;
            (arrays[0], arrays[1], arrays[2]) = ((nint)f, (nint)g, (nint)h);
            Runner.Run((void**)&arrays, direction, control, spectrum);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal void Check(T* signal, int signalLength, T* kernel, int kernelLength, T* output, int outputLength)
    {
        Shapes.CheckLength(signalLength, _request.SignalLength, _request.SignalShape, nameof(signal));
        Shapes.CheckLength(kernelLength, _request.KernelLength, _request.KernelShape, nameof(kernel));
        Shapes.CheckLength(outputLength, _request.OutputLength, _request.OutputShape, nameof(output));
        Shapes.CheckOverlap(signal, signalLength, nameof(signal), output, outputLength, nameof(output));
        Shapes.CheckOverlap(kernel, kernelLength, nameof(kernel), output, outputLength, nameof(output));
    }

    private void Run(Array signal, Array kernel, Array output, Direction direction, in CallControl control) => Run(
        Shapes.Flatten<T>(signal, _request.SignalShape, nameof(signal)),
        Shapes.Flatten<T>(kernel, _request.KernelShape, nameof(kernel)),
        Shapes.Flatten<T>(output, _request.OutputShape, nameof(output)),
        direction,
        control);
}
