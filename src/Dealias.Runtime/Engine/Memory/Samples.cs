using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Dealias.Engine;

/// <summary>
/// Sums and scans runs of scalars of any length. These are optimised from their first call, since a stream has deadlines.
/// </summary>
internal static unsafe class Samples<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Adds two runs. The sum may be either of them.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(T* left, T* right, T* sum, long count)
    {
        long index = 0;
        for (; index + Vector<T>.Count <= count; index += Vector<T>.Count)
        {
            (Vector.Load(left + index) + Vector.Load(right + index)).Store(sum + index);
        }

        for (; index < count; index++)
        {
            sum[index] = left[index] + right[index];
        }
    }

    /// <summary>The largest finite magnitude, or 0. The search may end at one that is enough.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Largest(T* values, long count, T enough)
    {
        (Vector<T> infinity, Vector<T> lanes, T largest) = (new(T.PositiveInfinity), default, T.Zero);
        long index = 0;
        for (; index + Vector<T>.Count <= count && Vector.LessThanAll(lanes, new Vector<T>(enough)); index += Vector<T>.Count)
        {
            Vector<T> sizes = Vector.Abs(Vector.Load(values + index));
            lanes = Vector.MaxNative(lanes, sizes & Vector.LessThan(sizes, infinity));
        }

        for (int lane = 0; lane < Vector<T>.Count && index > 0; lane++)
        {
            largest = T.MaxNative(largest, lanes[lane]);
        }

        for (; index < count && largest < enough; index++)
        {
            largest = T.IsFinite(values[index]) ? T.MaxNative(largest, T.Abs(values[index])) : largest;
        }

        return largest;
    }

    /// <inheritdoc cref="Largest(T*, long, T)"/>
    public static T Largest(T* values, long count) => Largest(values, count, T.PositiveInfinity);

    /// <summary>Multiplies by a power of two, which may itself be beyond the type's range.</summary>
    public static void Scale(T* values, long count, int exponent)
    {
        (T factor, long index) = (T.ScaleB(T.One, exponent), 0);
        for (; T.IsNormal(factor) && index + Vector<T>.Count <= count; index += Vector<T>.Count)
        {
            (Vector.Load(values + index) * factor).Store(values + index);
        }

        for (; index < count; index++)
        {
            values[index] = T.ScaleB(values[index], exponent);
        }
    }

    /// <summary>Whether one vector of any instruction set is finite. It is quick for the processor's widest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool IsVectorFinite(T* vector, int lanes) =>
        Vector512.IsHardwareAccelerated && lanes == Vector512<T>.Count ? Vector512.Load(vector) - Vector512.Load(vector) == Vector512<T>.Zero
        : lanes == Vector<T>.Count ? Vector.Load(vector) - Vector.Load(vector) == Vector<T>.Zero
        : FirstNonFinite(vector, lanes) == lanes;

    /// <summary>The index of the first NaN or infinity, or the count if there is none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static long FirstNonFinite(T* values, long count)
    {
        Vector<T> infinity = new(T.PositiveInfinity);
        long index = 0;
        while (index + Vector<T>.Count <= count && Vector.LessThanAll(Vector.Abs(Vector.Load(values + index)), infinity))
        {
            index += Vector<T>.Count;
        }

        while (index < count && T.IsFinite(values[index]))
        {
            index++;
        }

        return index;
    }
}
