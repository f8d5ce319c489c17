using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Dealias.Benchmarks.Peers;

/// <summary>The element-wise product that the peers need between their transforms, vectorised so that it does not count against them.</summary>
internal static unsafe class SpectrumProduct
{
    /// <summary>Multiplies interleaved complex values by others, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(double* product, double* factor, long count)
    {
        long index = 0;
        for (; Avx512F.IsSupported && index + 4 <= count; index += 4)
        {
            var a = Vector512.Load(product + (2 * index));
            var b = Vector512.Load(factor + (2 * index));
            Avx512F.FusedMultiplyAddSubtract(a, Avx512F.UnpackLow(b, b), Avx512F.Permute2x64(a, 0x55) * Avx512F.UnpackHigh(b, b)).Store(product + (2 * index));
        }

        for (; Fma.IsSupported && index + 2 <= count; index += 2)
        {
            var a = Vector256.Load(product + (2 * index));
            var b = Vector256.Load(factor + (2 * index));
            Fma.MultiplyAddSubtract(a, Avx.UnpackLow(b, b), Avx.Permute(a, 0x5) * Avx.UnpackHigh(b, b)).Store(product + (2 * index));
        }

        for (; index < count; index++)
        {
            ((Complex*)product)[index] *= ((Complex*)factor)[index];
        }
    }
}
