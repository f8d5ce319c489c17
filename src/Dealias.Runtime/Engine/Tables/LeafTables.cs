using System.Numerics;
using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>Where the twiddles of a run of leaves are.</summary>
internal unsafe struct LeafTwiddles<T>
    where T : unmanaged
{
    public T* Packets;
    public T* Lanes;
    public T* Roots;
}

/// <summary>The twiddles of an axis's leaves.</summary>
/// <remarks>
/// Lane twiddles and RCM roots are nearly as large as the data. So a long axis keeps those of one unit only. The roots of any other unit
/// are those roots times that unit's first root, so one factor for each kind of twiddle turns the one table into the other.
/// </remarks>
internal sealed unsafe class LeafTables<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LeafShape _shape;
    private readonly Residues _residues;
    private readonly DigitOrder _order;
    private readonly nint _leavesInUnit;
    private readonly int _packetScalars;
    private readonly int _laneScalars;
    private readonly int _rootScalars;
    private readonly Pinned<T> _packets;
    private readonly Pinned<T> _lanes;
    private readonly Pinned<T> _roots;
    private readonly Pinned<T> _factors;
    private readonly LeafCodelet<T>? _rotateLanes;
    private readonly LeafCodelet<T>? _rotateRoots;

    public LeafTables(AxisLayout axis, Builder<T> builder)
    {
        BottomLayout bottom = axis.Bottom;
        (_shape, _residues, _order) = (axis.Leaf!, axis.Task.Residues, axis.Order);
        (_leavesInUnit, _packetScalars, _laneScalars, _rootScalars) =
            ((nint)bottom.LeavesInUnit, 2 * (_shape.Packets - 1), bottom.LaneTwiddleScalars, bottom.RootScalars);
        _packets = Twiddles<T>.ForRemainders(_residues, _order, _shape.Length, _shape.Packets);

        long leaves = bottom.SharesTable ? _leavesInUnit : bottom.LeafCount;
        _lanes = new Pinned<T>(leaves * _laneScalars);
        _roots = new Pinned<T>(leaves * _rootScalars);
        for (long leaf = 0; leaf < leaves && _laneScalars + _rootScalars > 0; leaf++)
        {
            long root = Root(leaf) - (bottom.SharesTable ? _residues.First : 0);
            FillLanes(_lanes.Start + (leaf * _laneScalars), root, _shape.Width, relative: true);
            FillRoots(_roots.Start + (leaf * _rootScalars), root);
        }

        if (CodeletUses.RotateLanes(axis) is { } rotateLanes)
        {
            _rotateLanes = builder.Leaf(rotateLanes);
            _rotateRoots = CodeletUses.RotateRoots(axis) is { } rotateRoots ? builder.Leaf(rotateRoots) : null;
            _factors = new Pinned<T>(bottom.LeafCount / _leavesInUnit * FactorScalars);
            for (long unit = 0; unit < bottom.LeafCount / _leavesInUnit; unit++)
            {
                T* factors = _factors.Start + (unit * FactorScalars);
                Twiddles<T>.Write(factors, Root(unit * _leavesInUnit), 1, _residues.Order);
                FillLanes(factors + 2, Root(unit * _leavesInUnit), 1, relative: false);
            }
        }
    }

    private int FactorScalars => 2 * (_shape.LaneTwiddleCount + 1);

    /// <summary>The twiddles of a unit.</summary>
    /// <param name="unit">The unit's number.</param>
    /// <param name="scratch">Room for <see cref="BottomLayout.RotatedScalars"/>.</param>
    /// <param name="withRoots">Whether the RCM roots will be read.</param>
    public LeafTwiddles<T> Of(nint unit, T* scratch, bool withRoots = true)
    {
        LeafTwiddles<T> twiddles = Skip(new LeafTwiddles<T> { Packets = _packets.Start, Lanes = _lanes.Start, Roots = _roots.Start }, unit * _leavesInUnit);
        if (_rotateLanes is not null)
        {
            T* factors = _factors.Start + (unit * FactorScalars);
            twiddles.Lanes = scratch;
            twiddles.Roots = scratch + (_leavesInUnit * _laneScalars);
            _rotateLanes.Run(ref *_lanes.Start, ref *scratch, ref *twiddles.Lanes, ref factors[2], ref *scratch, (nuint)_leavesInUnit);
            if (withRoots)
            {
                _rotateRoots?.Run(ref *_roots.Start, ref *scratch, ref *twiddles.Roots, ref *factors, ref *scratch, (nuint)(_leavesInUnit * _shape.Packets));
            }
        }

        return twiddles;
    }

    /// <summary>The twiddles some leaves further on.</summary>
    public LeafTwiddles<T> Skip(in LeafTwiddles<T> twiddles, nint leaves) => new()
    {
        Packets = twiddles.Packets + (leaves * _packetScalars),
        Lanes = twiddles.Lanes + (leaves * _laneScalars),
        Roots = twiddles.Roots + (leaves * _rootScalars),
    };

    /// <summary>k for the first position of a leaf.</summary>
    private long Root(long leaf)
    {
        (long group, long position) = Math.DivRem(leaf * _shape.Length, _residues.Length);
        return _residues.Root(group, _order.Frequency(position));
    }

    /// <summary>What a position within a leaf adds to k.</summary>
    private long RootWithin(int position) => _order.Frequency(position) * _residues.Spacing;

    /// <summary>Writes the twiddles of each lane stage, for a leaf's first root alone or for each lane's own.</summary>
    private void FillLanes(T* place, long root, int lanes, bool relative)
    {
        for (int stage = 0; stage < _shape.LaneStages.Length; stage++)
        {
            (int radix, int childLength) = _shape.LaneStages[stage];
            for (int packet = 0; packet < _shape.Packets; packet += radix, place += 2 * lanes * (radix - 1))
            {
                for (int lane = 0; lane < lanes; lane++)
                {
                    int remainder = _shape.Position(stage + 1, packet, lane) / (radix * childLength) * (radix * childLength);
                    long exponent = (root + (relative ? RootWithin(remainder) : 0)) * childLength;
                    for (int t = 1; t < radix; t++)
                    {
                        Twiddles<T>.Write(place + (2 * lanes * (t - 1)) + lane, exponent, t, _residues.Order, imaginaryOffset: lanes);
                    }
                }
            }
        }
    }

    private void FillRoots(T* place, long root)
    {
        for (int value = 0; value < _rootScalars / 2; value++)
        {
            (int packet, int lane) = Math.DivRem(value, _shape.Width);
            long exponent = root + RootWithin(_shape.Position(_shape.LaneStages.Length, packet, lane));
            Twiddles<T>.Write(place + (2 * packet * _shape.Width) + lane, exponent, 1, _residues.Order, 0.25, _shape.Width);
        }
    }
}
