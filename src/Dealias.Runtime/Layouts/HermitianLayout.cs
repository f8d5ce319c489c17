using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>The halves of Hermitian arrays that a last axis is given.</summary>
/// <param name="Operands">The arrays before they are packed.</param>
/// <param name="Modes">The number of modes in a row, from 0 up.</param>
/// <param name="IsOdd">
/// Whether M is odd. Then the axis is packed as if for 2M, whose even points, the real parts, are those of M. The others are dropped.
/// </param>
internal sealed record HalfSpectrum(Operands Operands, long Modes, bool IsOdd);

/// <summary>
/// The last axis of a Hermitian convolution (section 2.2 of the paper). Its transform is real, so each row is packed into M/2 complex
/// values, whose complex transform holds all M real ones.
/// </summary>
internal sealed class HermitianLayout : Layout
{
    public HermitianLayout(AxisLayout axis)
    {
        Axis = axis;
        Half = axis.Task.Half!;
        Offsets = new long[axis.Edges.Length];

        // With one group, the rows are packed straight into the axis's own buffers, and split there.
        long end = axis.Task.Axis == 0 ? 0 : axis.SerialScalars;
        for (int array = 0; array < Offsets.Length; array++)
        {
            bool inBuffer = axis.Task.Residues.Count == 1;
            Offsets[array] = inBuffer ? axis.BufferOffsets[array] : end;
            end += inBuffer ? 0 : (PackedPackets * axis.Target.Packet) + AxisLayout.Gap(axis.Target);
        }

        LanesOffset = end;
        end += axis.InLanes ? Integers.RoundUp(Half.Modes, axis.Target.Lanes) * axis.Target.Packet : 0;
        SharedScalars = end + (axis.Task.Axis == 0 ? axis.SharedScalars : 0);
    }

    /// <summary>The cyclic complex convolution of the packed rows.</summary>
    public AxisLayout Axis { get; }

    public HalfSpectrum Half { get; }

    /// <summary>
    /// How the modes lie when they are packed: with W rows in the lanes, as one row of packets, or as the caller's one row.
    /// </summary>
    public CodeletForm Form => Axis.Width == 1 ? CodeletForm.Packets : Axis.Task.Axis == 0 ? CodeletForm.Interleaved : CodeletForm.Tile;

    /// <summary>The packets of a packed row. The gap after it has room for one more.</summary>
    public long PackedPackets => Axis.Task.Residues.Order / Axis.Width;

    /// <summary>The packets that a row's modes fill.</summary>
    public long ModePackets => Integers.CeilingDivide(Half.Modes, Axis.Width);

    /// <summary>
    /// Where each array's packed row starts. They come before the scratch of a first axis, and after that of an inner one.
    /// </summary>
    public long[] Offsets { get; }

    /// <summary>Where the modes of one array at a time are transposed to.</summary>
    public long LanesOffset { get; }

    public override long SharedScalars { get; }

    public override long WorkerScalars => Axis.Task.Axis == 0 ? Axis.WorkerScalars : 0;

    public override long SpectrumScalars => Axis.SpectrumScalars;

    public override long TableScalars => (2 * PackedPackets) + Axis.Target.Packet + 1;

    public override Layout[] Children => [Axis];

    public override Storage Storage => new(Half.Operands, CodeletForm.Interleaved);
}
