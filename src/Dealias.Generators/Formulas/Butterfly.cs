using Dealias.Generators.Algebra;

namespace Dealias.Generators.Formulas;

/// <summary>
/// One step down the tree of remainders, and back. The blocks of a remainder modulo x^(Rm) − w^R, each times wᵗ and put through an
/// R-point DFT, are its remainders modulo xᵐ − wζʳ.
/// </summary>
internal static class Butterfly
{
    /// <param name="graph">The graph to build in.</param>
    /// <param name="blocks">One value of each block.</param>
    /// <param name="twiddle">wᵗ, for t from 1.</param>
    public static ComplexTerm[] Split(Graph graph, ComplexTerm[] blocks, Func<int, ComplexTerm> twiddle) =>
        Dft.Forward(graph, [.. blocks.Select((block, t) => t == 0 ? block : graph.Multiply(block, twiddle(t)))]);

    /// <summary>The inverse of <see cref="Split"/>, times R.</summary>
    public static ComplexTerm[] Merge(Graph graph, ComplexTerm[] children, Func<int, ComplexTerm> twiddle) =>
        [.. Dft.Inverse(graph, children).Select((block, t) => t == 0 ? block : graph.Multiply(block, twiddle(t).Conjugate))];
}
