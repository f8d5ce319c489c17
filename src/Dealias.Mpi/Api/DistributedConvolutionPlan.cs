using Dealias.Model;
using Dealias.Requests;

namespace Dealias.Mpi;

/// <summary>A convolution of two arrays of two or three axes, of which each rank holds a slab.</summary>
/// <inheritdoc cref="DistributedPlan{T}"/>
public sealed unsafe class DistributedConvolutionPlan<T> : DistributedPlan<T>
    where T : unmanaged
{
    private readonly OperandRole[] _roles;

    /// <summary>Plans a convolution on every rank, and allocates its workspace.</summary>
    /// <param name="communicator">The ranks. It must outlive the plan's calls.</param>
    /// <param name="signalShape">The whole signal's length on each axis.</param>
    /// <param name="kernelShape">The whole kernel's length on each axis.</param>
    /// <param name="options">
    /// What to compute and how, or null for the full result. There is no circular mode, boundary or batch, and the method is
    /// <see cref="ConvolutionMethod.RightAngle"/> for real data and <see cref="ConvolutionMethod.Hybrid"/> for complex.
    /// </param>
    /// <exception cref="ArgumentException">
    /// On some rank, a shape or an option is refused or differs from rank 0's, or a slab is too large.
    /// </exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is another type.</exception>
    public DistributedConvolutionPlan(
        MpiCommunicator communicator, ReadOnlySpan<int> signalShape, ReadOnlySpan<int> kernelShape, ConvolutionOptions? options = null)
        : base(communicator, Describe([.. signalShape], [.. kernelShape], options ?? ConvolutionOptions.Default))
    {
        _roles =
        [
            new("signal", -1, SignalSlab.Lengths, sizeof(T), OperandUse.Input), new("kernel", -1, KernelSlab.Lengths, sizeof(T), OperandUse.Input),
            new("output", -1, OutputSlab.Lengths, sizeof(T), OperandUse.Output),
        ];
    }

    /// <summary>This rank's part of the signal.</summary>
    public Slab SignalSlab => Slabs[0];

    /// <summary>This rank's part of the kernel.</summary>
    public Slab KernelSlab => Slabs[1];

    /// <summary>Computes output[n] = Σ kernel[k]·signal[n − k], for the n that the mode or window selects.</summary>
    /// <param name="signal">This rank's slab of the signal. It is not written, unless it is the output.</param>
    /// <param name="kernel">Its slab of the kernel. It is not written, unless it is the output.</param>
    /// <param name="output">Its slab of the result. It may be the very same memory as an input, but must not overlap one in part.</param>
    /// <remarks>A NaN or an infinity in an input may spread to every output.</remarks>
    /// <exception cref="ArgumentException">On some rank, a slab has the wrong length, or the output overlaps an input in part.</exception>
    /// <exception cref="ObjectDisposedException">The plan or its communicator has been disposed.</exception>
    /// <exception cref="InvalidOperationException">Another rank has failed for another cause, or has called another plan.</exception>
    public void Convolve(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output)
    {
        Exception? fault = null;
        try
        {
            Shapes.CheckLength(signal.Length, SignalSlab.Length, SignalSlab.Lengths, nameof(signal));
            Shapes.CheckLength(kernel.Length, KernelSlab.Length, KernelSlab.Lengths, nameof(kernel));
            Shapes.CheckLength(output.Length, OutputSlab.Length, OutputSlab.Lengths, nameof(output));
        }
        catch (ArgumentException error)
        {
            fault = error;
        }

        fixed (T* f = signal, g = kernel, h = output)
        {
            void** arrays = stackalloc void*[] { f, g, h };
            Run(_roles, arrays, null, fault);
        }
    }

    private static Func<DistributedRequest> Describe(int[] signalShape, int[] kernelShape, ConvolutionOptions options) =>
        () => DistributedRequest.Pair(Element.Of<T>(), signalShape, kernelShape, options);
}
