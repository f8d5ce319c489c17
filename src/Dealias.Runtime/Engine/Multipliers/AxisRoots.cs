using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>The rows of an outer axis that a thread is working on: one, or one for each lane. Spare lanes repeat the last.</summary>
internal readonly record struct SliceGang(AxisRoots Roots, long First, int Count);

/// <summary>Which root of unity an axis has evaluated at each position of its unsorted spectrum.</summary>
internal sealed class AxisRoots(AxisLayout axis)
{
    private readonly DigitOrder _order = axis.Order;

    public Residues Residues { get; } = axis.Task.Residues;

    /// <summary>k, for a position that is counted through all the groups.</summary>
    public long Root(long position)
    {
        (long group, position) = Math.DivRem(position, Residues.Length);
        return Residues.Root(group, _order.Frequency(position));
    }

    /// <summary>
    /// The wavenumber of a root, from −⌊M/2⌋ up. The engine evaluates Σ f[j]·exp(+2πijk/M), which is the usual DFT at −k.
    /// </summary>
    public long Wavenumber(long root) => (((Residues.Order - (2 * root)) >> 63) & Residues.Order) - root;
}
