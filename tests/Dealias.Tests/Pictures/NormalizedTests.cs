using System.Numerics;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Pictures;

public sealed class NormalizedTests
{
    [Theory]
    [InlineData(0)]
    [InlineData(1e6)]
    [InlineData(1e13)]
    public void APatchThatWasScaledAndShiftedScoresOneAtItsPlace(double offset)
    {
        Random random = new(1);
        double[,] image = Picture(120, 150, (_, _) => offset + random.NextDouble());
        double[,] scores = Convolution.CorrelateNormalized(image, Picture(16, 21, (row, column) => (3 * (image[40 + row, 70 + column] - offset)) - 500));
        Assert.Equal([105, 130], Shapes.Of(scores, ""));
        Assert.Equal(1, scores[40, 70], 1e-12);
        Assert.Single(scores.Cast<double>(), score => score > 0.5);
    }

    [Fact]
    public void SoItDoesInSinglePrecision()
    {
        Random random = new(1);
        float[,] image = Picture(120, 150, (_, _) => 1e6f + random.Next(256));
        Assert.Equal(1, Convolution.CorrelateNormalized(image, Picture(16, 21, (row, column) => (image[40 + row, 70 + column] / 4) - 7))[40, 70], 1e-6);
    }

    [Fact]
    public void WhatIsFlatScoresZeroAndANaNStaysInItsWindows()
    {
        double[] image = [0.1, 0.1, 0.1, 0.1, 5, 0.1, double.NaN, 1, 2, 3, double.PositiveInfinity];
        double[] expected = [0, 0, Math.Sqrt(0.75), 0, double.NaN, double.NaN, double.NaN, 1, double.NaN];
        double[] scores = Convolution.CorrelateNormalized(image, [1, 2, 3]);
        Assert.All(expected.Zip(scores), pair => Assert.Equal(pair.First, pair.Second, 1e-15));
        Assert.Equal([0, 0], scores[..2]);
        Assert.Equal([0, 0, 0, 0], Convolution.CorrelateNormalized(image.AsSpan(..6), [0.7, 0.7, 0.7]));
        Assert.Equal([0, double.NaN], Convolution.CorrelateNormalized([4, double.PositiveInfinity], [2]));
        Assert.Equal([double.NaN, double.NaN], Convolution.CorrelateNormalized([1, 2, 4], [1, double.NaN]));
    }

    [Fact]
    public void ATemplateThatDoesNotFitIsRefused()
    {
        Assert.Contains("should fit within the image, (3, 9)", Assert.Throws<ArgumentException>(
            "template", () => Convolution.CorrelateNormalized(new float[3, 9], new float[4, 2])).Message);
        Assert.Throws<ArgumentException>("template", () => Convolution.CorrelateNormalized([1, 2], []));
        Assert.Throws<ArgumentNullException>("image", () => Convolution.CorrelateNormalized(null, new double[1, 1, 1]));
    }

    /// <summary>The volumes are whole numbers with steps and spikes, times a power of two, so the reference can be exact.</summary>
    [Fact]
    public void ScoresAreAccurateBesideStepsAndSpikesAtAnyScale()
    {
        Random random = new(2);
        for (int round = 0; round < 150; round++)
        {
            int[] window = [random.Next(1, 4), random.Next(1, 6), random.Next(1, 12)], shape = Array.ConvertAll(window, length => length + random.Next(9));
            (long step, int cut, int noise) = (1L << random.Next(52), random.Next(Values.Count(shape)), random.Next(1, 50));
            long[] image = [.. Enumerable.Range(0, Values.Count(shape)).Select(
                index => (index == cut || (round % 2 == 0 && index > cut) ? step : 0) + random.Next(noise))];
            long[] template = [.. Enumerable.Range(0, Values.Count(window)).Select(_ => step + random.Next(9))];
            double[,,] scores =
                Convolution.CorrelateNormalized(Volume(shape, image, random.Next(-1070, 970)), Volume(window, template, random.Next(-1070, 970)));
            int[] places = Shapes.Of(scores, "");
            foreach ((int place, double score) in scores.Cast<double>().Index())
            {
                long[] values = [.. template.Select((_, tap) => image[Offset(place, places) + Offset(tap, window)])];
                double spread = (double)Covariance(values, values) * (double)Covariance(template, template);
                Assert.Equal(spread == 0 ? 0 : (double)Covariance(values, template) / Math.Sqrt(spread), score, spread == 0 ? 0 : 1e-8);
            }

            int Offset(int index, int[] within) =>
                (((index / within[2] / within[1] * shape[1]) + (index / within[2] % within[1])) * shape[2]) + (index % within[2]);
        }

        static BigInteger Covariance(long[] left, long[] right) =>
            (left.Length * left.Zip(right, (x, y) => (BigInteger)x * y).Aggregate(BigInteger.Add)) - ((BigInteger)left.Sum() * right.Sum());
    }

    private static T[,] Picture<T>(int rows, int columns, Func<int, int, T> value)
    {
        var picture = new T[rows, columns];
        for (int index = 0; index < picture.Length; index++)
        {
            picture[index / columns, index % columns] = value(index / columns, index % columns);
        }

        return picture;
    }

    private static double[,,] Volume(int[] shape, long[] values, int exponent)
    {
        double[,,] volume = new double[shape[0], shape[1], shape[2]];
        Array.ConvertAll(values, value => Math.ScaleB(value, exponent)).CopyTo(Shapes.Flatten<double>(volume, shape, ""));
        return volume;
    }
}
