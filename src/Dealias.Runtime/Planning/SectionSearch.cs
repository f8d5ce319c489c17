using Dealias.Codelets;
using Dealias.Costs;
using Dealias.Model;

namespace Dealias.Planning;

/// <summary>
/// Chooses the sections of overlap-save: a rough estimate shortlists their shapes, and the cost model then finds a recipe for each.
/// </summary>
/// <param name="problem">The problem.</param>
/// <param name="set">The instruction set.</param>
/// <param name="fftLengths">m for each axis of a section, or null to choose.</param>
/// <param name="aim">What counts as the cost.</param>
internal sealed class SectionSearch(Problem problem, InstructionSet set, long[]? fftLengths, Aim aim = Aim.Time)
{
    /// <summary>The search ranks a section's recipes with the kernel's transform. This many are ranked again without it.</summary>
    private const int Reranked = 4;

    /// <summary>The kernel's transform, counted in sections.</summary>
    private const double KernelSections = 0.4;

    private readonly Problem _problem = ShortKernels.Oriented(problem);
    private readonly CostModel _costs = CostModel.For(set);
    private readonly VectorTarget _target = new(set, problem.IsSingle);

    /// <summary>The shape that cuts nothing.</summary>
    public long[] SingleSection => Array.ConvertAll(problem.Output, output => output.Length);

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

    /// <summary>The most promising shapes of section, best first.</summary>
    public List<long[]> Shapes(int most)
    {
        List<Ranked<long[]>> ranking = [];
        ForEachShape(new long[problem.Rank], 0, 1, 1, (sections, _, cost) =>
        {
            if (ranking.Count < most || cost < ranking[most - 1].Cost)
            {
                Ranked<long[]>.Insert(ranking, (long[])sections.Clone(), cost);
            }
        });
        return ranking.GetRange(0, Math.Min(most, ranking.Count)).ConvertAll(shape => shape.Choice);
    }

    /// <summary>For each doubling of a section's size up to the best, its most promising shape. Smaller sections take less memory.</summary>
    public List<long[]> ShapesOfEachSize()
    {
        SortedDictionary<int, Ranked<long[]>> bySize = [];
        ForEachShape(new long[problem.Rank], 0, 1, 1, (sections, points, cost) =>
        {
            int size = (int)Math.Log(points + 0.5, 2);
            if (!bySize.TryGetValue(size, out Ranked<long[]>? best) || cost < best.Cost)
            {
                bySize[size] = new Ranked<long[]>((long[])sections.Clone(), cost);
            }
        });
        return [.. bySize.Values.TakeWhile(shape => shape.Cost > bySize.Values.Min(other => other.Cost)).Select(shape => shape.Choice)];
    }

    /// <summary>The search among the recipes for a section of a shape.</summary>
    public RecipeSearch Search(long[] sections) =>
        new(ShortKernels.Section(_problem, set, sections), new Recipe(Method, set, []), fftLengths, mostGroups: 2, aim);

    /// <summary>The cheapest recipe with sections of a shape, or null if there is none.</summary>
    public Recipe? Best(long[] sections)
    {
        (Recipe? best, double least) = (null, double.MaxValue);
        List<Ranked<Recipe>> recipes = Search(sections).Recipes();
        Composer composer = new(_costs, maxThreads: 1, aim);
        for (int place = 0; place < (aim == Aim.Time ? Math.Min(Reranked, recipes.Count) : recipes.Count); place++)
        {
            Recipe recipe = recipes[place].Choice.InSections(sections);
            double cost = composer.Weigh(composer.Item(_problem, recipe));
            (best, least) = cost < least ? (recipe, cost) : (best, least);
        }

        return best;
    }

    /// <summary>
    /// The lengths 2ⁿ and 3·2ⁿ have the best radices. An image has few sections down it, which 5·2ⁿ and 7·2ⁿ may fit better.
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
    /// Completes a shape in every way that makes several sections, and hands on each with its transform's points and its rough cost.
    /// </summary>
    private void ForEachShape(long[] sections, int axis, double count, double points, Action<long[], double, double> take)
    {
        if (axis == sections.Length)
        {
            long row = sections[axis - 1] + ShortKernels.Overlap(_problem, set, axis - 1);
            double scalars = points * problem.ElementScalars;
            if (count > 1)
            {
                take(sections, points, aim == Aim.Memory ? points : (count + KernelSections) * _costs.RoughSection(_problem, scalars, points / row, _target));
            }

            return;
        }

        // In one dimension, a transform is at least a tile.
        (long outputs, long overlap) = (problem.Output[axis].Length, ShortKernels.Overlap(_problem, set, axis));
        bool isLast = axis == problem.Rank - 1;
        long shortest = Math.Max(fftLengths?[axis] ?? 0, problem.Rank == 1 ? 32 * _target.Lanes : isLast ? 2 * _target.Lanes : 8);
        for (long length = 8; length - overlap < outputs; length = NextLength(length, isFine: problem.Rank == 2 && !isLast))
        {
            sections[axis] = length - overlap;
            if (length >= shortest && 4 * sections[axis] >= length)
            {
                ForEachShape(sections, axis + 1, count * Integers.CeilingDivide(outputs, sections[axis]), points * length, take);
            }
        }

        sections[axis] = outputs;
        ForEachShape(sections, axis + 1, count, points * 1.05 * _problem.PaddedLengths[axis], take);
    }
}
