using System.Numerics;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Everyday;

public class NonFiniteTests
{
    private static readonly double[] _oddValues =
        [double.NaN, double.PositiveInfinity, double.NegativeInfinity, double.PositiveInfinity, 0];

    [Theory]
    [InlineData(1, 90)]
    [InlineData(2, 12)]
    [InlineData(3, 5)]
    public void EveryMethodAgreesWithTheSumItself(int rank, int longest)
    {
        IEnumerable<Case> batches = Cases.Batched(rank, longest).Draw(4, seed: 8);
        foreach (Case problem in Cases.WithEveryOption(rank, longest).Draw(14, seed: 7).Concat(batches))
        {
            CheckEveryMethod<double>(problem);
            CheckEveryMethod<float>(problem);
            CheckEveryMethod<Complex>(problem);
            CheckEveryMethod<ComplexSingle>(problem);
        }
    }

    [Fact]
    public void TheSignsOfAFoldedKernelStillCount()
    {
        foreach ((_, ConvolutionPlan<double> plan) in Plans.ByEveryMethod<double>(new Case([2], [4], ConvolutionMode.Circular)))
        {
            double[] output = new double[2];
            plan.Convolve([double.PositiveInfinity, 1], [2, -1, -1, -3], output);
            Assert.Equal([double.NaN, double.NegativeInfinity], output);
        }
    }

    [Theory]
    [InlineData(31)]
    [InlineData(400)]
    public void OnePixelOfALargeImageSpoilsJustItsFootprint(int side)
    {
        using ConvolutionPlan<float> plan = new([700, 900], [side, side], new() { Mode = ConvolutionMode.Same });
        (float[] image, float[] kernel) =
            (Values.Random<float>(700 * 900, new Random(1)), Values.Random<float>(side * side, new Random(2)));
        float[] clean = new float[image.Length];
        image[(350 * 900) + 600] = 0;
        plan.Convolve(image, kernel, clean);
        image[(350 * 900) + 600] = float.NaN;
        List<double> reports = [];
        plan.Convolve(image, kernel, image, CancellationToken.None, new Watcher(reports.Add));
        Assert.Equal(reports.Count - 1, reports.IndexOf(1));
        Assert.Equal(side * side, image.Count(float.IsNaN));
        Assert.True(float.IsNaN(image[(350 * 900) + 600]));
        Assert.True(image.Zip(clean).All(pair => float.IsNaN(pair.First) || pair.First == pair.Second));
    }

    private static T[] Sprinkled<T>(int[] shape, int count, Random random)
        where T : unmanaged
    {
        T[] values = Values.Random<T>(Values.Count(shape), random);
        for (; count > 0; count--)
        {
            double odd = _oddValues[random.Next(_oddValues.Length)];
            values[random.Next(values.Length)] =
                Values.From<T>(Values.IsComplex<T>() && count == 2 ? new Complex(-0.5, odd) : new Complex(odd, 0.5));
        }

        return values;
    }

    private static void CheckEveryMethod<T>(Case problem)
        where T : unmanaged
    {
        Random random = new(problem.Seed);
        int kind = random.Next(4);
        T[] signal = Sprinkled<T>(problem.Signal, kind == 0 ? 0 : random.Next(1, 4), random);
        T[] kernel = Sprinkled<T>(problem.Kernel, kind > 1 ? 0 : random.Next(1, 3), random);
        DirectSum sum = new(problem, Values.Widen(signal), Values.Widen(kernel), isReal: !Values.IsComplex<T>());
        double[] expected = Parts([.. Enumerable.Range(0, Values.Count(sum.Shape)).Select(sum.At)]);
        double bound = Values.Tolerance<T>()
            * Math.Max(FiniteNorm(expected), FiniteNorm(Parts(Values.Widen(signal))) * FiniteNorm(Parts(Values.Widen(kernel))));
        foreach ((Case forced, ConvolutionPlan<T> plan) in Plans.ByEveryMethod<T>(problem))
        {
            var output = new T[plan.OutputLength];
            Checker.Run<T>(forced, plan, signal, kernel, output);
            double[] actual = Parts(Values.Widen(output));
            string name = $"{typeof(T).Name} {forced} by '{plan.Recipe}'";
            Assert.True(expected.Select(Kind).SequenceEqual(actual.Select(Kind)), $"Other outputs are spoiled: {name}");
            Assert.True(
                FiniteNorm([.. actual.Zip(expected, (left, right) => left - right)]) <= bound, $"The finite outputs are wrong: {name}");

            T[] prepared = output.Length == signal.Length ? [.. signal] : new T[output.Length];
            Checker.RunPrepared<T>(forced, plan, output.Length == signal.Length ? prepared : signal, kernel, prepared);
            Assert.Equal(output, prepared);
        }
    }

    private static double[] Parts(Complex[] values) => [.. values.SelectMany(value => new[] { value.Real, value.Imaginary })];

    private static double Kind(double value) => double.IsFinite(value) ? 0 : value;

    private static double FiniteNorm(double[] values) => Math.Sqrt(values.Where(double.IsFinite).Sum(value => value * value));
}
