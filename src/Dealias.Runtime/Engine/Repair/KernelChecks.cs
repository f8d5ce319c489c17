using System.Numerics;
using static System.FormattableString;

namespace Dealias.Engine;

/// <summary>Checks the values of kernels that are given once and kept.</summary>
internal static unsafe class KernelChecks
{
    /// <param name="kernel">The scalars.</param>
    /// <param name="length">The number of elements.</param>
    /// <param name="elementScalars">The scalars in an element.</param>
    /// <param name="name">The parameter.</param>
    public static void Finite<T>(T* kernel, int length, int elementScalars, string name)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        long scalar = Samples<T>.FirstNonFinite(kernel, (long)length * elementScalars);
        if (scalar / elementScalars < length)
        {
            throw new ArgumentException(
                Invariant($"{name}[{scalar / elementScalars}] holds {kernel[scalar]}, but it should be finite."), name);
        }
    }
}
