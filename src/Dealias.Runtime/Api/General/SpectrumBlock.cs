using System.Numerics;
using Dealias.Engine;

namespace Dealias;

/// <summary>Some values F[k] = Σ f[j]·exp(−2πi·jk/M) of the padded DFT of each input, and room for those of each output.</summary>
/// <typeparam name="T"><see cref="double"/> or <see cref="float"/>.</typeparam>
/// <remarks>
/// The sign and the scale are NumPy's. A block fits the first-level cache. No two of its spans overlap, and each fills whole vectors of up
/// to 512 bits. Real data shows only about half of its spectrum, so its multiplier must give at −k the conjugate of what it gives at k.
/// </remarks>
public readonly unsafe ref struct SpectrumBlock<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Planes<T> _planes;

    internal SpectrumBlock(Planes<T> planes, int length, BlockPlace<T> place)
    {
        _planes = planes;
        Length = length;
        Place = place;
    }

    /// <summary>The length of every span.</summary>
    public int Length { get; }

    /// <summary>The number of inputs.</summary>
    public int InputCount => _planes.Inputs;

    /// <summary>The number of outputs.</summary>
    public int OutputCount => _planes.Outputs;

    internal BlockPlace<T> Place { get; }

    private int Plane => _planes.Stride >> 1;

    /// <summary>The real parts of an input's spectrum.</summary>
    /// <param name="input">Its number, from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such input.</exception>
    public ReadOnlySpan<T> InputReal(int input) => new(_planes.Input(input), Length);

    /// <summary>The imaginary parts of an input's spectrum.</summary>
    /// <inheritdoc cref="InputReal"/>
    public ReadOnlySpan<T> InputImaginary(int input) => new(_planes.Input(input) + Plane, Length);

    /// <summary>The real parts of an output's spectrum. They are undefined until they are written.</summary>
    /// <param name="output">Its number, from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such output.</exception>
    public Span<T> OutputReal(int output) => new(_planes.Output(output), Length);

    /// <summary>The imaginary parts of an output's spectrum. They are undefined until they are written.</summary>
    /// <inheritdoc cref="OutputReal"/>
    public Span<T> OutputImaginary(int output) => new(_planes.Output(output) + Plane, Length);

    /// <summary>
    /// Works out each value's k on one axis: a whole number from −⌊M/2⌋ to ⌊(M − 1)/2⌋, as in NumPy's <c>fftfreq(M, 1/M)</c>.
    /// </summary>
    /// <param name="axis">The axis, from 0.</param>
    /// <exception cref="ArgumentOutOfRangeException">There is no such axis.</exception>
    /// <exception cref="InvalidOperationException">The method is <see cref="ConvolutionMethod.RightAngle"/>.</exception>
    public ReadOnlySpan<T> Wavenumbers(int axis)
    {
        Place.CheckAxis(axis);
        Span<T> wavenumbers = new(_planes.End + (axis * Plane), Length);
        Place.Wavenumbers.Fill(axis, Place, wavenumbers);
        return wavenumbers;
    }
}
