using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Planning;

/// <summary>
/// Chooses the blocks of overlap-save: a rough estimate shortlists their shapes, and the cost model then finds a recipe for each.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="set">The instruction set.</param>
/// <param name="fftLengths">m for each axis of a block, or null to choose.</param>
internal sealed class BlockSearch(Problem problem, InstructionSet set, long[]? fftLengths)
{
    /// <summary>The search ranks a block's recipes with the kernel's transform. This many are ranked again without it.</summary>
    private const int Reranked = 4;

    /// <summary>The kernel's transform, counted in blocks.</summary>
    private const double KernelBlocks = 0.4;

    private readonly Problem _problem = ShortKernels.Oriented(problem);
    private readonly VectorTarget _target = new(set, problem.IsSingle);

    /// <summary>The shape that cuts nothing.</summary>
    public long[] SingleBlock => Array.ConvertAll(problem.Output, output => output.Length);

    private ConvolutionMethod Method => problem.Domain == Domain.Real ? ConvolutionMethod.RightAngle : ConvolutionMethod.Hybrid;

    /// <summary>Whether some axis is so much longer than the kernel that cutting it could pay.</summary>
    public static bool CouldPay(Problem problem)
    {
        Extent[] kernel = problem.Inputs[ShortKernels.SignalIsShorter(problem) ? 0 : 1];
        for (int axis = 0; axis < problem.Rank; axis++)
        {
            if (problem.Output[axis].Length > (2 * kernel[axis].Length) + 32)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>The most promising shapes of block, best first.</summary>
    public List<long[]> Shapes(int most)
    {
        List<Ranked<long[]>> ranking = [];
        ForEachShape(new long[problem.Rank], 0, 1, 1, (blocks, _, cost) =>
        {
            if (ranking.Count < most || cost < ranking[most - 1].Cost)
            {
                Ranked<long[]>.Insert(ranking, (long[])blocks.Clone(), cost);
            }
        });
        return ranking.GetRange(0, Math.Min(most, ranking.Count)).ConvertAll(shape => shape.Choice);
    }

    /// <summary>For each doubling of a block's size up to the best, its most promising shape. Smaller blocks take less memory.</summary>
    public List<long[]> ShapesOfEachSize()
    {
        SortedDictionary<int, Ranked<long[]>> bySize = [];
        ForEachShape(new long[problem.Rank], 0, 1, 1, (blocks, points, cost) =>
        {
            int size = (int)Math.Log(points + 0.5, 2);
            if (!bySize.TryGetValue(size, out Ranked<long[]>? best) || cost < best.Cost)
            {
                bySize[size] = new Ranked<long[]>((long[])blocks.Clone(), cost);
            }
        });
        return [.. bySize.Values.TakeWhile(shape => shape.Cost > bySize.Values.Min(other => other.Cost)).Select(shape => shape.Choice)];
    }

    /// <summary>The search among the recipes for a block of a shape.</summary>
    public RecipeSearch Search(long[] blocks) =>
        new(ShortKernels.Block(_problem, set, blocks), new Recipe(Method, set, []), fftLengths, mostGroups: 2);

    /// <summary>The cheapest recipe with blocks of a shape, or null if there is none.</summary>
    public Recipe? Best(long[] blocks)
    {
        (Recipe? best, double least) = (null, double.MaxValue);
        List<Ranked<Recipe>> recipes = Search(blocks).Recipes();
        for (int place = 0; place < Math.Min(Reranked, recipes.Count); place++)
        {
            Recipe recipe = recipes[place].Choice.InBlocks(blocks);
            double cost = CostModel.Of(OverlapSaveLayout.Build(_problem, recipe, maxThreads: 1));
            (best, least) = cost < least ? (recipe, cost) : (best, least);
        }

        return best;
    }

    /// <summary>
    /// The lengths 2ⁿ and 3·2ⁿ have the best radices. An image has few blocks down it, which 5·2ⁿ and 7·2ⁿ may fit better.
    /// </summary>
    private static long NextLength(long length, bool isFine)
    {
        long power = 4;
        while (2 * power <= length)
        {
            power *= 2;
        }

        return length + (power / (isFine ? 4 : 2));
    }

    /// <summary>
    /// Completes a shape in every way that makes several blocks, and hands on each with its transform's points and its rough cost.
    /// </summary>
    private void ForEachShape(long[] blocks, int axis, double count, double points, Action<long[], double, double> take)
    {
        if (axis == blocks.Length)
        {
            long row = blocks[axis - 1] + ShortKernels.Overlap(_problem, set, axis - 1);
            double scalars = points * (problem.Domain == Domain.Real ? 1 : 2);
            if (count > 1)
            {
                take(blocks, points, (count + KernelBlocks) * CostModel.RoughBlock(_problem, scalars, points / row, _target));
            }

            return;
        }

        // In one dimension, a transform is at least a tile.
        (long outputs, long overlap) = (problem.Output[axis].Length, ShortKernels.Overlap(_problem, set, axis));
        bool isLast = axis == problem.Rank - 1;
        long shortest = Math.Max(fftLengths?[axis] ?? 0, problem.Rank == 1 ? 32 * _target.Lanes : isLast ? 2 * _target.Lanes : 8);
        for (long length = 8; length - overlap < outputs; length = NextLength(length, isFine: problem.Rank == 2 && !isLast))
        {
            blocks[axis] = length - overlap;
            if (length >= shortest && 4 * blocks[axis] >= length)
            {
                ForEachShape(blocks, axis + 1, count * Integers.CeilingDivide(outputs, blocks[axis]), points * length, take);
            }
        }

        blocks[axis] = outputs;
        ForEachShape(blocks, axis + 1, count, points * 1.05 * _problem.PaddedLengths[axis], take);
    }
}
