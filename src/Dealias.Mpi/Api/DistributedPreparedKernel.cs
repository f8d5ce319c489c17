using Dealias.Engine;

namespace Dealias.Mpi;

/// <summary>A kernel that <see cref="DistributedConvolutionPlan{T}.Prepare"/> has transformed once. It is not sent again.</summary>
/// <typeparam name="T">The plan's element type.</typeparam>
/// <remarks>
/// Its calls are collective, and give the plan's bits. Keep the plan undisposed. A correlation needs another transform of the kernel, which
/// the first one makes and keeps.
/// </remarks>
public sealed class DistributedPreparedKernel<T> : IDisposable
    where T : unmanaged
{
    private readonly DistributedConvolutionPlan<T> _plan;
    private readonly T[] _kernel;
    private bool _isDisposed;

    internal DistributedPreparedKernel(DistributedConvolutionPlan<T> plan, T[] kernel, NativeBuffer spectrum, int number) =>
        (_plan, _kernel, Convolution, Number) = (plan, kernel, spectrum, number);

    internal int Number { get; }

    internal NativeBuffer Convolution { get; }

    internal NativeBuffer? Correlation { get; set; }

    internal Exception? Fault => _isDisposed ? new ObjectDisposedException(GetType().FullName) : null;

    /// <summary>Computes output[n] = Σ kernel[k]·signal[n − k], for the n that the plan's mode or window selects.</summary>
    /// <param name="signal">This rank's slab of the signal. It is not written, unless it is the output.</param>
    /// <param name="output">Its slab of the result. It may be the very same memory as the signal, but must not overlap it in part.</param>
    /// <inheritdoc cref="DistributedConvolutionPlan{T}.Convolve" path="/exception"/>
    public void Convolve(ReadOnlySpan<T> signal, Span<T> output) => _plan.Run(signal, _kernel, output, Collective.Convolve, this);

    /// <summary>Computes Σ signal[k + lag]·conj(kernel[k]).</summary>
    /// <inheritdoc cref="Convolve"/>
    public void Correlate(ReadOnlySpan<T> signal, Span<T> output) => _plan.Run(signal, _kernel, output, Collective.Correlate, this);

    /// <summary>Frees this rank's transforms of the kernel, once a running call has ended. It sends nothing.</summary>
    public void Dispose()
    {
        lock (_plan.Channel.Gate)
        {
            _isDisposed = true;
            Convolution.Dispose();
            Correlation?.Dispose();
        }
    }
}
