using Dealias.Requests;

namespace Dealias;

/// <summary>What to compute, and how. Every member has a default, so set only those that you need.</summary>
/// <remarks>Lists are copied when they are set, and compared by value. They are checked against the shapes when a plan is made.</remarks>
public sealed record ConvolutionOptions
{
    /// <summary>Which part of the result to compute. The default is <see cref="ConvolutionMode.Full"/>.</summary>
    public ConvolutionMode Mode { get; init; }

    /// <summary>
    /// For each axis, the part of the full result to compute, as in <c>[0..100, 0..^0]</c>; or null for all of it. A small window costs
    /// less. It goes only with <see cref="ConvolutionMode.Full"/>.
    /// </summary>
    public IReadOnlyList<Range>? Window { get; init => field = ValueList.Copy(value); }

    /// <summary>
    /// What the signal holds beyond its ends. The default is zeros. It does not go with <see cref="ConvolutionMode.Circular"/>.
    /// </summary>
    public ConvolutionBoundary Boundary { get; init; }

    /// <summary>
    /// The one to three axes to convolve, counted from 0; or null for all. The others are a batch: on each, the two inputs have the same
    /// length, or one has length 1 and serves every item. The lists that have an entry for each axis then have one for each of these, in
    /// order.
    /// </summary>
    public IReadOnlyList<int>? Axes { get; init => field = ValueList.Copy(value); }

    /// <summary>
    /// The most error of each output, over the sum of its terms' magnitudes; or null for a transform's usual error, which is relative to the
    /// whole result. Outputs that a transform cannot vouch for are summed directly, so a call may take as long as
    /// <see cref="ConvolutionMethod.Direct"/> besides. It must be below 1, and at least 3e-14 in double precision or 2e-5 in single.
    /// </summary>
    public double? MaxRelativeError { get; init; }

    /// <summary>The method. By default the planner chooses.</summary>
    public ConvolutionMethod Method { get; init; }

    /// <summary>
    /// For each axis, the length m of its FFTs: a product of 2, 3, 5 and 7. On an axis that packs real values in pairs, it counts the
    /// pairs. By default the planner chooses.
    /// </summary>
    public IReadOnlyList<int>? FftLengths { get; init => field = ValueList.Copy(value); }

    /// <summary>
    /// For each axis, the length M to pad to, at least. The default is the least that is free of aliases, and less is refused.
    /// </summary>
    public IReadOnlyList<int>? PaddedLengths { get; init => field = ValueList.Copy(value); }

    /// <summary>A whole recipe to follow, such as an earlier plan's. By default the planner chooses.</summary>
    public Recipe? Recipe { get; init; }

    /// <summary>Measured recipes, which the planner prefers to those of the shipped table. By default there are none.</summary>
    public TuningTable? TuningTable { get; init; }

    /// <summary>The most threads that a call may use. By default it may use every core, and does so only where that pays.</summary>
    public int? MaxThreads { get; init; }

    /// <summary>
    /// A cap on <see cref="ConvolutionPlan{T}.WorkspaceBytes"/>, which the planner keeps by taking fewer residues at a time. By default
    /// there is none.
    /// </summary>
    public long? MaxWorkspaceBytes { get; init; }

    internal static ConvolutionOptions Default { get; } = new();
}
