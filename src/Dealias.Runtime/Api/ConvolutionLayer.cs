using Dealias.Engine;
using Dealias.Layers;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias;

/// <summary>
/// Makes O output channels from C input channels with fixed kernels: output[o] = Σ signal[c] ∗ kernels[o, c], over all c.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/>, <see cref="System.Numerics.Complex"/> or <see cref="ComplexSingle"/>.</typeparam>
/// <remarks>
/// Arrays are dense and row-major, with their channels first. The sum is taken in the spectrum, so a call costs C + O transforms and O·C
/// products. A layer is immutable, and many threads may call it at once. A warm call allocates nothing.
/// </remarks>
public sealed unsafe class ConvolutionLayer<T> : IDisposable
    where T : unmanaged
{
    private readonly LayerRequest _request;
    private readonly LayerBlueprint _blueprint;
    private readonly LayerPipeline _pipeline;
    private readonly UseCount _uses;

    /// <summary>
    /// Plans a layer, and copies its kernels. They are transformed by the first convolution, and by the first correlation.
    /// </summary>
    /// <param name="signalShape">C, then a channel's length on each of 1 to 3 axes.</param>
    /// <param name="kernelShape">O, then C, then a kernel's length on each of those axes.</param>
    /// <param name="kernels">The O·C kernels.</param>
    /// <param name="options">
    /// As for one channel and one kernel, or null for the full result. A layer takes <see cref="ConvolutionOptions.Mode"/>,
    /// <see cref="ConvolutionOptions.Window"/>, <see cref="ConvolutionOptions.Boundary"/>, <see cref="ConvolutionOptions.FftLengths"/>,
    /// <see cref="ConvolutionOptions.PaddedLengths"/>, <see cref="ConvolutionOptions.Recipe"/> and
    /// <see cref="ConvolutionOptions.MaxThreads"/>. Its method is <see cref="ConvolutionMethod.RightAngle"/>, or for complex data
    /// <see cref="ConvolutionMethod.Hybrid"/>.
    /// </param>
    /// <exception cref="ArgumentException">
    /// A shape is empty or too large, the shapes do not go together, the kernels have the wrong length or are not finite, or an option
    /// cannot serve the shapes or is one that a layer does not take.
    /// </exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is another type.</exception>
    public ConvolutionLayer(
        ReadOnlySpan<int> signalShape, ReadOnlySpan<int> kernelShape, ReadOnlySpan<T> kernels, ConvolutionOptions? options = null)
        : this(
            new LayerRequest(Element.Of<T>(), signalShape.ToArray(), kernelShape.ToArray(), options ?? ConvolutionOptions.Default), kernels)
    {
    }

    internal ConvolutionLayer(LayerRequest request, ReadOnlySpan<T> kernels, LayerBlueprint? blueprint = null)
    {
        Shapes.CheckLength(kernels.Length, request.KernelLength, request.KernelShape, nameof(kernels));
        (_request, _blueprint) = (request, blueprint ?? LayerBlueprint.Plan(request, request.Channel.Constraints));
        fixed (T* values = kernels)
        {
            _pipeline = LayerPipeline.Create(request, _blueprint, values);
        }

        _uses = new UseCount(_pipeline);
    }

    /// <summary>O, then an output channel's length on each axis.</summary>
    public ReadOnlySpan<int> OutputShape => _request.OutputShape;

    /// <summary>The number of elements in all the output channels.</summary>
    public int OutputLength => _request.OutputLength;

    /// <summary>The bytes that the kernels' spectra take. A layer that both convolves and correlates keeps two such sets.</summary>
    public long SpectrumBytes => _blueprint.SpectrumBytes;

    /// <summary>
    /// The bytes of buffers and tables that one call uses besides. A signal that is not finite takes a copy of itself more, and values so
    /// huge or tiny that they must be scaled take another set of spectra too, until the call returns.
    /// </summary>
    public long WorkspaceBytes => _pipeline.WorkspaceBytes;

    /// <summary>The method, the instruction set and the lengths with which each channel is transformed.</summary>
    public Recipe Recipe => _blueprint.Transform.Recipe;

    /// <summary>Computes output[o, n] = Σ kernels[o, c, k]·signal[c, n − k], for the n that the mode or window selects.</summary>
    /// <param name="signal">
    /// The input channels. A NaN or an infinity makes NaN of the outputs whose sums it enters, and of no others.
    /// </param>
    /// <param name="output">The output channels. It may be the very same memory as the signal, but must not overlap it in part.</param>
    /// <exception cref="ArgumentException">An array has the wrong length, or the output overlaps the signal in part.</exception>
    /// <exception cref="ObjectDisposedException">The layer has been disposed.</exception>
    public void Convolve(ReadOnlySpan<T> signal, Span<T> output) => Run(signal, output, Direction.Convolution);

    /// <summary>Computes Σ signal[c, k + lag]·conj(kernels[o, c, k]), which is what neural networks call a convolution.</summary>
    /// <inheritdoc cref="Convolve"/>
    public void Correlate(ReadOnlySpan<T> signal, Span<T> output) => Run(signal, output, Direction.Correlation);

    /// <summary>Frees the spectra and the workspaces. Calls that are running finish first, undisturbed.</summary>
    public void Dispose() => _uses.Close();

    private void Run(ReadOnlySpan<T> signal, Span<T> output, Direction direction)
    {
        Shapes.CheckLength(signal.Length, _request.SignalLength, _request.SignalShape, nameof(signal));
        Shapes.CheckLength(output.Length, _request.OutputLength, _request.OutputShape, nameof(output));
        _uses.Enter(this);
        try
        {
            fixed (T* source = signal, target = output)
            {
                Shapes.CheckOverlap(source, signal.Length, nameof(signal), target, output.Length, nameof(output));
                _pipeline.Run(source, target, direction);
            }
        }
        finally
        {
            _uses.Leave();
        }
    }
}
