using Dealias.Model;

namespace Dealias.Tuning;

/// <summary>Small changes to an axis's recipe that the cost model cannot tell apart.</summary>
internal static class Neighbours
{
    /// <summary>
    /// The same lengths out of place, and with each radix or pair of radices factored anew. Some may name codelets that do not exist.
    /// </summary>
    /// <param name="axis">The recipe.</param>
    /// <param name="keepsFftLength">Whether m is fixed. Otherwise it is what the first radix leaves.</param>
    public static IEnumerable<AxisRecipe> Of(AxisRecipe axis, bool keepsFftLength)
    {
        yield return axis with { InPlace = !axis.InPlace };

        // Streaming is only ever turned off. A table may be used on more threads than it was tuned on, and where the buffers fit the last
        // cache, streaming gains one thread a few percent at most, and costs two a fifth.
        if (axis.IsStreamed)
        {
            yield return axis with { IsStreamed = false };
        }

        int[] radices = axis.Radices;
        for (int first = 0; first < radices.Length; first++)
        {
            for (int end = first + 1; end <= Math.Min(first + 2, radices.Length); end++)
            {
                // Large primes cannot be factored anew.
                int product = radices[first..end].Max() <= 1024 ? (int)Integers.Product(radices[first..end]) : 1;
                for (int factor = 2; factor <= product; factor++)
                {
                    if (product % factor != 0)
                    {
                        continue;
                    }

                    int[] changed =
                        [.. radices[..first], .. factor == product ? (int[])[product] : [factor, product / factor], .. radices[end..]];
                    if (!keepsFftLength)
                    {
                        yield return axis with { Radices = changed, FftLength = axis.GroupLength / changed[0] };
                    }
                    else if (Enumerable.Range(0, changed.Length + 1).Any(count => Integers.Product(changed[..count]) == axis.GroupSize))
                    {
                        yield return axis with { Radices = changed };
                    }
                }
            }
        }
    }
}
