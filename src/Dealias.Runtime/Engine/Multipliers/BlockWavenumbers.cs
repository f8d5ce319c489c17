using System.Numerics;
using Dealias.Codelets;
using Dealias.Layouts;
using static System.FormattableString;

namespace Dealias.Engine;

/// <summary>Works out the wavenumbers of a block's values, when a multiplier asks.</summary>
internal sealed unsafe class BlockWavenumbers<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly AxisRoots _roots;
    private readonly int _lastAxis;
    private readonly int _lanes;
    private readonly int _leafLength;

    /// <summary>For each value of a leaf, in the order of memory, what it adds to the root of the first.</summary>
    private readonly long[] _withinLeaf;

    public BlockWavenumbers(AxisLayout axis)
    {
        LeafShape leaf = axis.Leaf!;
        (_roots, _lastAxis, _lanes, _leafLength) = (new AxisRoots(axis), axis.Task.Axis, axis.Target.Lanes, leaf.Length);
        _withinLeaf = new long[leaf.Packets * _lanes];
        for (int value = 0; value < _withinLeaf.Length; value++)
        {
            (int packet, int lane) = Math.DivRem(value, _lanes);
            _withinLeaf[value] = _roots.Root(leaf.Position(leaf.LaneStages.Length, packet, lane % leaf.Width)) - _roots.Root(0);
        }
    }

    public int LeafValues => _withinLeaf.Length;

    /// <summary>
    /// Whether real data's spectrum at −k is left out of the residues that a thread is working on, since it follows from that at k.
    /// </summary>
    public bool OmitsConjugates(Worker<T> worker) => (_lastAxis == 0 ? _roots : worker.Slices[0].Roots).Residues.First != 0;

    /// <summary>
    /// Fills a span with the wavenumbers of a block on one of the caller's axes. Past the block's values, it repeats the first.
    /// For an outer axis, the span may be as short as a vector.
    /// </summary>
    public void Fill<TNumber>(int axis, in BlockPlace<T> block, Span<TNumber> wavenumbers)
        where TNumber : unmanaged, INumberBase<TNumber>
    {
        int transformed = block.Worker.Call.Multiplier->Axes[axis];
        int values = Math.Min(block.Values, wavenumbers.Length);
        if (transformed < 0)
        {
            wavenumbers.Clear();
        }
        else if (transformed == _lastAxis)
        {
            for (int leaf = 0, value = 0; leaf < block.Leaves; leaf++)
            {
                long root = _roots.Root((block.FirstLeaf + leaf) * _leafLength);
                foreach (long within in _withinLeaf)
                {
                    wavenumbers[value++] = TNumber.CreateTruncating(_roots.Wavenumber(root + within));
                }
            }
        }
        else
        {
            (AxisRoots roots, long first, int rows) = block.Worker.Slices[transformed];
            for (int lane = 0; lane < _lanes; lane++)
            {
                wavenumbers[lane] =
                    lane < rows ? TNumber.CreateTruncating(roots.Wavenumber(roots.Root(first + lane))) : wavenumbers[rows - 1];
            }

            for (int filled = _lanes; filled < values; filled *= 2)
            {
                wavenumbers[..Math.Min(filled, values - filled)].CopyTo(wavenumbers[filled..]);
            }
        }

        wavenumbers[values..].Fill(wavenumbers[0]);
    }
}

/// <summary>Where a block lies in the spectrum.</summary>
/// <param name="Wavenumbers">What knows the last axis.</param>
/// <param name="Worker">The thread, which knows the others.</param>
/// <param name="FirstLeaf">The block's first leaf, counted through all the groups.</param>
/// <param name="Leaves">The number of its leaves.</param>
internal readonly unsafe record struct BlockPlace<T>(BlockWavenumbers<T> Wavenumbers, Worker<T> Worker, long FirstLeaf, int Leaves)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The number of the block's values, without its padding.</summary>
    public int Values => Leaves * Wavenumbers.LeafValues;

    /// <summary>Throws unless the block has wavenumbers on an axis.</summary>
    public void CheckAxis(int axis)
    {
        MultiplierCall* call = Worker is null ? null : Worker.Call.Multiplier;
        if (call == null || call->Axes == null)
        {
            throw new InvalidOperationException("RightAngle does not compute the DFT, so it has no wavenumbers. Use the default method.");
        }

        if ((uint)axis >= (uint)call->Rank)
        {
            throw new ArgumentOutOfRangeException(
                nameof(axis), axis, Invariant($"The plan's axes are numbered from 0 to {call->Rank - 1}."));
        }
    }
}
