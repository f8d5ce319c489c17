using Dealias.Codelets;
using Dealias.Planning;

namespace Dealias.Generators.Plans;

/// <summary>What an attribute asks for, once it is checked.</summary>
internal sealed record Specification(ValueArray<int> Signal, ValueArray<int> Kernel, Domain Domain, bool IsSingle, ConvolutionMode Mode)
{
    public ConvolutionMethod Method { get; init; }

    public ValueArray<int>? FftLengths { get; init; }

    public ValueArray<int>? PaddedLengths { get; init; }

    public AxisWindow[] Windows =>
        [.. Signal.Zip(Kernel, (n, k) =>
            AxisWindow.For(n, k, AxisWindow.OutputOf(Mode, n, k), extended: Mode == ConvolutionMode.Circular))];

    /// <summary>The axes of the problem: those on which some array is longer than 1, or else the last.</summary>
    public int[] Places =>
        [.. Enumerable.Range(0, Signal.Count).Where(axis => Signal[axis] > 1 || Kernel[axis] > 1).DefaultIfEmpty(Signal.Count - 1)];

    public long[] OutputShape => Array.ConvertAll(Windows, window => window.Output.Length);

    /// <summary>The same result in double precision, by any method.</summary>
    public Specification ForCounting() => new(Signal, Kernel, Domain, IsSingle: false, Mode);

    /// <summary>What the runtime would plan on a processor whose widest instruction set is this one.</summary>
    /// <exception cref="PlanningException">The options cannot be met.</exception>
    public Blueprint Plan(InstructionSet widest, TuningEntries? table)
    {
        WindowedPair pair = new(Domain, IsSingle, Windows, Places);
        Problem problem = pair.Linear(PaddedLengths?.Select(length => (long)length).ToArray());
        Constraints constraints = new(InstructionSets.UpTo(widest))
        {
            Method = Method,
            Table = table,
            FftLengths = FftLengths is null ? null : Array.ConvertAll(Places, axis => (long)FftLengths[axis]),
            FixesLengths = FftLengths is not null || PaddedLengths is not null,
            Pair = new ArrayPair(null, Mode != ConvolutionMode.Circular ? null : PaddedLengths is null ? pair.CircularForms() : [problem]),
        };

        // The program will lay out the recipe from its text, so the codelets are chosen from just that layout.
        var recipe = Recipe.Parse(Planner.Plan(problem, constraints).Recipe.ToString());
        return RecipeRules.TryLayOut(problem, recipe, constraints with { MaxWorkspaceBytes = RecipeRules.AnyWorkspace })!;
    }
}
