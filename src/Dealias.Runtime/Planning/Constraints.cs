using Dealias.Codelets;

namespace Dealias.Planning;

/// <summary>What the caller and the machine leave the planner to choose from.</summary>
/// <param name="InstructionSets">The instruction sets to choose from, widest first.</param>
internal sealed record Constraints(InstructionSet[] InstructionSets)
{
    /// <summary>The most threads that a plan uses, however many it may.</summary>
    public const int MostThreads = 256;

    /// <summary>A wider instruction set that the processor has, for the caller's own recipe or table alone.</summary>
    public InstructionSet? OnRequest { get; init; }

    public ConvolutionMethod Method { get; init; }

    /// <summary>m for each axis of the problem, or null to choose.</summary>
    public long[]? FftLengths { get; init; }

    /// <summary>Whether the caller has given the padded lengths.</summary>
    public bool FixesPadding { get; init; }

    /// <summary>Whether the caller has said how long the transforms are to be, and so expects one of the whole arrays.</summary>
    public bool FixesLengths => FixesPadding || FftLengths is not null;

    /// <summary>
    /// What only the plan for two arrays can use. Without it, the planner chooses a single transform of the problem as it is.
    /// </summary>
    public ArrayPair? Pair { get; init; }

    /// <summary>A whole recipe, or null to choose.</summary>
    public Recipe? Recipe { get; init; }

    /// <summary>A table to look in before the shipped one.</summary>
    public TuningEntries? Table { get; init; }

    public int MaxThreads { get; init; } = 1;

    public long MaxWorkspaceBytes { get; init; } = long.MaxValue;

    public Aim Aim { get; init; }

    public bool CanRun(InstructionSet set) => set == OnRequest || Array.IndexOf(InstructionSets, set) >= 0;
}
