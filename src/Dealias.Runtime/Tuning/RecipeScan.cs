using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Dealias.Codelets;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.Tuning;

/// <summary>
/// The tuner's search. Like the paper's, it varies one axis at a time. It tries recipes in the cost model's order, so a short budget still
/// covers the likely ones, and each takes turns with the best so far, so a machine whose speed drifts misleads it little.
/// </summary>
internal sealed class RecipeScan<T>(
    Request request, Constraints constraints, TimeSpan budget, IProgress<double>? progress, CancellationToken cancellation)
    : IDisposable
    where T : unmanaged
{
    /// <summary>A challenger wins if the median ratio of its times to the champion's is below this, after the most turns.</summary>
    private const double WinningRatio = 0.99;

    /// <summary>
    /// The same for one that takes <see cref="RoomyBytes"/> more for each thread. A table may be used on more threads than it was tuned on,
    /// and such a recipe then has fewer and longer jobs to share out, and more memory.
    /// </summary>
    private const double RoomyWinningRatio = 0.95;

    private const long RoomyBytes = 256 * 1024;

    private const int MostTurns = 15;

    /// <summary>The shapes of section that are timed.</summary>
    private const int Shapes = 16;

    /// <summary>
    /// A method that the cost model puts this many times behind the best is not timed, since one call of it could spend the budget.
    /// </summary>
    private const double HopelessRatio = 6;

    /// <summary>The runtime recompiles the engine's own loops with full optimisation only after they have run this long.</summary>
    private static readonly TimeSpan _warmUp = TimeSpan.FromMilliseconds(500);

    private static bool _isWarm;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly HashSet<string> _tried = [];
    private readonly T[][] _arrays = [Noise(request.SignalLength), Noise(request.KernelLength), new T[request.OutputLength]];
    private Contender<T>? _champion;

    private Recipe Best => _champion!.Blueprint.Recipe;

    private bool HasTime => _clock.Elapsed < budget;

    public TuningEntry Run()
    {
        _champion = new Contender<T>(request, OptionChecks.Plan(request.Problem, constraints), _arrays);
        _tried.Add(Best.ToString());
        while (!_isWarm && _clock.Elapsed < budget / 2)
        {
            Pause();
            _champion.Turn();
            _isWarm = _clock.Elapsed >= _warmUp;
        }

        if (constraints.Recipe is null)
        {
            Scan();
        }

        string microseconds =
            (1e6 * Median([_champion.Turn(), _champion.Turn(), _champion.Turn()])).ToString("G3", CultureInfo.InvariantCulture);
        progress?.Report(1);
        return new TuningEntry(
            RecipeRules.Name(request.Problem, constraints),
            constraints.Method,
            Best,
            double.Parse(microseconds, CultureInfo.InvariantCulture),
            ProcessorName.Current);
    }

    public void Dispose() => _champion?.Dispose();

    private static T[] Noise(int length)
    {
        var values = new T[length];
        Random random = new(length);
        for (int index = 0; index < length; index++)
        {
            Span<T> value = values.AsSpan(index, 1);
            if (Element.Of<T>().IsSingle)
            {
                MemoryMarshal.Cast<T, float>(value).Fill(random.NextSingle() - 0.5f);
            }
            else
            {
                MemoryMarshal.Cast<T, double>(value).Fill(random.NextDouble() - 0.5);
            }
        }

        return values;
    }

    private static double Median(List<double> values) => values.Order().ElementAt(values.Count / 2);

    private static void AddFamilies(List<Family> families, Recipe outline, RecipeSearch search, long[]? sections)
    {
        foreach (LastAxis kind in search.LastAxisKinds)
        {
            List<Ranked<AxisRecipe>>[] axes = search.Axes(kind);
            if (axes[0].Count > 0)
            {
                Recipe first = outline.With(Array.ConvertAll(axes, ranking => ranking[0].Choice));
                families.Add(new Family(sections is null ? first : first.InSections(sections), axes));
            }
        }
    }

    private void Scan()
    {
        List<Family> families = [];
        Problem[] forms = RecipeRules.Forms(request.Problem, constraints);
        foreach (Problem form in forms)
        {
            foreach (ConvolutionMethod method in Planner.Methods(form, constraints.Method))
            {
                Recipe outline = new(method, constraints.InstructionSets[0], []);
                AddFamilies(families, outline, Planner.Search(form, outline, constraints), null);
            }
        }

        // A forced m may be one that only narrower vectors serve.
        if (Best.InstructionSet != constraints.InstructionSets[0] && !ShortKernels.Include(Best.Method))
        {
            AddFamilies(families, Best, Planner.Search(_champion!.Blueprint.Problem, Best, constraints), null);
        }

        if (Planner.Allows(constraints, ConvolutionMethod.Direct))
        {
            Challenge(new Recipe(ConvolutionMethod.Direct, constraints.InstructionSets[0], []));
        }

        if (Planner.Allows(constraints, ConvolutionMethod.OverlapSave))
        {
            InstructionSet set = Best.Sections is null ? constraints.InstructionSets[0] : Best.InstructionSet;
            ScanSections(families, new SectionSearch(forms[0], set, constraints.FftLengths));
        }

        for (int place = 0; HasTime && families.Exists(family => family.Axes.Any(ranking => place < ranking.Count)); place++)
        {
            // The champion's family gets a recipe for each axis each round. The others get theirs in the first rounds, and ever more
            // seldom.
            foreach (Family family in families)
            {
                for (int axis = family.Axes.Length - 1; axis >= 0; axis--)
                {
                    bool leads = family.Holds(Best);
                    int rank = leads ? place : (int)Math.Sqrt(2 * place);
                    if (rank < family.Axes[axis].Count)
                    {
                        Challenge(leads ? Best : family.First, axis, family.Axes[axis][rank].Choice);
                    }
                }
            }

            if (place % 4 == 3)
            {
                Polish();
            }
        }

        Polish();
    }

    /// <summary>Times each shape of section with the model's recipe for it. The winner's other recipes then join the scan.</summary>
    private void ScanSections(List<Family> families, SectionSearch search)
    {
        foreach (long[] sections in search.Shapes(Shapes))
        {
            if (HasTime && search.Best(sections) is { } recipe)
            {
                Challenge(recipe);
            }
        }

        if (Best.Sections is { } winner)
        {
            AddFamilies(families, Best.Transform, search.Search(winner), winner);
        }
    }

    private void Polish()
    {
        if (Best.Method == ConvolutionMethod.HybridCs && (constraints.Method == ConvolutionMethod.Auto || Best.PacksRealResidues))
        {
            Challenge(new Recipe(Best.Method, Best.InstructionSet, Best.Axes) { PacksRealResidues = !Best.PacksRealResidues });
        }

        for (int axis = Best.Axes.Length - 1; axis >= 0; axis--)
        {
            bool keepsFftLength = constraints.FftLengths is not null || MethodRules.IsExplicit(Best.Method);
            foreach (AxisRecipe neighbour in Neighbours.Of(Best.Axes[axis], keepsFftLength))
            {
                Challenge(Best, axis, neighbour);
            }
        }
    }

    private void Challenge(Recipe basis, int axis, AxisRecipe choice)
    {
        Challenge(basis.With([.. basis.Axes[..axis], choice, .. basis.Axes[(axis + 1)..]]));
    }

    private void Challenge(Recipe recipe)
    {
        if (!HasTime || RecipeRules.TryLayOut(request.Problem, recipe, constraints) is not { } blueprint
            || blueprint.Cost > HopelessRatio * _champion!.Blueprint.Cost || !_tried.Add(blueprint.Recipe.ToString()))
        {
            return;
        }

        Contender<T> challenger = new(request, blueprint, _arrays);
        try
        {
            if (Wins(challenger))
            {
                (_champion, challenger) = (challenger, _champion!);
            }
        }
        finally
        {
            challenger.Dispose();
        }
    }

    private bool Wins(Contender<T> challenger)
    {
        double winning = ThreadBytes(challenger) > ThreadBytes(_champion!) + RoomyBytes ? RoomyWinningRatio : WinningRatio;
        List<double> ratios = [];
        while (ratios.Count < MostTurns)
        {
            Pause();
            ratios.Add(challenger.Turn() / _champion!.Turn());

            // The further behind it is, the fewer turns it gets.
            if (Median(ratios) > winning + (0.2 / (ratios.Count * ratios.Count)) || (!HasTime && ratios.Count >= 3))
            {
                break;
            }
        }

        // One that the budget cut short must be further ahead, or noise would often decide the last trial.
        return Median(ratios) < winning - (ratios.Count < MostTurns ? 0.2 / ratios.Count : 0);

        static long ThreadBytes(Contender<T> contender) => contender.Blueprint.Layout.WorkerScalars * contender.Blueprint.Target.ScalarBytes;
    }

    private void Pause()
    {
        cancellation.ThrowIfCancellationRequested();
        progress?.Report(HasTime ? Math.Min(_clock.Elapsed / budget, 0.999) : 0.999);
    }

    /// <summary>The recipes of one method with one kind of last axis, whose axes can be mixed freely.</summary>
    private sealed record Family(Recipe First, List<Ranked<AxisRecipe>>[] Axes)
    {
        public bool Holds(Recipe recipe) =>
            recipe.Method == First.Method && recipe.InstructionSet == First.InstructionSet
                && recipe.Axes[^1].IsTiled == First.Axes[^1].IsTiled;
    }
}
