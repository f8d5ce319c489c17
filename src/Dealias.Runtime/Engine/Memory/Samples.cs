using System.Numerics;
using System.Runtime.CompilerServices;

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

    /// <summary>The largest magnitude that is finite, or 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static T Largest(T* values, long count)
    {
        (Vector<T> infinity, Vector<T> lanes, T largest) = (new(T.PositiveInfinity), default, T.Zero);
        long index = 0;
        for (; index + Vector<T>.Count <= count; index += Vector<T>.Count)
        {
            Vector<T> sizes = Vector.Abs(Vector.Load(values + index));
            lanes = Vector.MaxNative(lanes, sizes & Vector.LessThan(sizes, infinity));
        }

        for (int lane = 0; lane < Vector<T>.Count; lane++)
        {
            largest = T.MaxNative(largest, lanes[lane]);
        }

        for (; index < count; index++)
        {
            largest = T.IsFinite(values[index]) ? T.MaxNative(largest, T.Abs(values[index])) : largest;
        }

        return largest;
    }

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
