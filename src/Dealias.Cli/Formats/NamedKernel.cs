using System.Globalization;

namespace Dealias.Cli.Formats;

/// <summary>A kernel such as gaussian:1.5 or box:3, which sums to 1, and is the product of one factor for each axis.</summary>
internal sealed class NamedKernel : LiteralReader
{
    /// <summary>A Gaussian ends after so many deviations, as SciPy's does.</summary>
    private const double Reach = 4;
    private const int LongestFactor = 10_000_000;

    private NamedKernel(string name, double[][] factors)
        : base(name, Stream.Null, [.. factors.Select(factor => (long)factor.Length)], index => Product(factors, index)) => Factors = factors;

    public double[][] Factors { get; }

    public static bool IsNamed(string text) => text.Split(':')[0].ToUpperInvariant() is "GAUSSIAN" or "BOX" && text.Contains(':');

    /// <summary>The kernel for some axes. It has one size for them all, or one for each with commas between.</summary>
    /// <exception cref="FormatException">The text does not fit them.</exception>
    public static NamedKernel Of(string text, int axes)
    {
        (bool isBox, string[] sizes) = (text[0] is 'b' or 'B', text[(text.IndexOf(':') + 1)..].Split(',', 'x'));
        return sizes.Length == 1 || sizes.Length == axes
            ? new(text, [.. Enumerable.Range(0, axes).Select(axis => Factor(sizes[axis % sizes.Length]))])
            : throw new FormatException($"'{text}' has {sizes.Length} sizes, but {(axes == 1 ? "1 axis is" : $"{axes} axes are")} convolved");

        double[] Factor(string word)
        {
            double size = double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) ? number : double.NaN;
            double length = isBox ? size : (2 * Math.Floor((Reach * size) + 0.5)) + 1;
            string example = isBox ? "box:3, with a whole number" : "gaussian:1.5, with a deviation";
            double[] taps = size >= 0 && length is >= 1 and <= LongestFactor && length % 1 == 0
                ? [.. Enumerable.Range(-(int)length / 2, (int)length).Select(
                    distance => isBox || distance == 0 ? 1 : Math.Exp(-0.5 * Math.Pow(distance / size, 2)))]
                : throw new FormatException($"'{text}' should be like {example} that gives 1 to {LongestFactor} taps");
            double sum = taps.Sum();
            return Array.ConvertAll(taps, tap => tap / sum);
        }
    }

    private static double Product(double[][] factors, int index)
    {
        double product = 1;
        for (int axis = factors.Length - 1; axis >= 0; index /= factors[axis--].Length)
        {
            product *= factors[axis][index % factors[axis].Length];
        }

        return product;
    }
}
