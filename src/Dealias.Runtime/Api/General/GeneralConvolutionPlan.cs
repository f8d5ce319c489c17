using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias;

/// <summary>
/// A general convolution: it pads some inputs of one shape to M, transforms them, lets a multiplier make the spectra of the outputs, and
/// transforms those back.
/// </summary>
/// <typeparam name="T"><see cref="double"/>, <see cref="float"/>, <see cref="Complex"/> or <see cref="ComplexSingle"/>.</typeparam>
/// <remarks>
/// For inputs of length L and degree d, M is at least d(L − 1) + 1, or exactly <see cref="ConvolutionOptions.PaddedLengths"/>, which may be
/// as little as L. <see cref="ConvolutionMode.Full"/> gives the first min(d(L − 1) + 1, M) elements of each result, and
/// <see cref="ConvolutionMode.Truncated"/> the first L. <see cref="ConvolutionMode.Circular"/> gives all M, which is L unless it is given:
/// a multiplier that correlates needs that, since its negative lags are the last elements.
/// </remarks>
public sealed unsafe class GeneralConvolutionPlan<T> : MultiArrayPlan<T>
    where T : unmanaged
{
    private readonly OperandRole[] _recordingRoles;
    private readonly string? _whyNoTransforms;

    /// <summary>Plans a general convolution.</summary>
    /// <param name="shape">L for each of 1 to 3 axes.</param>
    /// <param name="inputCount">The number of inputs, from 1 to 64.</param>
    /// <param name="outputCount">The number of outputs, from 1 to 64.</param>
    /// <param name="degree">The most spectra that the multiplier multiplies together, from 1 to 64.</param>
    /// <param name="options">
    /// What to compute and how, or null for full results. Real data may take the faster <see cref="ConvolutionMethod.RightAngle"/> if the
    /// multiplier is a polynomial in the spectra with real coefficients, and M is left to the planner.
    /// </param>
    /// <exception cref="ArgumentException">The shape or a number is out of range, or the options cannot serve them.</exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is another type.</exception>
    public GeneralConvolutionPlan(
        ReadOnlySpan<int> shape, int inputCount = 2, int outputCount = 1, int degree = 2, ConvolutionOptions? options = null)
        : this(Runner.Of(new MultiplierRequest([.. shape], inputCount, outputCount, degree, options ?? ConvolutionOptions.Default)
                .General(Element.Of<T>())))
    {
    }

    internal GeneralConvolutionPlan(Runner runner)
        : base(runner)
    {
        long[] shape = [.. Lengths[..^1], IsReal ? (Lengths[^1] / 2) + 1 : Lengths[^1]];
        double length = shape.Aggregate(1.0, (count, axis) => count * axis);
        IEnumerable<int[]> shapes = Request.InputShapes.Select(_ => Array.ConvertAll(shape, axis => (int)axis));
        _recordingRoles = [.. ProductRoles, .. OperandRole.List("transforms", shapes, sizeof(Complex), OperandUse.Transform)];
        _whyNoTransforms =
            Recipe.Method == ConvolutionMethod.RightAngle ? "RightAngle does not compute the DFT. Use the default method for transforms."
            : length > int.MaxValue ? $"A transform of the shape {string.Join('x', shape)} is too large for an array."
            : null;
    }

    /// <summary>
    /// The shape of the transforms of <see cref="ConvolveAndTransform"/>: M on each axis, but ⌊M/2⌋ + 1 on the last of real data.
    /// </summary>
    /// <exception cref="InvalidOperationException">The method has no transforms, or they are too large for an array.</exception>
    public ReadOnlySpan<int> TransformShape => RecordingRoles[^1].Shape;

    /// <summary>The number of elements in each of those transforms.</summary>
    /// <inheritdoc cref="TransformShape" path="/exception"/>
    public int TransformLength => RecordingRoles[^1].Length;

    private bool IsReal => Request.Problem.Domain == Domain.Real;

    private OperandRole[] RecordingRoles => _whyNoTransforms is null ? _recordingRoles : throw new InvalidOperationException(_whyNoTransforms);

    /// <summary>Computes the outputs whose spectra a multiplier makes from those of the inputs.</summary>
    /// <typeparam name="TMultiplier">The type of the multiplier.</typeparam>
    /// <param name="inputs">The inputs. None is written, unless it is an output.</param>
    /// <param name="outputs">The results.</param>
    /// <param name="multiplier">The multiplier. It may differ from call to call.</param>
    /// <param name="cancellationToken">Stops the call between two steps of its work.</param>
    /// <param name="progress">Gets the fraction done, on the calling thread. It never falls, and ends at 1.</param>
    /// <exception cref="ArgumentException">An array is missing, has the wrong length or shape, or overlaps wrongly.</exception>
    /// <exception cref="ObjectDisposedException">The plan has been disposed.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public void Convolve<TMultiplier>(
        ReadOnlySpan<Operand<T>> inputs,
        ReadOnlySpan<Operand<T>> outputs,
        TMultiplier multiplier,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null)
        where TMultiplier : struct, IMultiplier, allows ref struct =>
        Run(inputs, outputs, ForSpectra(ref multiplier), new CallControl(cancellationToken, progress));

    /// <summary>
    /// Convolves the inputs with each other, and also gives the DFT of each, padded to M: NumPy's <c>rfftn(f, M)</c> for real data, and
    /// <c>fftn(f, M)</c> for complex data. No further transform is needed for that.
    /// </summary>
    /// <param name="inputs">The inputs. None is written, unless it is the output.</param>
    /// <param name="output">The result.</param>
    /// <param name="transforms">An array of <see cref="TransformShape"/> for each input. It must overlap no other array.</param>
    /// <param name="cancellationToken">Stops the call between two steps of its work.</param>
    /// <param name="progress">Gets the fraction done, on the calling thread. It never falls, and ends at 1.</param>
    /// <exception cref="ArgumentException">An array is missing, has the wrong length or shape, or overlaps wrongly.</exception>
    /// <exception cref="InvalidOperationException">The plan is no plain convolution, or has no transforms.</exception>
    /// <exception cref="ObjectDisposedException">The plan has been disposed.</exception>
    /// <exception cref="OperationCanceledException">The call was cancelled.</exception>
    public void ConvolveAndTransform(
        ReadOnlySpan<Operand<T>> inputs,
        Operand<T> output,
        ReadOnlySpan<Operand<Complex>> transforms,
        CancellationToken cancellationToken = default,
        IProgress<double>? progress = null)
    {
        var product = ProductMultiplier.Of(Request);
        void** arrays = stackalloc void*[RecordingRoles.Length];
        TransformRecorder recorder = new(product, (Complex**)(arrays + ProductRoles.Length), Lengths, IsReal);
        MultiplierCall multiplier = ForSpectra(ref recorder);
        Run(new OperandList<T>(RecordingRoles, inputs, new(in output), transforms), arrays, &multiplier, new CallControl(cancellationToken, progress));
    }
}
