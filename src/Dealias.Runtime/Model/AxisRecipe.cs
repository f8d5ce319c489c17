namespace Dealias.Model;

/// <summary>How one axis is transformed. Its q residues, each of length m, are computed D at a time.</summary>
/// <param name="FftLength">m.</param>
/// <param name="GroupCount">q/D.</param>
/// <param name="Radices">
/// The factors of Dm, outermost first. The first belongs to the split and the merge, and may be 1. On the last axis, the last is the leaf.
/// </param>
internal sealed record AxisRecipe(long FftLength, long GroupCount, int[] Radices)
{
    /// <summary>p: how many blocks of m the longest input fills. It follows from the problem, and is stated for the reader.</summary>
    public long BlockCount { get; init; }

    /// <summary>Whether the result takes the place of the first input in this axis's buffers, where their slices have one size.</summary>
    public bool InPlace { get; init; } = true;

    /// <summary>Whether the leaf is a tile. Otherwise the last axis runs with W rows in the lanes.</summary>
    public bool IsTiled { get; init; }

    /// <summary>
    /// Whether the split writes past the caches and the next pass prefetches, where they have codelets that can. That pays when the buffers
    /// cannot stay in them anyway.
    /// </summary>
    public bool IsStreamed { get; init; }

    public LastAxis Kind => IsTiled ? LastAxis.Tiled : LastAxis.InLanes;

    /// <summary>Dm.</summary>
    public long GroupLength => Integers.Product(Radices);

    /// <summary>D.</summary>
    public long GroupSize => GroupLength / FftLength;

    /// <summary>q.</summary>
    public long ResidueCount => GroupCount * GroupSize;

    /// <summary>qm.</summary>
    public long Length => GroupCount * GroupLength;
}

/// <summary>How the last axis fills a vector: with W rows, or with W neighbours in one row.</summary>
internal enum LastAxis
{
    InLanes,
    Tiled,
}
