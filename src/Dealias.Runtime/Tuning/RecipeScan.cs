using System.Diagnostics;
using System.Globalization;
using System.Runtime.InteropServices;
using Dealias.Arguments;
using Dealias.Planning;

namespace Dealias.Tuning;

/// <summary>
/// The tuner's search. Like the paper's, it varies one axis at a time. It tries recipes in the cost model's order, so a short budget still
/// covers the likely ones, and each takes turns with the best so far, so a machine whose speed drifts misleads it little.
/// </summary>
internal sealed class RecipeScan<T>(ConvolutionRequest request, Constraints constraints, TimeSpan budget, IProgress<double>? progress, CancellationToken cancellation)
    : IDisposable
    where T : unmanaged
{
    /// <summary>A challenger wins if the median ratio of its times to the champion's is below this, after the most turns.</summary>
    private const double WinningRatio = 0.99;

    private const int MostTurns = 15;

    /// <summary>The runtime recompiles the engine's own loops with full optimisation only after they have run this long.</summary>
    private static readonly TimeSpan _warmUp = TimeSpan.FromMilliseconds(500);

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
        while (_clock.Elapsed < _warmUp && _clock.Elapsed < budget / 2)
        {
            Pause();
            _champion.Turn();
        }

        if (constraints.Recipe is null)
        {
            Scan();
        }

        string microseconds = (1e6 * Median([_champion.Turn(), _champion.Turn(), _champion.Turn()])).ToString("G3", CultureInfo.InvariantCulture);
        progress?.Report(1);
        return new TuningEntry(request.Problem.ToString(), constraints.Method, Best, double.Parse(microseconds, CultureInfo.InvariantCulture), ProcessorName.Current);
    }

    public void Dispose() => _champion?.Dispose();

    private static T[] Noise(int length)
    {
        var values = new T[length];
        Random random = new(length);
        for (int index = 0; index < length; index++)
        {
            Span<T> value = values.AsSpan(index, 1);
            if (typeof(T) == typeof(float))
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

    private void Scan()
    {
        List<Family> families = [];
        foreach (ConvolutionMethod method in Planner.Methods(request.Problem, constraints.Method))
        {
            Recipe outline = new(method, Best.InstructionSet, []);
            RecipeSearch search = Planner.Search(request.Problem, outline, constraints);
            foreach (bool tiled in search.LastAxisKinds)
            {
                List<Ranked<AxisRecipe>>[] axes = search.Axes(tiled);
                if (axes[0].Count > 0)
                {
                    families.Add(new Family(outline.With(Array.ConvertAll(axes, ranking => ranking[0].Choice)), axes));
                }
            }
        }

        for (int place = 0; HasTime && families.Exists(family => family.Axes.Any(ranking => place < ranking.Count)); place++)
        {
            // The champion's family gets a recipe for each axis each round. The others get theirs in the first rounds, and ever more seldom.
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

    private void Polish()
    {
        if (Best.Method == ConvolutionMethod.HybridCs)
        {
            Challenge(new Recipe(Best.Method, Best.InstructionSet, Best.Axes, !Best.PacksRealResidues), 0, Best.Axes[0]);
        }

        for (int axis = Best.Axes.Length - 1; axis >= 0; axis--)
        {
            foreach (AxisRecipe neighbour in Neighbours.Of(Best.Axes[axis], constraints.FftLengths is not null || MethodRules.IsExplicit(Best.Method)))
            {
                Challenge(Best, axis, neighbour);
            }
        }
    }

    private void Challenge(Recipe basis, int axis, AxisRecipe choice)
    {
        AxisRecipe[] axes = [.. basis.Axes];
        axes[axis] = choice;
        if (!HasTime || MethodRules.Fault(request.Problem, basis.With(axes)) is not null)
        {
            return;
        }

        Blueprint blueprint = new(request.Problem, basis.With(axes), constraints.MaxThreads);
        if (blueprint.WorkspaceBytes > constraints.MaxWorkspaceBytes || !_tried.Add(blueprint.Recipe.ToString()))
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
        List<double> ratios = [];
        while (ratios.Count < MostTurns)
        {
            Pause();
            ratios.Add(challenger.Turn() / _champion!.Turn());

            // The further behind it is, the fewer turns it gets.
            if (Median(ratios) > WinningRatio + (0.2 / (ratios.Count * ratios.Count)) || (!HasTime && ratios.Count >= 3))
            {
                break;
            }
        }

        return Median(ratios) < WinningRatio;
    }

    private void Pause()
    {
        cancellation.ThrowIfCancellationRequested();
        progress?.Report(HasTime ? Math.Min(_clock.Elapsed / budget, 0.999) : 0.999);
    }

    /// <summary>The recipes of one method with one kind of last axis, whose axes can be mixed freely.</summary>
    private sealed record Family(Recipe First, List<Ranked<AxisRecipe>>[] Axes)
    {
        public bool Holds(Recipe recipe) => recipe.Method == First.Method && recipe.Axes[^1].IsTiled == First.Axes[^1].IsTiled;
    }
}
