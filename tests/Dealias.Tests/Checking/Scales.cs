namespace Dealias.Tests.Checking;

/// <summary>Draws the scales of inputs whose values are below 1 from the whole range of a type, and most often from its ends.</summary>
internal static class Scales
{
    /// <summary>An exponent for each factor, such that a result of so many terms is neither subnormal nor beyond the range.</summary>
    public static int[] OfFactors<T>(int factors, double terms, Random random)
    {
        (int least, int most) = Values.Exponents<T>();
        (int lowest, int highest) = (least + 12 + (2 * factors), most - (int)Math.Ceiling(Math.Log2(terms)));
        while (true)
        {
            int[] exponents = [.. Enumerable.Range(1, factors - 1).Select(_ => Between(least - 16, most + 1, random))];
            exponents = [.. exponents, Between(lowest, highest, random) - exponents.Sum()];
            if (exponents[^1] >= least - 16 && exponents[^1] <= most + 1)
            {
                random.Shuffle(exponents);
                return exponents;
            }
        }
    }

    public static int Between(int least, int most, Random random) =>
        random.Next(3) switch { 0 => least + random.Next(12), 1 => most - random.Next(4), _ => random.Next(least, most + 1) };

    /// <summary>Rounds values to the bits that they keep at a scale, and returns them at that scale.</summary>
    public static T[] Apply<T>(T[] values, int exponent)
    {
        T[] scaled = Values.Scaled(values, exponent);
        Values.Scaled(scaled, -exponent).CopyTo(values, 0);
        return scaled;
    }
}
