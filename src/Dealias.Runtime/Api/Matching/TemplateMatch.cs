using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias;

/// <summary>Pearson's coefficient of a template with each window of an image, in double precision.</summary>
/// <remarks>
/// The numerators are one correlation of the centred arrays. Its error goes with the whole image, so a window that varies too little beside
/// that, as near a hot pixel, is summed by itself.
/// </remarks>
internal sealed unsafe class TemplateMatch
{
    /// <summary>A window is summed by itself if its spread is below this share of the image's. Above it, a score errs by under about 10⁻⁸.</summary>
    private const double LeastShare = 1.0 / (1L << 48);

    /// <summary>The exponent that each array's largest value is brought to. Sums of squares then neither overflow nor soon underflow.</summary>
    private const int Exponent = 400;

    private readonly double[] _image;
    private readonly double[] _template;
    private readonly int[] _shape;
    private readonly int[] _window;

    private TemplateMatch(double[] image, int[] shape, double[] template, int[] window) =>
        (_image, _shape, _template, _window) = (image, Box.InThreeAxes(shape, 1), template, Box.InThreeAxes(window, 1));

    /// <summary>Checks two shapes, and returns that of the scores.</summary>
    public static int[] ScoreShape(int[] image, int[] template)
    {
        Shapes.Count(image, nameof(image));
        Shapes.Count(template, nameof(template));
        int[] shape = Arrays.Tabulate(image.Length, axis => image[axis] - template[axis] + 1);
        return Array.TrueForAll(shape, length => length > 0) ? shape : throw new ArgumentException(
            $"The template has the shape {Shapes.Spell(template)}, but it should fit within the image, {Shapes.Spell(image)}.", nameof(template));
    }

    public static void Score<T>(ReadOnlySpan<T> image, int[] shape, ReadOnlySpan<T> template, int[] window, Span<T> scores)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double[] values = Scaled(image), pattern = Scaled(template), centred = [.. values], sums = new double[scores.Length];
        if (!Array.TrueForAll(pattern, double.IsFinite))
        {
            scores.Fill(T.NaN);
            return;
        }

        // A first value as the origin keeps a flat template exactly flat. The second mean takes away what the first has left.
        Subtract(pattern, pattern[0]);
        Subtract(pattern, Mean(pattern));
        double norm = Math.Sqrt(Subtract(pattern, Mean(pattern)));
        for (int tap = 0; tap < pattern.Length && norm > 0; tap++)
        {
            pattern[tap] /= norm;
        }

        double leastSpread = LeastShare * Subtract(centred, Mean(centred));
        PlanCache.Shared.Get<double>(shape, window, Convolution.In(ConvolutionMode.Valid)).Correlate(centred, pattern, sums);
        new TemplateMatch(values, shape, pattern, window).Divide(sums, WindowSpreads.Of(values, shape, window, centred), leastSpread, scores);
    }

    private static double[] Scaled<T>(ReadOnlySpan<T> values)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        double[] wide = GC.AllocateUninitializedArray<double>(values.Length);
        for (int index = 0; index < wide.Length; index++)
        {
            wide[index] = double.CreateTruncating(values[index]);
        }

        fixed (double* start = wide)
        {
            Samples<double>.Scale(
                start, wide.Length, Samples<double>.Largest(start, wide.Length) is > 0 and double largest ? Exponent - Math.ILogB(largest) : 0);
        }

        return wide;
    }

    /// <summary>The mean of the finite values.</summary>
    private static double Mean(double[] values)
    {
        (double sum, int count) = (0, 0);
        foreach (double value in values)
        {
            (sum, count) = double.IsFinite(value) ? (sum + value, count + 1) : (sum, count);
        }

        return sum / Math.Max(count, 1);
    }

    /// <summary>Subtracts from the finite values, makes the others 0, and returns the sum of the squares.</summary>
    private static double Subtract(double[] values, double origin)
    {
        double squares = 0;
        foreach (ref double value in values.AsSpan())
        {
            value = double.IsFinite(value) ? value - origin : 0;
            squares += value * value;
        }

        return squares;
    }

    private void Divide<T>(double[] sums, double[] spreads, double leastSpread, Span<T> scores)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (int rows, int columns) = (_shape[1] - _window[1] + 1, _shape[2] - _window[2] + 1);
        for (int line = 0, index = 0; index < scores.Length; line++)
        {
            for (int first = ((line / rows * _shape[1]) + (line % rows)) * _shape[2], end = first + columns; first < end; first++, index++)
            {
                double spread = spreads[first];
                scores[index] = !double.IsFinite(spread + _image[first]) ? T.NaN
                    : spread == 0 ? T.Zero
                    : T.CreateTruncating(Math.Clamp((spread < leastSpread ? Sum(first) : sums[index]) / Math.Sqrt(spread), -1, 1));
            }
        }
    }

    /// <summary>The numerator of one window, counted from its own first value.</summary>
    private double Sum(int first)
    {
        (Vector<double> lanes, double sum, double origin, int columns) = (default, 0, _image[first], _window[2]);
        for (int line = 0; line < _window[0] * _window[1]; line++)
        {
            (int start, int tap, int end) =
                (first + (((line / _window[1] * _shape[1]) + (line % _window[1])) * _shape[2]), line * columns, (line + 1) * columns);
            for (; tap + Vector<double>.Count <= end; tap += Vector<double>.Count, start += Vector<double>.Count)
            {
                lanes += (new Vector<double>(_image, start) - new Vector<double>(origin)) * new Vector<double>(_template, tap);
            }

            for (; tap < end; tap++, start++)
            {
                sum += (_image[start] - origin) * _template[tap];
            }
        }

        return sum + Vector.Sum(lanes);
    }
}
