using System.Numerics;
using System.Runtime.InteropServices;

namespace Dealias.Tests.Checking;

/// <summary>Test data of each element type.</summary>
internal static class Values
{
    public static bool IsSingle<T>() => typeof(T) == typeof(float) || typeof(T) == typeof(ComplexSingle);

    public static bool IsComplex<T>() => typeof(T) == typeof(Complex) || typeof(T) == typeof(ComplexSingle);

    public static double Tolerance<T>() => IsSingle<T>() ? 1e-6 : 2e-15;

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
        typeof(T) == typeof(double) ? (T)(object)value.Real : typeof(T) == typeof(float) ? (T)(object)(float)value.Real
        : typeof(T) == typeof(ComplexSingle) ? (T)(object)(ComplexSingle)value : (T)(object)value;

    public static Complex Widen<T>(T value) =>
        typeof(T) == typeof(double) ? (double)(object)value : typeof(T) == typeof(float) ? (float)(object)value
        : typeof(T) == typeof(ComplexSingle) ? (ComplexSingle)(object)value : (Complex)(object)value;

    public static Complex[] Widen<T>(T[] values) => Array.ConvertAll(values, Widen);

    /// <summary>The exponents of the least normal number, and of the largest.</summary>
    public static (int Least, int Most) Exponents<T>() => IsSingle<T>() ? (-126, 127) : (-1022, 1023);

    /// <summary>The values times a power of two.</summary>
    public static T[] Scaled<T>(T[] values, int exponent) => Array.ConvertAll(
        Widen(values), value => From<T>(new Complex(Math.ScaleB(value.Real, exponent), Math.ScaleB(value.Imaginary, exponent))));

    public static double Norm(IEnumerable<Complex> values) =>
        Math.Sqrt(values.Sum(value => (value.Real * value.Real) + (value.Imaginary * value.Imaginary)));

    /// <summary>
    /// ‖error‖₂ / max(‖result‖₂, scale), from some of the outputs, whose norms are scaled up to the whole. The result is the expected one,
    /// so that a wrong output cannot widen its own tolerance.
    /// </summary>
    public static double Error(IReadOnlyList<(Complex Actual, Complex Expected)> sample, int outputs, double scale)
    {
        double whole = Math.Sqrt((double)outputs / sample.Count);
        double error = whole * Norm(sample.Select(point => point.Actual - point.Expected));
        return error == 0 ? 0 : error / Math.Max(whole * Norm(sample.Select(point => point.Expected)), scale);
    }

    /// <summary>No output can pass max|f|·Σ|g|, whatever the boundary. That finds a wild value among those that a sample leaves out.</summary>
    public static void AssertBounded(Complex[] actual, Complex[] signal, Complex[] kernel, string name)
    {
        double bound = 1.001 * signal.Max(Complex.Abs) * kernel.Sum(Complex.Abs);
        int wild = Array.FindIndex(actual, value => !(Complex.Abs(value) <= bound));
        Assert.True(wild < 0, $"[{wild}] is {actual.ElementAtOrDefault(wild)}: {name}");
    }

    public static bool SameBits<T>(ReadOnlySpan<T> left, ReadOnlySpan<T> right)
        where T : unmanaged => MemoryMarshal.AsBytes(left).SequenceEqual(MemoryMarshal.AsBytes(right));
}
