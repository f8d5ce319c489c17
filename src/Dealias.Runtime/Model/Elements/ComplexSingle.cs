using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;

namespace Dealias;

/// <summary>A complex number in single precision: the real part and then the imaginary part, as radios and NumPy's <c>complex64</c> store them.</summary>
/// <param name="real">The real part.</param>
/// <param name="imaginary">The imaginary part.</param>
/// <remarks>For any other function, convert it to <see cref="Complex"/>, which loses nothing.</remarks>
[StructLayout(LayoutKind.Sequential)]
public readonly struct ComplexSingle(float real, float imaginary) : IEquatable<ComplexSingle>
{
    /// <summary>The real part.</summary>
    public float Real { get; } = real;

    /// <summary>The imaginary part.</summary>
    public float Imaginary { get; } = imaginary;

    /// <summary>Widens a number exactly.</summary>
    /// <param name="value">The number.</param>
    public static implicit operator Complex(ComplexSingle value) => new(value.Real, value.Imaginary);

    /// <summary>Rounds each part of a number to nearest.</summary>
    /// <param name="value">The number.</param>
    public static explicit operator ComplexSingle(Complex value) => new((float)value.Real, (float)value.Imaginary);

    /// <summary>Adds two numbers.</summary>
    /// <param name="left">The first number.</param>
    /// <param name="right">The second.</param>
    public static ComplexSingle operator +(ComplexSingle left, ComplexSingle right) => new(left.Real + right.Real, left.Imaginary + right.Imaginary);

    /// <summary>Subtracts the second number from the first.</summary>
    /// <inheritdoc cref="op_Addition" path="/param"/>
    public static ComplexSingle operator -(ComplexSingle left, ComplexSingle right) => new(left.Real - right.Real, left.Imaginary - right.Imaginary);

    /// <summary>Multiplies two numbers in double precision, so that only a result that is too large overflows.</summary>
    /// <inheritdoc cref="op_Addition" path="/param"/>
    public static ComplexSingle operator *(ComplexSingle left, ComplexSingle right) => (ComplexSingle)((Complex)left * (Complex)right);

    /// <summary>Divides the first number by the second, in double precision too.</summary>
    /// <inheritdoc cref="op_Addition" path="/param"/>
    public static ComplexSingle operator /(ComplexSingle left, ComplexSingle right) => (ComplexSingle)((Complex)left / (Complex)right);

    /// <summary>Whether both parts are equal. A NaN equals nothing.</summary>
    /// <inheritdoc cref="op_Addition" path="/param"/>
    public static bool operator ==(ComplexSingle left, ComplexSingle right) => left.Real == right.Real && left.Imaginary == right.Imaginary;

    /// <summary>Whether either part differs.</summary>
    /// <inheritdoc cref="op_Addition" path="/param"/>
    public static bool operator !=(ComplexSingle left, ComplexSingle right) => !(left == right);

    /// <inheritdoc/>
    public bool Equals(ComplexSingle other) => Real.Equals(other.Real) && Imaginary.Equals(other.Imaginary);

    /// <inheritdoc/>
    public override bool Equals(object? obj) => obj is ComplexSingle other && Equals(other);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Real, Imaginary);

    /// <summary>The two parts, as <see cref="Complex"/> spells them.</summary>
    /// <returns>Text such as <c>&lt;1; -2&gt;</c>.</returns>
    public override string ToString() => string.Create(CultureInfo.CurrentCulture, $"<{Real}; {Imaginary}>");
}
