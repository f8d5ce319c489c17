using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Model;
using Dealias.Requests;
using Dealias.Transforms;

namespace Dealias;

/// <summary>
/// The discrete Fourier transform of arrays of one shape, in NumPy's order and with its sign: <c>rfftn</c> for real data, and <c>fftn</c> for
/// complex data. Every length takes O(N log N).
/// </summary>
/// <typeparam name="T">
/// <see cref="double"/> or <see cref="Complex"/>, whose spectra are <see cref="Complex"/>; or <see cref="float"/> or
/// <see cref="ComplexSingle"/>, whose spectra are <see cref="ComplexSingle"/>.
/// </typeparam>
/// <remarks>
/// Arrays are dense and row-major. A plan is immutable, and many threads may call it at once. A warm call allocates nothing. A complex field
/// and its spectrum may be the very same memory. A NaN or an infinity may spread to every output of its item.
/// </remarks>
public sealed unsafe class FourierPlan<T> : IDisposable
    where T : unmanaged
{
    private readonly FourierPipeline _pipeline;
    private readonly OperandRole _field;
    private readonly OperandRole _spectrum;
    private readonly OperandRole _writtenField;
    private readonly OperandRole _writtenSpectrum;
    private volatile bool _isDisposed;

    /// <summary>Plans a transform.</summary>
    /// <param name="shape">The length of the field on each axis. Without <see cref="FourierOptions.Axes"/>, it has 1 to 3.</param>
    /// <param name="options">The axes, the scaling and the threads, or null for the defaults.</param>
    /// <exception cref="ArgumentException">The shape is empty or too large, or the options do not fit it.</exception>
    /// <exception cref="NotSupportedException"><typeparamref name="T"/> is another type.</exception>
    public FourierPlan(ReadOnlySpan<int> shape, FourierOptions? options = null)
        : this(FourierRequest.Of(Element.Of<T>(), [.. shape], options ?? new FourierOptions()))
    {
    }

    internal FourierPlan(FourierRequest request)
    {
        _pipeline = FourierPipeline.Create(request);
        _field = new("field", -1, request.Shape, sizeof(T), OperandUse.Input);
        _spectrum = new("spectrum", -1, request.SpectrumShape, request.Element.IsSingle ? sizeof(ComplexSingle) : sizeof(Complex), OperandUse.Input);
        (_writtenField, _writtenSpectrum) = (_field with { Use = OperandUse.Output }, _spectrum with { Use = OperandUse.Output });
    }

    /// <summary>The length of the spectrum on each axis: that of the field, but ⌊n/2⌋ + 1 on the last transformed axis of real data.</summary>
    public ReadOnlySpan<int> SpectrumShape => _spectrum.Shape;

    /// <summary>The number of elements in the spectrum.</summary>
    public int SpectrumLength => _spectrum.Length;

    /// <summary>The bytes of buffers and tables that one call uses.</summary>
    public long WorkspaceBytes => _pipeline.WorkspaceBytes;

    /// <summary>Computes spectrum[k] = Σ field[j]·exp(−2πi·jk/n) along each axis, scaled as the options say.</summary>
    /// <param name="field">The field. It is not written, unless it is the spectrum.</param>
    /// <param name="spectrum">The result.</param>
    /// <exception cref="ArgumentException">An array is missing, has the wrong length, shape or precision, or overlaps wrongly.</exception>
    /// <exception cref="ObjectDisposedException">The plan has been disposed.</exception>
    [OverloadResolutionPriority(1)]
    public void Forward(ReadOnlySpan<T> field, Span<Complex> spectrum) => Run(field, spectrum, isInverse: false);

    /// <inheritdoc cref="Forward(ReadOnlySpan{T}, Span{Complex})"/>
    [OverloadResolutionPriority(1)]
    public void Forward(ReadOnlySpan<T> field, Span<ComplexSingle> spectrum) => Run(field, spectrum, isInverse: false);

    /// <inheritdoc cref="Forward(ReadOnlySpan{T}, Span{Complex})"/>
    public void Forward(Operand<T> field, Operand<Complex> spectrum) => Forward(field.Elements(_field), spectrum.Elements(_writtenSpectrum));

    /// <inheritdoc cref="Forward(ReadOnlySpan{T}, Span{Complex})"/>
    public void Forward(Operand<T> field, Operand<ComplexSingle> spectrum) => Forward(field.Elements(_field), spectrum.Elements(_writtenSpectrum));

    /// <summary>
    /// Computes field[j] = Σ spectrum[k]·exp(2πi·jk/n) along each axis, scaled as the options say. For real data it ignores, as NumPy does,
    /// what no real field has: in one dimension, the imaginary parts at 0 and n/2.
    /// </summary>
    /// <param name="spectrum">The spectrum. It is not written, unless it is the field.</param>
    /// <param name="field">The result.</param>
    /// <inheritdoc cref="Forward(ReadOnlySpan{T}, Span{Complex})" path="/exception"/>
    [OverloadResolutionPriority(1)]
    public void Inverse(ReadOnlySpan<Complex> spectrum, Span<T> field) => Run(field, spectrum, isInverse: true);

    /// <inheritdoc cref="Inverse(ReadOnlySpan{Complex}, Span{T})"/>
    [OverloadResolutionPriority(1)]
    public void Inverse(ReadOnlySpan<ComplexSingle> spectrum, Span<T> field) => Run(field, spectrum, isInverse: true);

    /// <inheritdoc cref="Inverse(ReadOnlySpan{Complex}, Span{T})"/>
    public void Inverse(Operand<Complex> spectrum, Operand<T> field) => Inverse(spectrum.Elements(_spectrum), field.Elements(_writtenField));

    /// <inheritdoc cref="Inverse(ReadOnlySpan{Complex}, Span{T})"/>
    public void Inverse(Operand<ComplexSingle> spectrum, Operand<T> field) => Inverse(spectrum.Elements(_spectrum), field.Elements(_writtenField));

    /// <inheritdoc cref="MultiArrayPlan{T}.Dispose"/>
    public void Dispose()
    {
        _isDisposed = true;
        _pipeline.Close();
    }

    internal void Run<TMode>(ReadOnlySpan<T> field, ReadOnlySpan<TMode> spectrum, bool isInverse)
        where TMode : unmanaged
    {
        ObjectDisposedException.ThrowIf(_isDisposed, this);
        if (sizeof(TMode) != _spectrum.ElementBytes)
        {
            string needed = typeof(TMode) == typeof(Complex) ? nameof(ComplexSingle) : nameof(Complex);
            throw new ArgumentException($"The spectrum is {typeof(TMode).Name}, but for {typeof(T).Name} it should be {needed}.", nameof(spectrum));
        }

        Shapes.CheckLength(field.Length, _field.Length, _field.Shape, nameof(field));
        Shapes.CheckLength(spectrum.Length, _spectrum.Length, _spectrum.Shape, nameof(spectrum));
        fixed (T* values = field)
        {
            fixed (TMode* modes = spectrum)
            {
                if (values < modes + spectrum.Length && modes < (void*)(values + field.Length) && (values != modes || typeof(T) != typeof(TMode)))
                {
                    (string read, string written) = isInverse ? (nameof(spectrum), nameof(field)) : (nameof(field), nameof(spectrum));
                    throw typeof(T) == typeof(TMode) ? Shapes.PartialOverlap(read, written)
                        : new ArgumentException($"The {written} overlaps the {read}, but only complex data is transformed in place.", written);
                }

                _pipeline.Run(isInverse ? modes : (void*)values, isInverse ? values : (void*)modes, isInverse);
            }
        }
    }
}
