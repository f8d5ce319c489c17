using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias;

/// <summary>
/// A general convolution of complex Fourier modes, H[k] = Σ F[p]·G[k − p] in the plainest case, for the modes k that the inputs have.
/// </summary>
/// <typeparam name="T"><see cref="Complex"/> or <see cref="ComplexSingle"/>.</typeparam>
/// <remarks>
/// On an axis of length L, index i holds mode i − ⌊L/2⌋, as after NumPy's <c>fftshift</c>. So an even axis starts with mode −L/2, which is
/// treated as any other. For degree d the plan pads to about (d + 1)L/2, or to exactly <see cref="ConvolutionOptions.PaddedLengths"/>,
/// which may be as little as L. A multiplier sees the fields Σ F[k]·exp(ik·x) in physical space, where x is −2π/M times the
/// block's wavenumber.
/// </remarks>
public class CenteredConvolutionPlan<T> : MultiArrayPlan<T>
    where T : unmanaged
{
    /// <summary>Plans a centered convolution.</summary>
    /// <param name="shape">The number of modes L on each of 1 to 3 axes.</param>
    /// <param name="inputCount">The number of inputs, from 1 to 64.</param>
    /// <param name="outputCount">The number of outputs, from 1 to 64.</param>
    /// <param name="degree">The most fields that the multiplier multiplies together, from 1 to 64.</param>
    /// <param name="options">How to compute, or null for the planner's choice. Leave the mode unset.</param>
    /// <exception cref="ArgumentException">The shape or a number is out of range, or the options cannot serve them.</exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is another type.</exception>
    [SuppressMessage("ApiDesign", "RS0022", Justification = "The base class has no member that another assembly could override or see.")]
    public CenteredConvolutionPlan(
        ReadOnlySpan<int> shape, int inputCount = 2, int outputCount = 1, int degree = 2, ConvolutionOptions? options = null)
        : this([.. shape], Runner.Of(new MultiplierRequest([.. shape], inputCount, outputCount, degree, options ?? ConvolutionOptions.Default)
            .Centered(Element.AreSingleModes<T>())))
    {
    }

    internal CenteredConvolutionPlan(int[] shape, Runner runner)
        : base(runner) => Fields = new FieldTransform<T>(shape, Request);

    /// <summary>Computes the modes of the fields that a multiplier makes from those of the inputs.</summary>
    /// <inheritdoc cref="GeneralConvolutionPlan{T}.Convolve{TMultiplier}"/>
    public void Convolve<TMultiplier>(
        ReadOnlySpan<Operand<T>> inputs,
        ReadOnlySpan<Operand<T>> outputs,
        TMultiplier multiplier,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null)
        where TMultiplier : struct, IMultiplier, allows ref struct =>
        Run(inputs, outputs, ForSpectra(ref multiplier), new CallControl(cancellationToken, progress));

    /// <summary>Computes the modes F of the field Σ F[k]·exp(ik·x) that has given values at the points x = 2πj/L.</summary>
    /// <param name="field">The values, in the plan's shape. They are not written, unless they are the very same memory as the modes.</param>
    /// <param name="modes">The result.</param>
    /// <exception cref="ArgumentException">An array is missing, has the wrong length or shape, or overlaps wrongly.</exception>
    /// <exception cref="ObjectDisposedException">The plan has been disposed.</exception>
    public void ToModes(Operand<T> field, Operand<T> modes) => LiveFields().ToModes(field, modes);

    /// <summary>Computes the field Σ F[k]·exp(ik·x) at the points x = 2πj/L.</summary>
    /// <param name="modes">The modes F. They are not written, unless they are the very same memory as the field.</param>
    /// <param name="field">The result, in the plan's shape.</param>
    /// <inheritdoc cref="ToModes" path="/exception"/>
    public void ToField(Operand<T> modes, Operand<T> field) => LiveFields().ToField(modes, field);
}

/// <summary>A <see cref="CenteredConvolutionPlan{T}"/> in double precision.</summary>
public sealed class CenteredConvolutionPlan : CenteredConvolutionPlan<Complex>
{
    /// <inheritdoc cref="CenteredConvolutionPlan{T}.CenteredConvolutionPlan(ReadOnlySpan{int}, int, int, int, ConvolutionOptions)"/>
    public CenteredConvolutionPlan(
        ReadOnlySpan<int> shape, int inputCount = 2, int outputCount = 1, int degree = 2, ConvolutionOptions? options = null)
        : base(shape, inputCount, outputCount, degree, options)
    {
    }

    internal CenteredConvolutionPlan(int[] shape, Runner runner)
        : base(shape, runner)
    {
    }

    /// <inheritdoc cref="CenteredConvolutionPlan{T}.Convolve{TMultiplier}"/>
    public new void Convolve<TMultiplier>(
        ReadOnlySpan<Operand<Complex>> inputs,
        ReadOnlySpan<Operand<Complex>> outputs,
        TMultiplier multiplier,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null)
        where TMultiplier : struct, IMultiplier, allows ref struct =>
        base.Convolve(inputs, outputs, multiplier, cancellationToken, progress);
}
