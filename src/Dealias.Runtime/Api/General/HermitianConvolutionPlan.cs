using System.Numerics;
using Dealias.Engine;
using Dealias.Requests;

namespace Dealias;

/// <summary>
/// A general convolution of the Fourier modes of real fields, for which F[−k] = conj F[k], as pseudospectral codes need it.
/// </summary>
/// <remarks>
/// <para>
/// On the last axis, of L modes, only those from 0 to ⌊L/2⌋ are stored, so arrays have <see cref="MultiArrayPlan{T}.OutputShape"/>. On the
/// others, index i holds mode i − ⌊L/2⌋. That is NumPy's <c>rfftn</c>, with <c>fftshift</c> on every axis but the last.
/// </para>
/// <para>
/// The modes that count have |k| &lt; L/2. The Nyquist mode of an even axis has no partner: it is never read, and is zero in every output.
/// Where the last index is 0, both k and −k are stored, and only the symmetric part (F[k] + conj F[−k])/2 counts.
/// </para>
/// <para>
/// For degree d the plan pads to about (d + 1)L/2, which is the 3/2 rule for quadratic terms and twice for cubic ones; or to exactly
/// <see cref="ConvolutionOptions.PaddedLengths"/>, which may be as little as L.
/// </para>
/// </remarks>
public sealed class HermitianConvolutionPlan : MultiArrayPlan<Complex>
{
    /// <summary>The stored lengths of three axes, of which those that the plan lacks come first and have length 1.</summary>
    private readonly (int Planes, int Rows, int Columns) _stored;

    /// <summary>The columns before the Nyquist mode.</summary>
    private readonly int _liveColumns;

    private readonly OperandRole _symmetrized;

    /// <summary>Plans a Hermitian convolution.</summary>
    /// <param name="shape">The number of modes L on each of 1 to 3 axes, with the negative modes of the last counted too.</param>
    /// <inheritdoc cref="CenteredConvolutionPlan(ReadOnlySpan{int}, int, int, int, ConvolutionOptions)" path="/exception"/>
    /// <param name="inputCount">The number of inputs, from 1 to 64.</param>
    /// <param name="outputCount">The number of outputs, from 1 to 64.</param>
    /// <param name="degree">The most fields that the multiplier multiplies together, from 1 to 64.</param>
    /// <param name="options">How to compute, or null for the planner's choice. Leave the mode unset.</param>
    public HermitianConvolutionPlan(
        ReadOnlySpan<int> shape, int inputCount = 2, int outputCount = 1, int degree = 2, ConvolutionOptions? options = null)
        : this(Runner.Of(new MultiplierRequest([.. shape], inputCount, outputCount, degree, options ?? ConvolutionOptions.Default).Hermitian()))
    {
    }

    internal HermitianConvolutionPlan(Runner runner)
        : base(runner)
    {
        _symmetrized = ProductRoles[^1] with { Parameter = "modes" };
        int[] shape = [1, 1, .. Request.OutputShape];
        (_stored, _liveColumns) = ((shape[^3], shape[^2], shape[^1]), (int)Request.Problem.Output[^1].End);
    }

    /// <summary>Computes the modes of the fields that a multiplier makes from those of the inputs.</summary>
    /// <inheritdoc cref="GeneralConvolutionPlan{T}.Convolve{TMultiplier}"/>
    public void Convolve<TMultiplier>(
        ReadOnlySpan<Operand<Complex>> inputs,
        ReadOnlySpan<Operand<Complex>> outputs,
        TMultiplier multiplier,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null)
        where TMultiplier : struct, IRealMultiplier, allows ref struct =>
        Run(inputs, outputs, Multipliers.ForRealValues(ref multiplier), new CallControl(cancellationToken, progress));

    /// <summary>
    /// Makes an array exactly what the plan takes it for: where the last index is 0, F[k] becomes (F[k] + conj F[−k])/2, and the Nyquist
    /// modes become zero. Results are symmetric only to rounding, so call this now and then on a field that is stepped in time.
    /// </summary>
    /// <param name="modes">An array of <see cref="MultiArrayPlan{T}.OutputShape"/>.</param>
    /// <exception cref="ArgumentException">The array is null or read-only, or has the wrong length or shape.</exception>
    public void Symmetrize(Operand<Complex> modes)
    {
        Span<Complex> values = modes.Elements(_symmetrized);
        Complete(values);
        (int planes, int rows, int columns) = _stored;
        int origin = (planes / 2 * rows) + (rows / 2);
        for (int plane = 0; plane <= (planes - 1) / 2; plane++)
        {
            for (int row = plane == 0 ? 0 : -((rows - 1) / 2); row <= (rows - 1) / 2; row++)
            {
                ref Complex mode = ref values[(origin + (plane * rows) + row) * columns];
                ref Complex opposite = ref values[(origin - (plane * rows) - row) * columns];
                Complex symmetric = (0.5 * mode) + (0.5 * Complex.Conjugate(opposite));
                opposite = Complex.Conjugate(symmetric);
                mode = symmetric;
            }
        }
    }

    /// <summary>Clears the Nyquist modes.</summary>
    private protected override void Complete(Span<Complex> output)
    {
        (int planes, int rows, int columns) = _stored;
        output[..(planes % 2 == 0 ? rows * columns : 0)].Clear();
        for (int plane = 0; rows % 2 == 0 && plane < planes; plane++)
        {
            output.Slice(plane * rows * columns, columns).Clear();
        }

        for (int row = 0; _liveColumns < columns && row < planes * rows; row++)
        {
            output[(row * columns) + _liveColumns] = Complex.Zero;
        }
    }
}
