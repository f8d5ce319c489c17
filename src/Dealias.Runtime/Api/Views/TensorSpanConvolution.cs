using System.Numerics.Tensors;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias;

/// <summary>Lets plans and prepared kernels take arrays with any strides: regions, padded rows, transposes, or one channel of many.</summary>
/// <remarks>
/// The arrays are used where they lie, give the bits that dense ones would, and must have the plan's shapes. Memory between their elements is
/// never written. These are extensions so that a call with plain arrays, which convert to tensor spans too, stays a call with spans.
/// </remarks>
public static unsafe class TensorSpanConvolution
{
    /// <summary>Computes output[n] = Σ kernel[k]·signal[n − k], for the n that the mode or window selects.</summary>
    /// <typeparam name="T">The plan's element type.</typeparam>
    /// <param name="plan">The plan.</param>
    /// <param name="signal">The signal. It is not written, unless it is the output.</param>
    /// <param name="kernel">The kernel. It is not written, unless it is the output.</param>
    /// <param name="output">The result. It may be the very same view as an input, but must otherwise share no element with one.</param>
    /// <param name="cancellationToken">Stops the call between two steps of its work. The inputs stay whole, and a separate output is undefined.</param>
    /// <param name="progress">Gets the fraction done, on the calling thread. It never falls, and ends at 1.</param>
    /// <exception cref="ArgumentException">An array has the wrong shape, or the output overlaps itself, or an input in part.</exception>
    /// <exception cref="ObjectDisposedException">The plan or the prepared kernel has been disposed.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static void Convolve<T>(
        this ConvolutionPlan<T> plan,
        ReadOnlyTensorSpan<T> signal,
        ReadOnlyTensorSpan<T> kernel,
        TensorSpan<T> output,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null)
        where T : unmanaged => Run(plan, signal, kernel, output, Direction.Convolution, new CallControl(cancellationToken, progress));

    /// <summary>Computes Σ signal[k + lag]·conj(kernel[k]): the convolution with the kernel reversed and conjugated.</summary>
    /// <inheritdoc cref="Convolve{T}(ConvolutionPlan{T}, ReadOnlyTensorSpan{T}, ReadOnlyTensorSpan{T}, TensorSpan{T}, CancellationToken, IProgress{double})"/>
    public static void Correlate<T>(
        this ConvolutionPlan<T> plan,
        ReadOnlyTensorSpan<T> signal,
        ReadOnlyTensorSpan<T> kernel,
        TensorSpan<T> output,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null)
        where T : unmanaged => Run(plan, signal, kernel, output, Direction.Correlation, new CallControl(cancellationToken, progress));

    /// <summary>Computes output[n] = Σ kernel[k]·signal[n − k], for the n that the plan's mode or window selects.</summary>
    /// <typeparam name="T">The plan's element type.</typeparam>
    /// <param name="prepared">The kernel.</param>
    /// <param name="signal">The signal. It is not written, unless it is the output.</param>
    /// <param name="output">The result. It may be the very same view as the signal, but must otherwise share no element with it.</param>
    /// <param name="cancellationToken">Stops the call between two steps of its work. The inputs stay whole, and a separate output is undefined.</param>
    /// <param name="progress">Gets the fraction done, on the calling thread. It never falls, and ends at 1.</param>
    /// <exception cref="ArgumentException">An array has the wrong shape, or the output overlaps itself, or an input in part.</exception>
    /// <exception cref="ObjectDisposedException">The plan or the prepared kernel has been disposed.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public static void Convolve<T>(
        this PreparedKernel<T> prepared,
        ReadOnlyTensorSpan<T> signal,
        TensorSpan<T> output,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null)
        where T : unmanaged => Run(prepared, signal, output, Direction.Convolution, new CallControl(cancellationToken, progress));

    /// <summary>Computes Σ signal[k + lag]·conj(kernel[k]): the convolution with the kernel reversed and conjugated.</summary>
    /// <inheritdoc cref="Convolve{T}(PreparedKernel{T}, ReadOnlyTensorSpan{T}, TensorSpan{T}, CancellationToken, IProgress{double})"/>
    public static void Correlate<T>(
        this PreparedKernel<T> prepared,
        ReadOnlyTensorSpan<T> signal,
        TensorSpan<T> output,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null)
        where T : unmanaged => Run(prepared, signal, output, Direction.Correlation, new CallControl(cancellationToken, progress));

    /// <summary>Convolves whole samples, which are converted as they are read and written.</summary>
    /// <remarks>Values are not rescaled. Results are rounded to nearest, with halves to even, and saturated. NaN gives 0.</remarks>
    /// <inheritdoc cref="Convolve{T}(PreparedKernel{T}, ReadOnlyTensorSpan{T}, TensorSpan{T}, CancellationToken, IProgress{double})"/>
    public static void Convolve(
        this PreparedKernel<float> prepared,
        ReadOnlyTensorSpan<byte> signal,
        TensorSpan<byte> output,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null) => Run(prepared, signal, output, Direction.Convolution, new CallControl(cancellationToken, progress));

    /// <inheritdoc cref="Convolve(PreparedKernel{float}, ReadOnlyTensorSpan{byte}, TensorSpan{byte}, CancellationToken, IProgress{double})"/>
    public static void Convolve(
        this PreparedKernel<float> prepared,
        ReadOnlyTensorSpan<ushort> signal,
        TensorSpan<ushort> output,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null) => Run(prepared, signal, output, Direction.Convolution, new CallControl(cancellationToken, progress));

    /// <summary>Computes Σ signal[k + lag]·conj(kernel[k]): the convolution with the kernel reversed and conjugated.</summary>
    /// <inheritdoc cref="Convolve(PreparedKernel{float}, ReadOnlyTensorSpan{byte}, TensorSpan{byte}, CancellationToken, IProgress{double})"/>
    public static void Correlate(
        this PreparedKernel<float> prepared,
        ReadOnlyTensorSpan<byte> signal,
        TensorSpan<byte> output,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null) => Run(prepared, signal, output, Direction.Correlation, new CallControl(cancellationToken, progress));

    /// <summary>Computes Σ signal[k + lag]·conj(kernel[k]): the convolution with the kernel reversed and conjugated.</summary>
    /// <inheritdoc cref="Convolve(PreparedKernel{float}, ReadOnlyTensorSpan{byte}, TensorSpan{byte}, CancellationToken, IProgress{double})"/>
    public static void Correlate(
        this PreparedKernel<float> prepared,
        ReadOnlyTensorSpan<ushort> signal,
        TensorSpan<ushort> output,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null) => Run(prepared, signal, output, Direction.Correlation, new CallControl(cancellationToken, progress));

    private static void Run<T>(
        ConvolutionPlan<T> plan,
        in ReadOnlyTensorSpan<T> signal,
        in ReadOnlyTensorSpan<T> kernel,
        in TensorSpan<T> output,
        Direction direction,
        in CallControl control)
        where T : unmanaged
    {
        ArgumentNullException.ThrowIfNull(plan);
        plan.Runner.ThrowIfDisposed(plan);
        (Request request, int rank) = (plan.Request, plan.Request.OutputShape.Length);
        long* room = stackalloc long[6 * rank];
        fixed (T* f = signal, g = kernel, h = output)
        {
            StridedArray* pair = stackalloc StridedArray[]
            {
                TensorChecks.Of(f, signal.Lengths, signal.Strides, request.SignalShape, nameof(signal), room),
                TensorChecks.Of(g, kernel.Lengths, kernel.Strides, request.KernelShape, nameof(kernel), room + (2 * rank)),
                TensorChecks.Of(h, output.Lengths, output.Strides, request.OutputShape, nameof(output), room + (4 * rank)),
            };
            TensorChecks.CheckOutput(pair, request.Kind.Element);
            plan.Runner.Run(pair, direction, control);
        }
    }

    private static void Run<T, TSample>(
        PreparedKernel<T> prepared, in ReadOnlyTensorSpan<TSample> signal, in TensorSpan<TSample> output, Direction direction, in CallControl control)
        where T : unmanaged
        where TSample : unmanaged
    {
        ArgumentNullException.ThrowIfNull(prepared);
        (Request request, int rank) = (prepared.Request, prepared.Request.OutputShape.Length);
        long* room = stackalloc long[4 * rank];
        fixed (TSample* f = signal, h = output)
        {
            StridedArray* pair = stackalloc StridedArray[]
            {
                TensorChecks.Of(f, signal.Lengths, signal.Strides, request.SignalShape, nameof(signal), room),
                default,
                TensorChecks.Of(h, output.Lengths, output.Strides, request.OutputShape, nameof(output), room + (2 * rank)),
            };
            TensorChecks.CheckOutput(pair, request.Kind.Element);
            prepared.Run(pair, direction, control);
        }
    }
}
