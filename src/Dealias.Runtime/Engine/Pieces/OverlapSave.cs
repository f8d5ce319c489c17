using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Runs an <see cref="OverlapSaveLayout"/>. A section is a view of the caller's arrays, so nothing is copied for it.</summary>
internal sealed unsafe class OverlapSave<T>(OverlapSaveLayout layout, Builder<T> builder) : RepeatedSolver<T>(layout, builder)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Grid _sections = layout.Sections;
    private readonly long[] _overlaps = layout.Overlaps;

    protected override void Locate(long piece, ref Job<T> job, ArrayMap* room)
    {
        if (job.Arrays[0] == null)
        {
            return;
        }

        ArrayMap* whole = job.Maps;
        Box kept = _sections[piece];
        ref readonly ArrayView signal = ref whole[0].View;
        ref readonly ArrayView output = ref whole[2].View;
        (AxisView signalPlanes, AxisView outputPlanes) = Cut(signal.Planes, output.Planes, kept.Planes, _overlaps[0]);
        (AxisView signalRows, AxisView outputRows) = Cut(signal.Rows, output.Rows, kept.Rows, _overlaps[1]);
        (AxisView signalColumns, AxisView outputColumns) = Cut(signal.Columns, output.Columns, kept.Columns, _overlaps[2]);
        room[0] = whole[0].Numbering(signal.With(signalPlanes, signalRows, signalColumns));
        room[1] = whole[1];
        room[2] = whole[2].Numbering(output.With(outputPlanes, outputRows, outputColumns));
        job.Arrays[2] = Conversion<T>.At(job.Arrays[2], output, output.Offset(kept.Planes.Start, kept.Rows.Start, kept.Columns.Start));
        job.Maps = room;
    }

    /// <summary>
    /// One axis of a section, whose index 0 is its first discarded output. Its output array starts at the first that it keeps.
    /// </summary>
    private static (AxisView Signal, AxisView Output) Cut(in AxisView signal, in AxisView output, Extent kept, long overlap) => overlap < 0
        ? (signal, output)
        : (signal.Part(kept with { Start = kept.Start - overlap }),
            new AxisView(kept.Length, output.Stride, new Extent(overlap, overlap + kept.Length), -overlap));
}
