using System.Numerics;
using Dealias.Tests.Checking;

namespace Dealias.Tests.General;

/// <summary>An array whose indices start anywhere, with sums over it by their definitions. It shares no code with the library.</summary>
internal sealed record Series(int[] First, int[] Shape, Complex[] Values)
{
    public double Norm => Checking.Values.Norm(Values);

    public static Series Of<T>(T[] values, int[] shape, int[]? first = null) =>
        new(first ?? new int[shape.Length], shape, Checking.Values.Widen(values));

    public static Series From(int[] first, int[] shape, Func<int[], Complex> value) =>
        new(first, shape, [.. Indices(first, shape).Select(value)]);

    /// <summary>Every index of a box, in row-major order.</summary>
    public static IEnumerable<int[]> Indices(int[] first, int[] shape) => first.Length == 0
        ? [[]]
        : from outer in Indices(first[..^1], shape[..^1])
          from last in Enumerable.Range(first[^1], shape[^1])
          select (int[])[.. outer, last];

    public static Series Product(IEnumerable<Series> factors) => factors.Aggregate((left, right) =>
    {
        DirectSum sum = new(new Case(left.Shape, right.Shape), left.Values, right.Values);
        Complex[] values = [.. Enumerable.Range(0, Checking.Values.Count(sum.Shape)).Select(sum.At)];
        return new Series([.. left.First.Zip(right.First, (a, b) => a + b)], sum.Shape, values);
    });

    /// <summary>The value at an index, which is zero outside the array.</summary>
    public Complex At(int[] index)
    {
        int offset = 0;
        for (int axis = 0; axis < index.Length; axis++)
        {
            int place = index[axis] - First[axis];
            if (place < 0 || place >= Shape[axis])
            {
                return Complex.Zero;
            }

            offset = (offset * Shape[axis]) + place;
        }

        return Values[offset];
    }

    /// <summary>The periodic series that this one gives when indices that are congruent modulo some lengths are added up.</summary>
    public Func<int[], Complex> Wrapped(long[] periods)
    {
        ILookup<long, Complex> terms = Indices(First, Shape).Zip(Values).ToLookup(term => Offset(term.First), term => term.Second);
        return index => terms[Offset(index)].Aggregate(Complex.Zero, Complex.Add);

        long Offset(int[] index) =>
            index.Zip(periods).Aggregate(0L, (offset, axis) => (offset * axis.Second) + Modulo(axis.First, axis.Second));
    }

    /// <summary>Σ f[j]·exp(−2πi·jk/M).</summary>
    public Complex Transform(int[] k, long[] periods)
    {
        long order = periods.Aggregate(1L, (product, period) => product * period);
        (CompensatedSum real, CompensatedSum imaginary) = (default, default);
        foreach ((int[] j, Complex value) in Indices(First, Shape).Zip(Values))
        {
            long turn = periods.Select((period, axis) => (long)j[axis] * k[axis] * (order / period)).Sum();
            turn = Modulo(turn + (order / 2), order) - (order / 2);
            (double sine, double cosine) = double.SinCosPi(-2.0 * turn / order);
            real.Add(value.Real, cosine);
            real.Add(-value.Imaginary, sine);
            imaginary.Add(value.Real, sine);
            imaginary.Add(value.Imaginary, cosine);
        }

        return new Complex(real.Value, imaginary.Value);
    }

    /// <summary>Asserts that ‖error‖₂ / max(‖result‖₂, scale) is within the tolerance of an element type.</summary>
    public void AssertNear<T>(Func<int[], Complex> expected, double scale, string name)
    {
        double error = Checking.Values.Error([.. Values.Zip(Indices(First, Shape).Select(expected))], Values.Length, scale);
        Assert.True(error <= Checking.Values.Tolerance<T>(), $"The error is {error:G3}: {name}");
    }

    private static long Modulo(long value, long period) => ((value % period) + period) % period;
}
