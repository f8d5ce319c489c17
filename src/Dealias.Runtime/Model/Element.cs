using System.Numerics;

namespace Dealias.Model;

/// <summary>The type of an array's elements, as the engine sees it.</summary>
internal readonly record struct Element(Domain Domain, bool IsSingle)
{
    /// <summary>The scalars in an element.</summary>
    public int Scalars => Domain == Domain.Real ? 1 : 2;

    /// <exception cref="NotSupportedException">The type is not one that can be convolved.</exception>
    public static Element Of<T>() =>
        typeof(T) == typeof(double) ? new(Domain.Real, IsSingle: false)
        : typeof(T) == typeof(float) ? new(Domain.Real, IsSingle: true)
        : typeof(T) == typeof(Complex) ? new(Domain.Complex, IsSingle: false)
        : throw new NotSupportedException($"The element type is {typeof(T).Name}, but it should be double, float or System.Numerics.Complex.");
}
