using Dealias.Codelets;

namespace Dealias.Planning;

/// <summary>What the caller and the machine leave the planner to choose from.</summary>
/// <param name="InstructionSets">The instruction sets that the processor has, widest first.</param>
internal sealed record Constraints(InstructionSet[] InstructionSets)
{
    public ConvolutionMethod Method { get; init; }

    /// <summary>m for each axis of the problem, or null to choose.</summary>
    public long[]? FftLengths { get; init; }

    /// <summary>A whole recipe, or null to choose.</summary>
    public Recipe? Recipe { get; init; }

    /// <summary>A table to look in before the shipped one.</summary>
    public TuningEntries? Table { get; init; }

    public int MaxThreads { get; init; } = 1;

    public long MaxWorkspaceBytes { get; init; } = long.MaxValue;
}
