using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>
/// The blocks of spectrum that a last axis hands to a multiplier: for each array a plane of real parts and one of imaginary parts.
/// </summary>
internal readonly struct SpectrumBlockLayout(AxisLayout axis)
{
    /// <summary>A block's length is a multiple of the widest vector, so that a multiplier needs no loop for the rest.</summary>
    public const int GranuleBytes = 64;

    /// <summary>The planes of a block share the first-level cache with a unit and its twiddles.</summary>
    private const int BlockBytes = 8 * 1024;

    /// <summary>After the arrays' planes come those for the wavenumbers, one for each of the caller's axes.</summary>
    private const int WavenumberPlanes = 3;

    /// <summary>The leaves in a block. The last block of a unit may have fewer.</summary>
    public long Leaves
    {
        get
        {
            long leafBytes = (long)axis.Edges.Length * axis.Leaf!.Packets * axis.Target.Packet * axis.Target.ScalarBytes;
            return Math.Max(1, Math.Min(axis.Bottom.LeavesInUnit, BlockBytes / leafBytes));
        }
    }

    /// <summary>The scalars from one plane to the next.</summary>
    public int PlaneScalars =>
        (int)Integers.RoundUp(Leaves * axis.Leaf!.Packets * axis.Target.Lanes, GranuleBytes / axis.Target.ScalarBytes);

    public long ScratchScalars => Integers.RoundUp(((2L * axis.Edges.Length) + WavenumberPlanes) * PlaneScalars, axis.Target.Packet);
}
