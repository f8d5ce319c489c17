using Dealias.Codelets;
using Dealias.Model;
using static System.FormattableString;

namespace Dealias.Planning;

/// <summary>
/// Chooses a recipe for a problem, without running anything. The same problem and constraints always give the same recipe.
/// </summary>
internal static class Planner
{
    /// <summary>More groups than this save memory, but seldom time.</summary>
    private const int UsualGroups = 4;

    /// <summary>Under a cap on memory, the most groups that the first axis is cut into.</summary>
    private const int MostGroups = 1024;

    /// <summary>The shapes of section that overlap-save weighs.</summary>
    private const int UsualShapes = 4;

    /// <summary>The smallest shapes that it weighs to save memory. Their tables and inner axes may outweigh a few points more or less.</summary>
    private const int SmallShapes = 32;

    /// <exception cref="PlanningException">The constraints cannot be met.</exception>
    public static Blueprint Plan(Problem problem, Constraints constraints)
    {
        try
        {
            return constraints.Recipe is { } recipe ? Follow(problem, recipe, constraints) : Choose(problem, constraints);
        }
        catch (OverflowException)
        {
            throw new PlanningException(
                constraints.Recipe is null ? "FftLengths" : "Recipe", "The padded arrays would be too large to address.");
        }
    }

    /// <summary>The methods that transform whole arrays, of those that the constraints leave to choose from.</summary>
    public static ConvolutionMethod[] Methods(Problem problem, ConvolutionMethod method) =>
        ShortKernels.Include(method) ? []
        : method != ConvolutionMethod.Auto ? [method]
        : problem.Domain != Domain.Real ? [ConvolutionMethod.Hybrid]
        : problem.IsCyclicOn(0) ? [ConvolutionMethod.HybridRcm, ConvolutionMethod.HybridCs]
        : [ConvolutionMethod.RightAngle, ConvolutionMethod.HybridRcm];

    /// <summary>
    /// Whether the constraints leave <see cref="ConvolutionMethod.Direct"/> or <see cref="ConvolutionMethod.OverlapSave"/> to choose.
    /// </summary>
    public static bool Allows(Constraints constraints, ConvolutionMethod method) =>
        constraints.Pair is not null
            && (constraints.Method == method || constraints is { Method: ConvolutionMethod.Auto, FixesLengths: false });

    /// <summary>The search among the recipes of a method and an instruction set.</summary>
    public static RecipeSearch Search(Problem problem, Recipe outline, Constraints constraints) =>
        new(problem, outline, constraints.FftLengths, constraints.MaxWorkspaceBytes == long.MaxValue ? UsualGroups : MostGroups, constraints.Aim);

    /// <summary>The cost model's choice; or if that finds none within the cap, the quickest of the smallest.</summary>
    public static Blueprint Estimate(Problem problem, Constraints constraints, Shortlist? shortlist = null)
    {
        shortlist ??= new(constraints);
        Problem[] forms = RecipeRules.Forms(problem, constraints);
        if (Allows(constraints, ConvolutionMethod.Direct)
            && (constraints.Method == ConvolutionMethod.Direct || ShortKernels.HasFewTerms(forms[0])))
        {
            Summed(problem, constraints, shortlist);
        }

        // The extension of a circular signal is so large that under a cap, sections may serve where they would not pay.
        bool isForced = constraints.Method == ConvolutionMethod.OverlapSave;
        bool mayHelp = constraints.Pair?.CircularForms is not null && constraints.MaxWorkspaceBytes < long.MaxValue;
        if (Allows(constraints, ConvolutionMethod.OverlapSave) && (isForced || mayHelp || SectionSearch.CouldPay(forms[0])))
        {
            OfferSections(shortlist, forms[0], constraints, alsoSingle: isForced);
        }

        foreach (Problem form in forms.Where(form => IsWorthWeighing(form, forms)))
        {
            OfferTransforms(shortlist, form, constraints);
        }

        return shortlist.Best
            ?? (constraints.Aim == Aim.Time ? Estimate(problem, constraints with { Aim = Aim.Memory }, shortlist)
            : throw shortlist.Shortage ?? NoRecipe(forms[0], constraints));
    }

    /// <summary>A form that is cyclic on only some axes is not, if one of those has a prime too large for a pass.</summary>
    private static bool IsWorthWeighing(Problem form, Problem[] forms) => ReferenceEquals(form, forms[forms.Length - 1])
        || Enumerable.Range(0, form.Rank).All(axis =>
            !form.IsCyclicOn(axis) || Integers.RoughPrimes(form.PaddedLengths[axis]).TrueForAll(prime => prime <= MethodRules.LargestSummedPrime));

    private static Blueprint Follow(Problem problem, Recipe recipe, Constraints constraints)
    {
        string? fault = !constraints.CanRun(recipe.InstructionSet)
            ? $"this processor lacks {Names.Of(recipe.InstructionSet)}"
            : RecipeRules.Fault(problem, recipe, constraints, out problem);
        if (fault is not null)
        {
            throw new PlanningException("Recipe", $"The recipe '{recipe}' cannot serve the problem: {fault}.");
        }

        Shortlist shortlist = new(constraints);
        shortlist.Offer(problem, [new Ranked<Recipe>(recipe, 0)]);
        Blueprint blueprint = shortlist.Best ?? throw shortlist.Shortage!;
        return RecipeRules.Excess(blueprint, constraints) is { } excess
            ? throw new PlanningException("Recipe", $"The recipe '{recipe}' is refused: {excess}.")
            : blueprint;
    }

