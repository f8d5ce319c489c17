using Dealias.Generators.Algebra;

namespace Dealias.Generators.Formulas;

/// <summary>One turn of each of a codelet's loops, and how they move on.</summary>
/// <param name="Signature">Which base class it derives from.</param>
/// <param name="Summary">What it computes, for its doc comment.</param>
/// <param name="Loops">The roots of each loop's graph. The loops run one after another, over the same turns.</param>
/// <param name="Cursors">The indices that move on after each turn. The first one ends the loop.</param>
internal sealed record Codelet(Signature Signature, string Summary, IReadOnlyList<IReadOnlyList<Node>> Loops, params Cursor[] Cursors)
{
    /// <summary>For a pass, the number of blocks in a remainder.</summary>
    public int Radix { get; init; }

    /// <summary>The turns that each loop takes before the next one catches up, or 0 if it takes them all.</summary>
    public int Strip { get; init; }
}

/// <summary>An index, and the scalars that it moves by. A negative step starts at the last turn's place.</summary>
internal readonly record struct Cursor(string Name, int Step)
{
    /// <summary>Whether the step counts the codelet's strides instead.</summary>
    public bool CountsStrides { get; init; }
}

/// <summary>The base classes of codelets.</summary>
internal enum Signature
{
    Edge,
    Pass,
    Leaf,
    Rcm,
}
