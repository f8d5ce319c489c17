namespace Dealias.Model;

/// <summary>Rounding, and the lengths whose prime factors are all radices.</summary>
internal static class Integers
{
    /// <summary>The primes that are radices.</summary>
    public static int[] Primes { get; } = [2, 3, 5, 7];

    public static long FloorDivide(long value, long divisor) => (value >= 0 ? value : value - divisor + 1) / divisor;

    public static long CeilingDivide(long value, long divisor) => -FloorDivide(-value, divisor);

    public static long Modulo(long value, long divisor) => value - (FloorDivide(value, divisor) * divisor);

    public static long RoundUp(long value, long multiple) => CeilingDivide(value, multiple) * multiple;

    /// <summary>Whether a length is positive, and a product of 2, 3, 5 and 7.</summary>
    public static bool IsSmooth(long length) => length > 0 && RoughPart(length) == 1;

    /// <summary>What is left of a positive length once its factors 2, 3, 5 and 7 are taken out.</summary>
    public static long RoughPart(long length)
    {
        foreach (int prime in Primes)
        {
            while (length % prime == 0)
            {
                length /= prime;
            }
        }

        return length;
    }

    /// <summary>The prime factors of that part, each as often as it divides, the largest first.</summary>
    public static List<long> RoughPrimes(long length)
    {
        (List<long> primes, long rest) = ([], RoughPart(length));
        for (long factor = 11; rest > 1; factor = factor * factor < rest ? factor + 2 : rest)
        {
            for (; rest % factor == 0; rest /= factor)
            {
                primes.Insert(0, factor);
            }
        }

        return primes;
    }

    /// <summary>The least smooth length that is no less than <paramref name="least"/>.</summary>
    public static long NextSmooth(long least)
    {
        long best = long.MaxValue;
        for (long sevens = 1; sevens < best; sevens *= 7)
        {
            for (long fives = sevens; fives < best; fives *= 5)
            {
                for (long threes = fives; threes < best; threes *= 3)
                {
                    long length = threes;
                    while (length < least)
                    {
                        length *= 2;
                    }

                    best = Math.Min(best, length);
                }
            }
        }

        return best;
    }

    /// <summary>The smooth length nearest to <paramref name="length"/>; of two, the greater.</summary>
    public static long NearestSmooth(long length)
    {
        long above = NextSmooth(length);
        for (long below = length; below > 0 && length - below < above - length; below--)
        {
            if (IsSmooth(below))
            {
                return below;
            }
        }

        return above;
    }

    public static long Product(int[] factors)
    {
        long product = 1;
        foreach (int factor in factors)
        {
            product = checked(product * factor);
        }

        return product;
    }
}
