using System.Numerics;
using System.Runtime.InteropServices;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias.Mpi;

/// <summary>A convolution of two arrays of two or three axes, of which each rank holds a slab.</summary>
/// <inheritdoc cref="DistributedPlan{T}"/>
public sealed unsafe class DistributedConvolutionPlan<T> : DistributedPlan<T>
    where T : unmanaged
{
    private readonly OperandRole[] _roles;

    /// <summary>This rank's slab of the kernel reversed and conjugated, from the first correlation on.</summary>
    private T[]? _adjoint;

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
    public void Convolve(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output) => Run(signal, kernel, output, Collective.Convolve, null);

    /// <summary>Computes Σ signal[k + lag]·conj(kernel[k]). The ranks first trade the kernel's slabs to reverse it, and keep room for that.</summary>
    /// <inheritdoc cref="Convolve"/>
    public void Correlate(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output) => Run(signal, kernel, output, Collective.Correlate, null);

    /// <summary>The lag of each index of <see cref="DistributedPlan{T}.OutputSlab"/> along one axis, in a correlation.</summary>
    /// <param name="axis">The axis of the arrays.</param>
    /// <returns>A new array of consecutive lags.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The arrays have no such axis.</exception>
    public int[] Lags(int axis) => Request.Whole.Lags(axis).AsSpan(axis == 1 ? OutputSlab.Start : 0, OutputSlab.Shape[axis]).ToArray();

    /// <summary>Transforms a kernel once, for use with many signals. Each rank keeps the rows of the spectrum that it convolves.</summary>
    /// <param name="kernel">This rank's slab of the kernel. It is copied, so it may change afterwards.</param>
    /// <returns>The prepared kernel. Its memory is not part of <see cref="DistributedPlan{T}.WorkspaceBytes"/>.</returns>
    /// <inheritdoc cref="Convolve" path="/exception"/>
    public DistributedPreparedKernel<T> Prepare(ReadOnlySpan<T> kernel)
    {
        using CallScope call = Enter();
        Channel.Agree(KernelSlab.Misfit(kernel.Length, nameof(kernel)), Collective.Prepare, Number);
        T[] copy = Channel.Together(() => new T[KernelSlab.Length]);
        kernel.CopyTo(copy);
        return new DistributedPreparedKernel<T>(this, copy, Transform(kernel), Channel.NumberPlan());
    }

    /// <summary>Checks the slabs on every rank, and runs. A prepared kernel gives the spectrum.</summary>
    internal void Run(ReadOnlySpan<T> signal, ReadOnlySpan<T> kernel, Span<T> output, Collective step, DistributedPreparedKernel<T>? prepared)
    {
        using CallScope call = Enter();
        fixed (T* f = signal, g = kernel, h = output)
        {
            void** arrays = stackalloc void*[] { f, g, h };
            Exception? fault = SignalSlab.Misfit(signal.Length, nameof(signal)) ?? KernelSlab.Misfit(kernel.Length, nameof(kernel))
                ?? OutputSlab.Misfit(output.Length, nameof(output)) ?? prepared?.Fault ?? Reserve(_roles, arrays);
            Channel.Agree(fault, step, prepared?.Number ?? Number);
            if (prepared is not null)
            {
                NativeBuffer spectrum = step == Collective.Correlate ? prepared.Correlation ??= Transform(Adjoint(kernel)) : prepared.Convolution;
                Run(arrays, null, Cast.AllButKernel, spectrum.Start);
                GC.KeepAlive(spectrum);
                return;
            }

            fixed (T* taps = step == Collective.Correlate ? Adjoint(kernel) : kernel)
            {
                arrays[1] = taps;
                Run(arrays, null);
            }
        }
    }

    private NativeBuffer Transform(ReadOnlySpan<T> kernel)
    {
        using Rollback rollback = new();
        NativeBuffer spectrum = rollback.Add(Channel.Together(() =>
        {
            ThrowIfDisposed();
            return new NativeBuffer(Math.Max(Layout.SpectrumBytes, 1));
        }));
        fixed (T* g = kernel)
        {
            void** arrays = stackalloc void*[] { null, g, null };
            Run(arrays, null, Cast.Kernel, spectrum.Start);
        }

        rollback.Commit();
        return spectrum;
    }

    /// <summary>A rank fetches the mirror image of its slab, and turns that round.</summary>
    private T[] Adjoint(ReadOnlySpan<T> kernel)
    {
        Slab slab = KernelSlab;
        T[] adjoint = _adjoint ??= Channel.Together(() => new T[slab.Length]);
        Channel.Shuffle.Run(kernel, slab.PatchOf, adjoint, rank => slab.PatchOf(rank).Mirrored(slab.WholeShape[1] - 1), slab.CellElements);
        adjoint.AsSpan().Reverse();
        foreach (ref Complex tap in typeof(T) == typeof(Complex) ? MemoryMarshal.Cast<T, Complex>(adjoint.AsSpan()) : [])
        {
            tap = Complex.Conjugate(tap);
        }

        foreach (ref ComplexSingle tap in typeof(T) == typeof(ComplexSingle) ? MemoryMarshal.Cast<T, ComplexSingle>(adjoint.AsSpan()) : [])
        {
            tap = new ComplexSingle(tap.Real, -tap.Imaginary);
        }

        return adjoint;
    }

    private static Func<DistributedRequest> Describe(int[] signalShape, int[] kernelShape, ConvolutionOptions options) =>
        () => DistributedRequest.Pair(Element.Of<T>(), signalShape, kernelShape, options);
}
