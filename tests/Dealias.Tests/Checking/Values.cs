using System.Numerics;
using System.Runtime.InteropServices;

namespace Dealias.Tests.Checking;

/// <summary>Test data of each element type.</summary>
internal static class Values
{
    public static double Tolerance<T>() => typeof(T) == typeof(float) ? 1e-6 : 2e-15;

    public static int Count(int[] shape) => shape.Aggregate(1, (count, length) => count * length);

    /// <summary>Uniform values with mean zero.</summary>
    public static T[] Random<T>(int count, Random random)
        where T : unmanaged
    {
        var values = new T[count];
        for (int index = 0; index < count; index++)
        {
            values[index] = From<T>(new Complex(random.NextDouble() - 0.5, random.NextDouble() - 0.5));
        }

        return values;
    }

    public static T From<T>(Complex value) =>
        typeof(T) == typeof(double) ? (T)(object)value.Real : typeof(T) == typeof(float) ? (T)(object)(float)value.Real : (T)(object)value;

    public static Complex Widen<T>(T value) =>
        typeof(T) == typeof(double) ? (double)(object)value : typeof(T) == typeof(float) ? (float)(object)value : (Complex)(object)value;

    public static Complex[] Widen<T>(T[] values) => Array.ConvertAll(values, Widen);

    public static double Norm(IEnumerable<Complex> values) =>
        Math.Sqrt(values.Sum(value => (value.Real * value.Real) + (value.Imaginary * value.Imaginary)));

    public static bool SameBits<T>(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
        where T : unmanaged => MemoryMarshal.AsBytes(left).SequenceEqual(MemoryMarshal.AsBytes(right));
}
