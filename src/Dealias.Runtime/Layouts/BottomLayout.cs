using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>The sizes that go with what an axis does at the bottom of a unit: subconvolutions, or leaves.</summary>
/// <example>
/// A unit of 24 rows has 3 leaves of 8 packets on the last axis. Above an inner axis in 4 lanes it has 6 gangs; or if it is paired, 13 rows
/// that meet their partners, and so 4 gangs.
/// </example>
internal readonly struct BottomLayout(AxisLayout axis)
{
    /// <summary>A table of lane twiddles that is larger than this costs more to stream through the caches than to derive for each unit.</summary>
    private const int LargestTableBytes = 64 * 1024;

    /// <summary>A unit has at most two rows that are their own partners: those at 0 and at half the order.</summary>
    public const int SelfPairedRows = 2;

    /// <summary>A leaf that is its own partner needs its spectrum, and the partner's signal and kernel, set aside.</summary>
    public const int SelfPairedLeafCopies = 3;

    public long LeavesInUnit => axis.UnitRows / axis.Leaf!.Packets;

    public long LeafCount => axis.Task.Residues.Count * axis.Rows / axis.Leaf!.Packets;

    /// <summary>The scalars of lane twiddles for one leaf.</summary>
    public int LaneTwiddleScalars => axis.Leaf!.LaneTwiddleCount * axis.Target.Packet;

    /// <summary>The scalars of RCM roots for one leaf.</summary>
    public int RootScalars => axis.Task.IsRcm ? 2 * axis.Leaf!.Length : 0;

    /// <summary>Whether all units share one table of lane twiddles and roots, which each rotates by factors of its own.</summary>
    public bool SharesTable => axis.Width > 1 && LeafCount * (LaneTwiddleScalars + RootScalars) * axis.Target.ScalarBytes > LargestTableBytes;

    /// <summary>The scratch for one unit's rotated table.</summary>
    public long RotatedScalars => SharesTable ? LeavesInUnit * (LaneTwiddleScalars + RootScalars) : 0;

    /// <summary>How many gangs of slices a unit has. A pair of units has twice as many; one that is its own partner has a row to spare.</summary>
    public long Gangs => Integers.CeilingDivide(axis.IsPaired ? (axis.UnitRows / 2) + 1 : axis.UnitRows, axis.Gang);

    /// <summary>The scalars of one row of each array.</summary>
    public long RowCopyScalars
    {
        get
        {
            long scalars = 0;
            foreach (long row in axis.RowScalars)
            {
                scalars += row;
            }

            return scalars;
        }
    }

    public long ScratchScalars => axis.Inner is not null
        ? (axis.IsPaired ? Math.Min(SelfPairedRows, axis.Gang) * RowCopyScalars : 0)
        : axis.Task.HasMultiplier ? RotatedScalars + new SpectrumBlockLayout(axis).ScratchScalars
        : RotatedScalars + (axis.IsPaired ? RotatedScalars + (SelfPairedLeafCopies * axis.Leaf!.Packets * axis.Target.Packet) : 0);

    /// <summary>The size of one unit of a kernel's spectrum. Below a pair of slices, it has both sides.</summary>
    public long SpectrumScalars => axis.Inner is not null
        ? checked(Gangs * axis.Inner.SpectrumScalars)
        : axis.UnitRows * axis.Target.Packet * (axis.Task.IsRcm && !axis.IsPaired ? 2 : 1);

    public long TableScalars => axis.Leaf is not LeafShape leaf ? 0
        : (LeafCount * 2 * (leaf.Packets - 1)) + (SharesTable
            ? RotatedScalars + (LeafCount / LeavesInUnit * 2 * (leaf.LaneTwiddleCount + 1))
            : LeafCount * (LaneTwiddleScalars + RootScalars));
}
