using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias;

/// <summary>
/// A general convolution of the Fourier modes of real fields, for which F[−k] = conj F[k], as pseudospectral codes need it.
/// </summary>
/// <typeparam name="T"><see cref="Complex"/> or <see cref="ComplexSingle"/>.</typeparam>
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
/// <para>A multiplier sees doubles in either precision, so one serves both.</para>
/// </remarks>
public class HermitianConvolutionPlan<T> : MultiArrayPlan<T>
    where T : unmanaged
{
    /// <summary>The stored lengths of three axes, of which those that the plan lacks come first and have length 1.</summary>
    private readonly (int Planes, int Rows, int Columns) _stored;

    private readonly OperandRole _symmetrized;

    /// <summary>Plans a Hermitian convolution.</summary>
    /// <param name="shape">The number of modes L on each of 1 to 3 axes, with the negative modes of the last counted too.</param>
    /// <param name="inputCount">The number of inputs, from 1 to 64.</param>
    /// <param name="outputCount">The number of outputs, from 1 to 64.</param>
    /// <param name="degree">The most fields that the multiplier multiplies together, from 1 to 64.</param>
    /// <param name="options">How to compute, or null for the planner's choice. Leave the mode unset.</param>
    /// <exception cref="ArgumentException">The shape or a number is out of range, or the options cannot serve them.</exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is another type.</exception>
    [SuppressMessage("ApiDesign", "RS0022", Justification = "The base class has no member that another assembly could override or see.")]
    public HermitianConvolutionPlan(
        ReadOnlySpan<int> shape, int inputCount = 2, int outputCount = 1, int degree = 2, ConvolutionOptions? options = null)
        : this([.. shape], Runner.Of(new MultiplierRequest([.. shape], inputCount, outputCount, degree, options ?? ConvolutionOptions.Default)
            .Hermitian(Element.AreSingleModes<T>())))
    {
    }

    internal HermitianConvolutionPlan(int[] shape, Runner runner)
        : base(runner)
    {
        _symmetrized = ProductRoles[^1] with { Parameter = "modes" };
        int[] stored = [1, 1, .. Request.OutputShape];
        (_stored, Fields) = ((stored[^3], stored[^2], stored[^1]), new FieldTransform<T>(shape, Request));
    }

    /// <summary>Computes the modes of the fields that a multiplier makes from those of the inputs.</summary>
    /// <inheritdoc cref="GeneralConvolutionPlan{T}.Convolve{TMultiplier}"/>
    public void Convolve<TMultiplier>(
        ReadOnlySpan<Operand<T>> inputs,
        ReadOnlySpan<Operand<T>> outputs,
        TMultiplier multiplier,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null)
        where TMultiplier : struct, IRealMultiplier, allows ref struct =>
        Run(inputs, outputs, ForRealValues(ref multiplier), new CallControl(cancellationToken, progress));

    /// <summary>
    /// Makes an array exactly what the plan takes it for: where the last index is 0, F[k] becomes (F[k] + conj F[−k])/2, and the Nyquist
    /// modes become zero. Results are symmetric only to rounding, so call this now and then on a field that is stepped in time.
    /// </summary>
    /// <param name="modes">An array of <see cref="MultiArrayPlan{T}.OutputShape"/>.</param>
    /// <exception cref="ArgumentException">The array is null or read-only, or has the wrong length or shape.</exception>
    public void Symmetrize(Operand<T> modes)
    {
        Span<T> values = modes.Elements(_symmetrized);
        Fields!.ClearNyquistModes(values);
        (int planes, int rows, int columns) = _stored;
        int origin = (planes / 2 * rows) + (rows / 2);
        for (int plane = 0; plane <= (planes - 1) / 2; plane++)
        {
            for (int row = plane == 0 ? 0 : -((rows - 1) / 2); row <= (rows - 1) / 2; row++)
            {
                ref T mode = ref values[(origin + (plane * rows) + row) * columns];
                ref T opposite = ref values[(origin - (plane * rows) - row) * columns];
                Complex symmetric = (0.5 * Widened(mode)) + (0.5 * Complex.Conjugate(Widened(opposite)));
                opposite = Rounded(Complex.Conjugate(symmetric));
                mode = Rounded(symmetric);
            }
        }
    }

    /// <summary>
    /// Computes the modes F of the field Σ F[k]·exp(ik·x) that has given values at the points x = 2πj/L. The Nyquist modes become zero.
    /// </summary>
    /// <param name="field">The values, in the plan's shape and precision. They are not written.</param>
    /// <param name="modes">The result, of <see cref="MultiArrayPlan{T}.OutputShape"/>.</param>
    /// <exception cref="ArgumentException">An array is missing, has the wrong length, shape or precision, or overlaps wrongly.</exception>
    /// <exception cref="ObjectDisposedException">The plan has been disposed.</exception>
    public void ToModes(Operand<double> field, Operand<T> modes) => LiveFields().ToModes(field, modes);

    /// <inheritdoc cref="ToModes(Operand{double}, Operand{T})"/>
    public void ToModes(Operand<float> field, Operand<T> modes) => LiveFields().ToModes(field, modes);

    /// <summary>Computes the field Σ F[k]·exp(ik·x) at the points x = 2πj/L, from the modes that count.</summary>
    /// <param name="modes">The modes F. They are not written.</param>
    /// <param name="field">The result, in the plan's shape and precision.</param>
    /// <inheritdoc cref="ToModes(Operand{double}, Operand{T})" path="/exception"/>
    public void ToField(Operand<T> modes, Operand<double> field) => LiveFields().ToField(modes, field);

    /// <inheritdoc cref="ToField(Operand{T}, Operand{double})"/>
    public void ToField(Operand<T> modes, Operand<float> field) => LiveFields().ToField(modes, field);

    private static Complex Widened(T mode) => typeof(T) == typeof(Complex) ? Unsafe.BitCast<T, Complex>(mode) : Unsafe.BitCast<T, ComplexSingle>(mode);

    private static T Rounded(Complex mode) =>
        typeof(T) == typeof(Complex) ? Unsafe.BitCast<Complex, T>(mode) : Unsafe.BitCast<ComplexSingle, T>((ComplexSingle)mode);
}

/// <summary>A <see cref="HermitianConvolutionPlan{T}"/> in double precision.</summary>
public sealed class HermitianConvolutionPlan : HermitianConvolutionPlan<Complex>
{
    /// <inheritdoc cref="HermitianConvolutionPlan{T}.HermitianConvolutionPlan(ReadOnlySpan{int}, int, int, int, ConvolutionOptions)"/>
    public HermitianConvolutionPlan(
        ReadOnlySpan<int> shape, int inputCount = 2, int outputCount = 1, int degree = 2, ConvolutionOptions? options = null)
        : base(shape, inputCount, outputCount, degree, options)
    {
    }

    internal HermitianConvolutionPlan(int[] shape, Runner runner)
        : base(shape, runner)
    {
    }

    /// <inheritdoc cref="HermitianConvolutionPlan{T}.Convolve{TMultiplier}"/>
    public new void Convolve<TMultiplier>(
        ReadOnlySpan<Operand<Complex>> inputs,
        ReadOnlySpan<Operand<Complex>> outputs,
        TMultiplier multiplier,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null)
        where TMultiplier : struct, IRealMultiplier, allows ref struct =>
        base.Convolve(inputs, outputs, multiplier, cancellationToken, progress);

    /// <inheritdoc cref="HermitianConvolutionPlan{T}.Symmetrize"/>
    public new void Symmetrize(Operand<Complex> modes) => base.Symmetrize(modes);
}
