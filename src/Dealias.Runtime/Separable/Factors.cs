using System.Numerics;
using Dealias.Engine;
using Dealias.Requests;

namespace Dealias.Separable;

/// <summary>The values of a separable kernel: the scalars of one factor for each of a request's windows.</summary>
internal sealed unsafe class Factors<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The last factor stays this many powers of two from the ends of the range, so that its small taps keep their bits.</summary>
    private const int Margin = 30;

    private readonly Request _request;
    private readonly Pinned<T>[] _taps;

    /// <summary>
    /// Moves powers of two to the factor that runs last, until the sum of each other's magnitudes is just under 1. That changes no bit of an
    /// ordinary result, but what lies between two passes can no longer overflow or vanish.
    /// </summary>
    public Factors(Request request, T[][] factors)
    {
        (_request, _taps) = (request, Array.ConvertAll(factors, factor => new Pinned<T>(factor)));
        int last = Array.IndexOf(request.Windows, request.Windows.MaxBy(window => window.Axis));
        (int own, int limit) = (Exponent(factors[last]), SafeRange<T>.MostExponent - Margin);
        for (int place = 0; place < factors.Length; place++)
        {
            int moved = place == last ? 0 : Math.Clamp(Exponent(factors[place]), Math.Min(0, -limit - own), Math.Max(0, limit - own));
            Samples<T>.Scale(_taps[place].Start, factors[place].Length, -moved);
            Samples<T>.Scale(_taps[last].Start, factors[last].Length, moved);
            own += moved;
        }
    }

    public T* this[int place] => _taps[place].Start;

    /// <summary>Fills in the whole kernel.</summary>
    public void Multiply(T* kernel)
    {
        for (long tap = 0; tap < _request.KernelLength; tap++)
        {
            (T real, T imaginary, int element) = (T.One, T.Zero, _request.Kind.Element.Scalars);
            for (int place = 0; place < _taps.Length; place++)
            {
                int axis = _request.Windows[place].Axis;
                T* factor = this[place] + (tap / Request.Stride(_request.KernelShape, axis) % _request.KernelShape[axis] * element);
                (real, imaginary) = element == 1 ? (real * *factor, imaginary)
                    : place == 0 ? (factor[0], factor[1])
                    : ((real * factor[0]) - (imaginary * factor[1]), (real * factor[1]) + (imaginary * factor[0]));
            }

            (kernel[(tap * element) + element - 1], kernel[tap * element]) = (imaginary, real);
        }
    }

    /// <summary>The least power of two above the sum of the finite magnitudes, or 0 for zeros.</summary>
    private static int Exponent(T[] factor)
    {
        T[] sizes = Array.ConvertAll(Array.FindAll(factor, tap => T.IsFinite(tap) && tap != T.Zero), T.Abs);
        int largest = sizes.Length == 0 ? 0 : T.ILogB(sizes.Max());
        return sizes.Length == 0 ? 0 : largest + Math.ILogB(sizes.Sum(size => double.CreateTruncating(T.ScaleB(size, -largest)))) + 1;
    }
}
