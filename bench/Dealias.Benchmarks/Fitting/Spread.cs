using Dealias.Benchmarks.Suite;
using Dealias.Codelets;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tests.Releases;

namespace Dealias.Benchmarks.Fitting;

/// <summary>The problems that costs are fitted to, and the recipes to time for each.</summary>
internal static class Spread
{
    private const int Variations = 14;

    /// <summary>A recipe that the model puts this many times behind its best would never be chosen, and is not timed.</summary>
    private const double Hopeless = 2.2;

    /// <summary>Random shapes of every element type, of which some have short kernels, a batch or Hermitian arrays, or are tiny.</summary>
    public static IEnumerable<string> Problems(int seed, int count, InstructionSet set)
    {
        Random random = new(seed);
        foreach (RandomShape shape in RandomShape.Draw(seed, count))
        {
            (int[] signal, int[] kernel, int kind) = (shape.Signal, shape.Kernel, random.Next(20));
            (string type, string options) = (random.GetItems(["double", "double", "double", "float", "complex"], 1)[0], $"mode={shape.Mode}");
            if (kind is >= 1 and < 8)
            {
                signal = Array.ConvertAll(signal, length => signal.Length == 3 ? length : 2 * length);
                kernel = Array.ConvertAll(signal, length => RandomShape.Between(2, Math.Min(length / 3, Math.Pow(3000, 1.0 / signal.Length)), random));
                options = "mode=" + random.GetItems(["Same", "Full", "Valid"], 1)[0];
            }

            if (kind is 9 or 10 && signal.Length == 1)
            {
                signal = kernel = [RandomShape.Between(33, 200, random)];
            }

            if (kind is 6 or 7 or 8 && Workload.Count(signal) < 300_000)
            {
                (int place, int items) = (random.Next(2) * signal.Length, RandomShape.Between(2, Math.Clamp(1e6 / Workload.Count(signal), 8, 200), random));
                options += " axes=" + string.Join('x', Enumerable.Range(0, signal.Length + 1).Except([place]));
                (signal, kernel) = ([.. signal[..place], items, .. signal[place..]], [.. kernel[..place], 1, .. kernel[place..]]);
            }

            yield return kind == 0
                ? $"hermitian complex {string.Join('x', signal)} set={set} threads=1"
                : $"pair {type} {string.Join('x', signal)}*{string.Join('x', kernel)} {options} set={set} threads=1";
        }
    }

    /// <summary>The model's choice, the best of each kind that it passed over, and random ones from near the top of each axis's ranking.</summary>
    public static Blueprint[] Recipes(RecordedProblem problem, Random random)
    {
        Request request = problem.Request(problem.Options);
        Constraints constraints = request.PlanConstraints with { InstructionSets = InstructionSets.UpTo(problem.Set) };
        Blueprint chosen = Planner.Estimate(request.Problem, constraints);
        List<Recipe> recipes = [chosen.Recipe, new(ConvolutionMethod.Direct, problem.Set, [])];
        Problem[] forms = RecipeRules.Forms(request.Problem, constraints);
        List<(Recipe Outline, RecipeSearch Search, long[]? Sections)> searches =
        [
            .. from form in forms
               from method in Planner.Methods(form, constraints.Method)
               let outline = new Recipe(method, problem.Set, [])
               select (outline, Planner.Search(form, outline, constraints), (long[]?)null),
        ];
        if (request.Kind.IsPair)
        {
            SectionSearch sections = new(forms[0], problem.Set, null);
            recipes.AddRange(sections.Shapes(8).Append(sections.SingleSection).Select(sections.Best).OfType<Recipe>());
            searches.AddRange(chosen.Recipe.Sections is { } shape ? [(chosen.Recipe.Transform, sections.Search(shape), shape)] : []);
        }

        List<(Recipe Best, List<Ranked<AxisRecipe>>[] Axes)> families =
        [
            .. from search in searches
               from axes in search.Search.LastAxisKinds.Select(search.Search.Axes)
               where axes[0].Count > 0
               let best = search.Outline.With(Array.ConvertAll(axes, ranking => ranking[0].Choice))
               select (search.Sections is null ? best : best.InSections(search.Sections), axes),
        ];
        recipes.AddRange(families.Select(family => family.Best));
        families = [.. families.Where(family => LayOut(family.Best) is not null).OrderBy(family => LayOut(family.Best)!.Cost)];
        for (int variation = 0; variation < Variations && families.Count > 0; variation++)
        {
            (Recipe best, List<Ranked<AxisRecipe>>[] axes) = families[NearTop(families.Count)];
            int varied = random.Next(axes.Length);
            recipes.Add(best.With([.. axes.Select((ranking, axis) => ranking[axis == varied ? NearTop(Math.Min(ranking.Count, 60)) : 0].Choice)]));
        }

        return [.. recipes.Select(LayOut).OfType<Blueprint>().DistinctBy(blueprint => blueprint.Recipe)];

        int NearTop(int count) => (int)(count * Math.Pow(random.NextDouble(), 2));
        Blueprint? LayOut(Recipe recipe) =>
            RecipeRules.TryLayOut(request.Problem, recipe, constraints) is { } blueprint && blueprint.Cost < Hopeless * chosen.Cost ? blueprint : null;
    }
}