    private static Blueprint Choose(Problem problem, Constraints constraints)
    {
        if (RecipeRules.Fault(problem, constraints.Method, constraints) is { } fault)
        {
            throw new PlanningException("Method", $"The method cannot serve the problem: {fault}.");
        }

        Recipe? tuned = constraints.FftLengths is null ? constraints.Table?.Find(problem, constraints) : null;
        bool isSmall = Allows(constraints, ConvolutionMethod.Direct) && ShortKernels.IsSmall(RecipeRules.Forms(problem, constraints)[0]);
        return TryLayOut(tuned)
            ?? (isSmall ? Summed(problem, constraints, new Shortlist(constraints)).Best : null)
            ?? TryLayOut(constraints.FftLengths is null ? TuningEntries.Shipped.Find(problem, constraints with { OnRequest = null }) : null)
            ?? Estimate(problem, constraints);

        Blueprint? TryLayOut(Recipe? recipe) => recipe is null ? null : RecipeRules.TryLayOut(problem, recipe, constraints);
    }

    /// <summary>Returns a shortlist that has been offered the direct sum.</summary>
    private static Shortlist Summed(Problem problem, Constraints constraints, Shortlist shortlist)
    {
        Recipe direct = new(ConvolutionMethod.Direct, constraints.InstructionSets[0], []);
        shortlist.Offer(RecipeRules.Forms(problem, constraints)[0], [new Ranked<Recipe>(direct, 0)]);
        return shortlist;
    }

    private static void OfferSections(Shortlist shortlist, Problem problem, Constraints constraints, bool alsoSingle)
    {
        foreach (InstructionSet set in constraints.InstructionSets)
        {
            SectionSearch search = new(problem, set, constraints.FftLengths, constraints.Aim);
            List<long[]> shapes = search.Shapes(constraints.Aim == Aim.Time ? UsualShapes : SmallShapes);
            shapes.AddRange(constraints.MaxWorkspaceBytes == long.MaxValue ? [] : search.ShapesOfEachSize());
            shapes.AddRange(alsoSingle ? [search.SingleSection] : []);
            bool isServed = shapes.Count == 0;
            foreach (long[] shape in shapes)
            {
                if (search.Best(shape) is { } recipe)
                {
                    shortlist.Offer(problem, [new Ranked<Recipe>(recipe, 0)]);
                    isServed = true;
                }
            }

            if (isServed)
            {
                return;
            }
        }
    }

    private static void OfferTransforms(Shortlist shortlist, Problem problem, Constraints constraints)
    {
        // Narrower vectors have smaller tiles, so they serve lengths that the widest cannot.
        foreach (InstructionSet set in constraints.InstructionSets)
        {
            List<Ranked<Recipe>> ranking = [];
            foreach (ConvolutionMethod method in Methods(problem, constraints.Method))
            {
                bool serves = RecipeRules.Fault(problem, method, constraints) is null;
                foreach ((Recipe recipe, double cost) in serves ? Search(problem, new Recipe(method, set, []), constraints).Recipes() : [])
                {
                    Ranked<Recipe>.Insert(ranking, recipe, cost);
                }
            }

            if (ranking.Count > 0)
            {
                shortlist.Offer(problem, ranking);
                return;
            }
        }
    }

    /// <summary>Scalar code serves every smooth m, so only explicit padding and exact lengths are left to fail.</summary>
    private static PlanningException NoRecipe(Problem problem, Constraints constraints)
    {
        for (int axis = 0; axis < problem.Rank && !problem.IsCyclic; axis++)
        {
            long least = Integers.NextSmooth(
                Integers.CeilingDivide(problem.PaddedLengths[axis], MethodRules.Packing(constraints.Method, axis, problem.Rank)));
            if (constraints.FftLengths?[axis] < least)
            {
                return new PlanningException(
                    "FftLengths",
                    Invariant($"FftLengths has {constraints.FftLengths[axis]}, but {constraints.Method} takes one FFT ")
                        + Invariant($"of the whole padded length: the nearest m that would do is {least}."));
            }
        }

        return new PlanningException(
            constraints.FftLengths is null ? "Method" : "FftLengths",
            $"{constraints.Method} cannot transform exactly {string.Join("x", problem.PaddedLengths)} values"
                + (constraints.FftLengths is null
                    ? "."
                    : $" with FFT lengths of {string.Join("x", constraints.FftLengths)}, which must divide them."));
    }
}

/// <summary>An option that cannot be met. The runtime turns it into an argument exception.</summary>
internal sealed class PlanningException(string option, string message) : Exception(message)
{
    /// <summary>The member of the options that is at fault.</summary>
    public string Option { get; } = option;
}
