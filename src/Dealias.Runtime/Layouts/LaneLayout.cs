using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>A last axis that runs on W rows at once, transposed into the lanes. It then needs no shuffles, and any length works.</summary>
internal sealed class LaneLayout : Layout
{
    public LaneLayout(AxisLayout axis)
    {
        Axis = axis;
        Covers = new Extent[axis.Edges.Length];
        Offsets = new long[axis.Edges.Length];
        long end = axis.SerialScalars;
        for (int array = 0; array < Covers.Length; array++)
        {
            EdgeLayout edge = axis.Edges[array];
            Covers[array] = (edge.IsGeneric ? edge.Rows.InRunsOf(edge.BlockRows) : edge.Blocks).Times(edge.BlockRows);

            // With one group, and each block where its residue will be, the rows go straight into the axis's own buffer.
            bool inBuffer = axis.Task.Residues.Count == 1 && edge.Blocks.Start == 0 && edge.Blocks.End <= edge.Radix;
            Offsets[array] = inBuffer ? axis.BufferOffsets[array] : end;
            end += inBuffer ? 0 : (Covers[array].Length * axis.Target.Packet) + AxisLayout.Gap(axis.Target);
        }

        SharedScalars = end;
    }

    public AxisLayout Axis { get; }

    /// <summary>For each array, the indices that its transposed rows are padded to: whole blocks, so that the edges need no staging.</summary>
    public Extent[] Covers { get; }

    /// <summary>Where each array's transposed rows start. The axis's own scratch comes first.</summary>
    public long[] Offsets { get; }

    public override long SharedScalars { get; }

    public override long WorkerScalars => 0;

    public override long SpectrumScalars => Axis.SpectrumScalars;

    public override Layout[] Children => [Axis];

    public override Storage Storage => Axis.Storage;
}
