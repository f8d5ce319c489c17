using Dealias.Codelets;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.Generators.Plans;

/// <summary>What an attribute asks for, once it is checked.</summary>
internal sealed record Specification(ValueArray<int> Signal, ValueArray<int> Kernel, Domain Domain, bool IsSingle, ConvolutionMode Mode)
{
    public ConvolutionMethod Method { get; init; }

    public ValueArray<int>? FftLengths { get; init; }

    public ValueArray<int>? PaddedLengths { get; init; }

    public AxisWindow[] Windows => [.. Signal.Select((length, axis) =>
    {
        var window = AxisWindow.Linear(axis, [length, Kernel[axis]], AxisWindow.OutputOf(Mode, length, Kernel[axis]), Kind.Boundary);
        return PaddedLengths?.Count == Signal.Count ? window with { PaddedLength = PaddedLengths[axis] } : window;
    })];

    public long[] OutputShape => Array.ConvertAll(Windows, window => window.Output.Length);

    private RequestKind Kind => new(new Element(Domain, IsSingle)) { IsPair = true, IsCircular = Mode == ConvolutionMode.Circular };

    /// <summary>The blueprint that the program will have. It lays out the recipe from its text, so the codelets are chosen from just that layout.</summary>
    /// <exception cref="PlanningException">The options cannot be met.</exception>
    public static Blueprint Plan(Request request)
    {
        var recipe = Recipe.Parse(Planner.Plan(request.Problem, request.PlanConstraints).Recipe.ToString());
        return RecipeRules.TryLayOut(request.Problem, recipe, request.PlanConstraints with { MaxWorkspaceBytes = RecipeRules.AnyWorkspace })!;
    }

    /// <summary>The runtime's request on a processor whose widest instruction set is this one.</summary>
    public Request Request(InstructionSet widest, TuningEntries? table = null)
    {
        Constraints choices = new(InstructionSets.UpTo(widest))
        {
            Method = Method,
            Table = table,
            FftLengths = FftLengths?.Select(length => (long)length).ToArray(),
            FixesPadding = PaddedLengths is not null,
        };
        return new Request(Kind, [[.. Signal], [.. Kernel]], Windows, choices, nameof(Signal));
    }
}
