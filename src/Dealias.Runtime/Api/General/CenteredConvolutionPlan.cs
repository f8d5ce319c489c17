using System.Numerics;
using Dealias.Engine;
using Dealias.Requests;

namespace Dealias;

/// <summary>
/// A general convolution of complex Fourier modes, H[k] = Σ F[p]·G[k − p] in the plainest case, for the modes k that the inputs have.
/// </summary>
/// <remarks>
/// On an axis of length L, index i holds mode i − ⌊L/2⌋, as after NumPy's <c>fftshift</c>. So an even axis starts with mode −L/2, which is
/// treated as any other. For degree d the plan pads to about (d + 1)L/2, or to exactly <see cref="ConvolutionOptions.PaddedLengths"/>,
/// which may be as little as L. A multiplier sees the fields Σ F[k]·exp(ik·x) in physical space, where x is −2π/M times the
/// block's wavenumber.
/// </remarks>
public sealed class CenteredConvolutionPlan : MultiArrayPlan<Complex>
{
    /// <summary>Plans a centered convolution.</summary>
    /// <param name="shape">The number of modes L on each of 1 to 3 axes.</param>
    /// <param name="inputCount">The number of inputs, from 1 to 64.</param>
    /// <param name="outputCount">The number of outputs, from 1 to 64.</param>
    /// <param name="degree">The most fields that the multiplier multiplies together, from 1 to 64.</param>
    /// <param name="options">How to compute, or null for the planner's choice. Leave the mode unset.</param>
    /// <exception cref="ArgumentException">The shape or a number is out of range, or the options cannot serve them.</exception>
    public CenteredConvolutionPlan(
        ReadOnlySpan<int> shape, int inputCount = 2, int outputCount = 1, int degree = 2, ConvolutionOptions? options = null)
        : this(Runner.Of(new MultiplierRequest([.. shape], inputCount, outputCount, degree, options ?? ConvolutionOptions.Default).Centered()))
    {
    }

    internal CenteredConvolutionPlan(Runner runner)
        : base(runner)
    {
    }

    /// <summary>Computes the modes of the fields that a multiplier makes from those of the inputs.</summary>
    /// <inheritdoc cref="GeneralConvolutionPlan{T}.Convolve{TMultiplier}"/>
    public void Convolve<TMultiplier>(
        ReadOnlySpan<Operand<Complex>> inputs,
        ReadOnlySpan<Operand<Complex>> outputs,
        TMultiplier multiplier,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null)
        where TMultiplier : struct, IMultiplier, allows ref struct =>
        Run(inputs, outputs, ForSpectra(ref multiplier), new CallControl(cancellationToken, progress));
}
