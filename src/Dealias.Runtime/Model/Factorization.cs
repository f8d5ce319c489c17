using Dealias.Codelets;

namespace Dealias.Model;

/// <summary>Factors lengths into the radices of passes.</summary>
internal static class Factorization
{
    /// <summary>A first radix, then the passes of a length, then a leaf unless it is 0.</summary>
    public static int[] Compose(int first, long length, int leaf, VectorTarget target)
    {
        List<int> radices = [first];
        AddPasses(radices, length, target);
        if (leaf > 0)
        {
            radices.Add(leaf);
        }

        return [.. radices];
    }

    /// <summary>Radices for a last axis that is not tiled, without weighing the alternatives.</summary>
    public static int[] Plain(long length, VectorTarget target)
    {
        int leaf = LargestLeaf(length);
        int first = LargestLeaf(length / leaf);
        return Compose(first, length / leaf / first, leaf, target);
    }

    /// <summary>
    /// Radices for a transform that is wanted in order. The first is the split's, and the last that of the pass that sorts. Neither is a
    /// prime above 7, and either may be 1, as the last is where nothing sorts.
    /// </summary>
    public static int[] ForStrip(long length, bool sorts)
    {
        List<int> radices = [];
        AddPasses(radices, length, new VectorTarget(InstructionSet.Scalar, IsSingle: false));
        int last = sorts ? Take(radices.FindLastIndex(radix => radix <= CodeletSet.LargestLeaf)) : 1;
        int first = Take(radices.FindLastIndex(radix => radix <= CodeletSet.LargestLeaf));

        // The sort twiddles and scales all its blocks, which is too much work for a radix of 2.
        return last == 2 && first > 1 ? [last, .. radices, first] : [first, .. radices, last];

        int Take(int index)
        {
            int radix = index < 0 ? 1 : radices[index];
            radices.RemoveRange(Math.Max(index, 0), index < 0 ? 0 : 1);
            return radix;
        }
    }

    public static int LargestLeaf(long length)
    {
        int leaf = CodeletSet.LargestLeaf;
        while (length % leaf != 0)
        {
            leaf--;
        }

        return leaf;
    }

    /// <summary>Adds the fewest passes that make a length. Powers of two come last, so that the subtrees near the bottom fill whole lanes.</summary>
    public static void AddPasses(List<int> radices, long length, VectorTarget target)
    {
        radices.AddRange(Integers.RoughPrimes(length).Select(prime => checked((int)prime)));
        int twos = Remove(ref length, 2);
        int threes = Remove(ref length, 3);
        Add(7, Remove(ref length, 7));
        Add(5, Remove(ref length, 5));

        // The twos that do not make eights join threes, as sixes.
        int sixes = twos % 3 <= threes ? twos % 3 : 0;
        Add(3, threes - sixes);
        Add(6, sixes);
        twos -= sixes;
        if (twos % 3 == 1 && twos > 1)
        {
            bool sixteen = Array.IndexOf(CodeletSet.Radices(target), 16) >= 0;
            Add(sixteen ? 16 : 4, sixteen ? 1 : 2);
            twos -= 4;
        }

        Add(1 << (twos % 3), twos % 3 == 0 ? 0 : 1);
        Add(8, twos / 3);

        void Add(int radix, int count)
        {
            for (int index = 0; index < count; index++)
            {
                radices.Add(radix);
            }
        }
    }

    private static int Remove(ref long length, int prime)
    {
        int count = 0;
        for (; length % prime == 0; length /= prime)
        {
            count++;
        }

        return count;
    }
}
