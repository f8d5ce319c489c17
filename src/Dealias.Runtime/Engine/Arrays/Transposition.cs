using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Dealias.Engine;

/// <summary>Moves elements between interleaved items, where each position has one of every item, and dense ones.</summary>
/// <param name="interleaved">The first item's element at the first position.</param>
/// <param name="stride">The scalars from one position to the next there.</param>
/// <param name="dense">The first dense item.</param>
/// <param name="pitch">The scalars from one dense item to the next.</param>
/// <param name="element">The scalars in an element.</param>
internal readonly unsafe struct Transposition<T>(T* interleaved, nint stride, T* dense, nint pitch, int element)
    where T : unmanaged
{
    private const int Side = 4;

    /// <summary>Positions are often a page or more apart, and the processor does not prefetch so far.</summary>
    private const int PositionsAhead = 8;

    public enum Way
    {
        ToDense,
        FromDense,
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(nint positions, nint items, Way way)
    {
        nint squares = element == 1 && Avx.IsSupported ? items / Side * Side : 0;
        (nint sourceStep, nint targetStep) = way == Way.ToDense ? (stride, pitch) : (pitch, stride);
        for (nint position = 0; position < positions; position += Side)
        {
            T* across = interleaved + (position * stride), along = dense + (position * element);
            nint side = Math.Min(Side, positions - position), item = 0;
            for (nint row = 0; row < Side; row++)
            {
                Prefetch.Lines(across + ((PositionsAhead + row) * stride), (items * element * sizeof(T)) + 56);
            }

            for (; side == Side && item < squares; item += Side)
            {
                T* mixed = across + item, own = along + (item * pitch);
                Square(way == Way.ToDense ? mixed : own, sourceStep, way == Way.ToDense ? own : mixed, targetStep);
            }

            for (; item < items; item++)
            {
                T* mixed = across + (item * element), own = along + (item * pitch);
                if (way == Way.ToDense)
                {
                    Line(mixed, stride, own, element, side);
                }
                else
                {
                    Line(own, element, mixed, stride, side);
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Square(T* source, nint sourceStep, T* target, nint targetStep)
    {
        if (typeof(T) == typeof(double))
        {
            double* rows = (double*)source, later = rows + (2 * sourceStep), columns = (double*)target;
            for (int half = 0; half < Side; half += 2, columns += 2 * targetStep)
            {
                var even = Vector256.Create(Vector128.Load(rows + half), Vector128.Load(later + half));
                var odd = Vector256.Create(Vector128.Load(rows + sourceStep + half), Vector128.Load(later + sourceStep + half));
                Avx.UnpackLow(even, odd).Store(columns);
                Avx.UnpackHigh(even, odd).Store(columns + targetStep);
            }

            return;
        }

        float* from = (float*)source, to = (float*)target;
        (Vector128<float> a, Vector128<float> b) = (Vector128.Load(from), Vector128.Load(from + sourceStep));
        (Vector128<float> c, Vector128<float> d) = (Vector128.Load(from + (2 * sourceStep)), Vector128.Load(from + (3 * sourceStep)));
        (a, b, c, d) = (Sse.UnpackLow(a, c), Sse.UnpackLow(b, d), Sse.UnpackHigh(a, c), Sse.UnpackHigh(b, d));
        Sse.UnpackLow(a, b).Store(to);
        Sse.UnpackHigh(a, b).Store(to + targetStep);
        Sse.UnpackLow(c, d).Store(to + (2 * targetStep));
        Sse.UnpackHigh(c, d).Store(to + (3 * targetStep));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Line(T* source, nint sourceStep, T* target, nint targetStep, nint count)
    {
        for (; count > 0 && element == 1; count--, source += sourceStep, target += targetStep)
        {
            *target = *source;
        }

        for (; count > 0; count--, source += sourceStep, target += targetStep)
        {
            Unsafe.CopyBlockUnaligned(target, source, (uint)(2 * sizeof(T)));
        }
    }
}
