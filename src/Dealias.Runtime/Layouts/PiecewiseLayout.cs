using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>
/// Work that falls into independent pieces: patches, sections or the items of a batch. Its scratch is its own part, then the pieces'.
/// </summary>
internal abstract class PiecewiseLayout : Layout
{
    /// <summary>The scratch that all the pieces read.</summary>
    public abstract long OwnScalars { get; }

    public abstract long Pieces { get; }

    /// <summary>Rounds a size up to whole cache lines, which streamed stores need, and which keeps threads apart.</summary>
    protected static long Aligned(long scalars) => Integers.RoundUp(scalars, 16);
}
