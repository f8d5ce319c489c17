using System.Numerics;

namespace Dealias.Model;

/// <remarks>This part names the public types, which the attribute's generator does without.</remarks>
internal readonly partial record struct Element
{
    /// <exception cref="NotSupportedException">The type is not one that can be convolved.</exception>
    public static Element Of<T>() =>
        typeof(T) == typeof(double) ? new(Domain.Real, IsSingle: false)
        : typeof(T) == typeof(float) ? new(Domain.Real, IsSingle: true)
        : typeof(T) == typeof(Complex) ? new(Domain.Complex, IsSingle: false)
        : typeof(T) == typeof(ComplexSingle) ? new(Domain.Complex, IsSingle: true)
        : throw new NotSupportedException($"The element type is {typeof(T).Name}, but it should be double, float, System.Numerics.Complex or ComplexSingle.");

    /// <summary>Whether a type of Fourier modes is in single precision.</summary>
    /// <exception cref="NotSupportedException">The type is not complex.</exception>
    public static bool AreSingleModes<T>() => typeof(T) == typeof(ComplexSingle) || typeof(T) == typeof(Complex)
        ? typeof(T) == typeof(ComplexSingle)
        : throw new NotSupportedException($"The element type is {typeof(T).Name}, but it should be System.Numerics.Complex or ComplexSingle.");
}
