using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Planning;

/// <summary>Lists the recipes worth weighing for one axis: what the paper scans, which is m and D, and the radices besides.</summary>
/// <param name="problem">The problem.</param>
/// <param name="recipe">The method and the instruction set. Its axes are not read.</param>
/// <param name="axis">The axis.</param>
/// <param name="kind">The kind of the last axis.</param>
internal sealed class AxisCandidates(Problem problem, Recipe recipe, int axis, LastAxis kind)
{
    /// <summary>How many of the least sufficient lengths are tried. A longer one with better radices often wins.</summary>
    private const int LengthsTried = 5;

    /// <summary>The work of groups, and their tables, grow as the square of their number.</summary>
    private const int MostRoughGroups = 2048;

    private readonly VectorTarget _target = new(recipe.InstructionSet, problem.IsSingle);
    private readonly List<AxisRecipe> _found = [];
    private readonly int _packing = MethodRules.Packing(problem, recipe.Method, axis);
    private readonly bool _isTiled = kind == LastAxis.Tiled && axis == problem.Rank - 1;
    private readonly bool _isExplicit = MethodRules.IsExplicit(recipe.Method);

    private long Needed => Integers.CeilingDivide(problem.PaddedLengths[axis], _packing);

    /// <param name="mostGroups">The most groups to try. More groups take less memory, and read the arrays more often.</param>
    public List<AxisRecipe> Free(long mostGroups)
    {
        if (problem.IsCyclicOn(axis) && !_isExplicit)
        {
            // The primes above 7 are passes. Or they are groups, which take the least memory, and need no complex transform of real data.
            long rough = Integers.RoughPart(Needed);
            bool hasPasses = Integers.RoughPrimes(Needed).TrueForAll(prime => prime <= MethodRules.LargestPrime(problem, axis));
            for (long count = 1; count <= mostGroups; count = NextCount(count))
            {
                if (Needed % (rough * count) == 0)
                {
                    AddGroups(count, hasPasses ? Needed / count : 0);
                    AddGroups(rough * count, rough > 1 && (rough <= MostRoughGroups || !hasPasses) ? Needed / (rough * count) : 0);
                }
            }

            return _found;
        }

        int granule = _isTiled ? CodeletSet.TilePackets(_target)[0] * _target.Lanes : 1;
        for (long count = 1; count <= (_isExplicit ? 1 : mostGroups); count = NextCount(count))
        {
            long least = Integers.CeilingDivide(Needed, count * granule);
            if (count > 2 && Needed <= (count - 1) * granule)
            {
                break;
            }

            // After the first few, only lengths with more factors of two than any shorter one are worth their padding.
            long length = Integers.NextSmooth(least);
            long mostTwos = 0;
            for (int tried = 0; length < 2 * least || tried < 2; tried++)
            {
                long twos = length & -length;
                AddGroups(count, length * granule);
                mostTwos = Math.Max(mostTwos, twos);
                if (length == twos && (_found.Count > 0 || tried > 0))
                {
                    break;
                }

                long step = tried + 1 < LengthsTried ? 1 : 2 * mostTwos;
                length = step * Integers.NextSmooth((length / step) + 1);
            }
        }

        return _found;
    }

    /// <summary>The recipes with a given m: one residue at a time, a few, or the paper's inner loop of p at a time.</summary>
    public List<AxisRecipe> WithFftLength(long fftLength)
    {
        long residues = Integers.CeilingDivide(Needed, fftLength);
        long blocks = Integers.NextSmooth(BlockCount(fftLength));
        foreach (long size in new SortedSet<long> { 1, 2, 3, 4, 5, 6, 7, 8, blocks, Integers.NextSmooth(residues),
            Integers.NextSmooth(Integers.CeilingDivide(residues, 2)) })
        {
            if (size > Math.Max(Integers.NextSmooth(residues), 2))
            {
                continue;
            }

            foreach (int leaf in Leaves(fftLength))
            {
                long above = fftLength / Math.Max(leaf, 1);
                int first = Factorization.LargestLeaf(size == 1 ? above : size);
                List<int> radices = [first];
                Factorization.AddPasses(radices, size == 1 ? 1 : size / first, _target);
                Factorization.AddPasses(radices, size == 1 ? above / first : above, _target);
                Add(fftLength, Integers.CeilingDivide(residues, size), leaf > 0 ? [.. radices, leaf] : [.. radices]);
            }
        }

        return _found;
    }

    /// <summary>p, for the longest input.</summary>
    public long BlockCount(long fftLength)
    {
        if (MethodRules.IsHalved(problem, axis))
        {
            // Packing fills the whole transform.
            return Integers.CeilingDivide(Needed, fftLength);
        }

        long blocks = 1;
        foreach (Extent[] input in problem.Inputs)
        {
            blocks = Math.Max(blocks, input[axis].InRunsOf(recipe.Method == ConvolutionMethod.RightAngle ? fftLength : fftLength * _packing).Length);
        }

        return blocks;
    }

    private static long NextCount(long count) => count < 4 ? count + 1 : 2 * count;

    private void AddGroups(long count, long length)
    {
        foreach (int leaf in length > 0 ? Leaves(length) : [])
        {
            long above = length / Math.Max(leaf, 1);
            foreach (int first in Integers.RoughPart(above) == above ? [1] : CodeletSet.Radices(_target))
            {
                if (above % first == 0)
                {
                    Add(_isExplicit ? length : length / first, count, Factorization.Compose(first, above / first, leaf, _target));
                }
            }
        }
    }

    /// <summary>The leaves that divide a length, or just 0 if the axis is not the last.</summary>
    private List<int> Leaves(long length)
    {
        if (axis < problem.Rank - 1)
        {
            return [0];
        }

        List<int> leaves = [];
        int largest = Factorization.LargestLeaf(length);
        foreach (int packets in _isTiled ? CodeletSet.TilePackets(_target) : [8, 7, 6, 5, 4, 3, 2, 1])
        {
            int leaf = _isTiled ? packets * _target.Lanes : packets;
            if (length % leaf == 0 && (_isTiled || leaf >= Math.Min(largest, 4)))
            {
                leaves.Add(leaf);
            }
        }

        return leaves;
    }

    private void Add(long fftLength, long count, int[] radices)
    {
        AxisRecipe candidate = new(fftLength, count, radices) { IsTiled = _isTiled };
        if (MethodRules.LengthFault(problem, recipe, axis, candidate) is null)
        {
            _found.Add(candidate);
        }
    }
}
