using Dealias.Codelets;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Safety;

/// <summary>Recipes that no planner would choose. Most serve their problem, and the rest miss by a little.</summary>
internal static class RandomRecipes
{
    public static Recipe For<T>(Case problem, Random random, InstructionSet? onlySet = null)
    {
        Request request = Plans.Request<T>(problem);
        Problem[] forms = RecipeRules.Forms(request.Problem, request.PlanConstraints);
        InstructionSet set = onlySet ?? random.Pick(Processor.InstructionSets);
        ConvolutionMethod method = random.Pick(Plans.Methods<T>());
        if (!random.OneIn(5))
        {
            return For(random.Pick(forms), method, set, random);
        }

        Problem whole = ShortKernels.Oriented(forms[0]);
        long[] blocks = [.. whole.Output.Select(output => random.NextInt64(1 + (output.Length / 8), output.Length + 3))];
        return For(ShortKernels.Section(whole, set, blocks), method, set, random).InSections(blocks);
    }

    private static Recipe For(Problem problem, ConvolutionMethod method, InstructionSet set, Random random)
    {
        VectorTarget target = new(set, problem.IsSingle);
        AxisRecipe[] axes = [.. Enumerable.Range(0, problem.Rank).Select(axis => Axis(problem, method, axis, target, random))];
        return new Recipe(method, set, axes) { PacksRealResidues = method == ConvolutionMethod.HybridCs && random.OneIn(2) };
    }

    private static AxisRecipe Axis(Problem problem, ConvolutionMethod method, int axis, VectorTarget target, Random random)
    {
        long needed = Integers.CeilingDivide(problem.PaddedLengths[axis], MethodRules.Packing(problem, method, axis));
        bool isLast = axis == problem.Rank - 1;
        bool isTiled = isLast && target.Lanes > 1 && (problem.Rank == 1 || random.OneIn(3));
        bool isExplicit = MethodRules.IsExplicit(method);
        long length = 1;
        int leaf = !isLast ? 1
            : Factor(isTiled ? [.. CodeletSet.TilePackets(target).Select(packets => packets * target.Lanes)] : [1, 2, 3, 4, 5, 6, 7, 8]);
        List<int> radices = [random.OneIn(4) ? 1 : Factor(CodeletSet.Radices(target))];
        for (long least = isExplicit ? needed : needed / random.Pick(2, 3, 6, 16); length < least;)
        {
            radices.Add(Factor([.. CodeletSet.Radices(target), .. problem.IsCyclicOn(axis) ? Integers.RoughPrimes(needed).Select(prime => (int)prime) : []]));
        }

        long size = Integers.Product([.. radices.Take(random.Next(radices.Count + 1))]);
        long groups = Integers.CeilingDivide(needed, length) + (!isExplicit && !problem.IsCyclicOn(axis) && random.OneIn(6) ? random.Next(4) : 0);
        return new AxisRecipe(isExplicit ? length : length / size, groups, isLast ? [.. radices, leaf] : [.. radices])
        {
            BlockCount = random.Next(1, 9),
            IsTiled = isTiled,
            IsStreamed = random.OneIn(4),
            InPlace = !random.OneIn(3),
        };

        // It takes a factor that does not overshoot by much, or that divides an exact length, if there is one.
        int Factor(int[] factors)
        {
            int[] fitting =
                [.. factors.Where(factor => problem.IsCyclicOn(axis) ? needed % (length * factor) == 0 : length * factor <= 2 * needed)];
            int chosen = fitting.Length > 0 && !random.OneIn(16) ? random.Pick(fitting) : random.Pick(factors);
            length *= chosen;
            return chosen;
        }
    }
}
