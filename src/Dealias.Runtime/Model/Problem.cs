using System.Text;
using static System.FormattableString;

namespace Dealias.Model;

/// <summary>A convolution as the planner sees it: which indices of each array matter, and how long the transform must be.</summary>
/// <param name="Domain">The kind of data.</param>
/// <param name="IsSingle">Whether it is in single precision.</param>
/// <param name="Inputs">For each input and axis, the indices that may be non-zero. Each includes 0.</param>
/// <param name="Output">For each axis, the indices wanted of each output.</param>
/// <param name="PaddedLengths">M for each axis.</param>
internal sealed record Problem(Domain Domain, bool IsSingle, Extent[][] Inputs, Extent[] Output, long[] PaddedLengths)
{
    public int OutputCount { get; init; } = 1;

    /// <summary>A bit for each axis whose transform must be cyclic, with exactly the padded length. On the others, that is a lower bound.</summary>
    public int CyclicAxes { get; init; }

    public bool IsCyclic => CyclicAxes != 0;

    /// <summary>Whether a call may bring a multiplier of its own, which must see the true spectra of the inputs.</summary>
    public bool HasMultiplier { get; init; }

    public int Rank => Output.Length;

    /// <summary>The scalars in an element.</summary>
    public int ElementScalars => Domain == Domain.Real ? 1 : 2;

    public bool IsCyclicOn(int axis) => (CyclicAxes >> axis) % 2 == 1;

    /// <summary>The problem's name in tuning tables and messages, such as <c>real double 64x64 * 5x5 -> 2..66x2..66 M=66x66</c>.</summary>
    public override string ToString()
    {
        StringBuilder text = new($"{Names.Of(Domain)} {(IsSingle ? "float" : "double")} ");
        for (int input = 0; input < Inputs.Length; input++)
        {
            text.Append(input == 0 ? "" : " * ").Append(Spell(Inputs[input]));
        }

        text.Append(" -> ").Append(OutputCount == 1 ? "" : Invariant($"{OutputCount} of ")).Append(Spell(Output));
        text.Append(HasMultiplier ? " general" : "");
        return text.Append(IsCyclic ? " cyclic M=" : " M=").Append(string.Join("x", PaddedLengths)).ToString();
    }

    private static string Spell(Extent[] extents) =>
        string.Join("x", Array.ConvertAll(extents, extent => extent.Start == 0 ? Invariant($"{extent.End}") : Invariant($"{extent.Start}..{extent.End}")));
}

/// <summary>The kinds of data.</summary>
internal enum Domain
{
    Real,
    Complex,

    /// <summary>Complex, with F[−k] = conj F[k]. The last axis holds only the indices from 0 up.</summary>
    Hermitian,
}
