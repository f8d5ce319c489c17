using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Runs a <see cref="BatchLayout"/>. Its items have the same maps, at different offsets.</summary>
internal sealed unsafe class BatchSolver<T>(BatchLayout layout, Builder<T> builder) : RepeatedSolver<T>(layout, builder)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly BatchAxis[] _axes = layout.Axes;
    private readonly long _turns = layout.Turns;

    protected override void Locate(long piece, ref Job<T> job, ArrayMap* room)
    {
        T** arrays = job.Arrays;
        foreach (BatchAxis axis in _axes)
        {
            (piece, long index) = Math.DivRem(piece, axis.Length);
            index = (index * axis.Bundle) - (index == axis.Length - 1 ? axis.Overlap : 0);
            arrays[0] += arrays[0] == null ? 0 : index * axis.SignalStride;
            arrays[1] += arrays[1] == null ? 0 : index * axis.KernelStride;
            arrays[2] += arrays[2] == null ? 0 : index * axis.OutputStride;
            if (_turns > 1 && job.OnlyPiece is null)
            {
                (piece, job.OnlyPiece) = Math.DivRem(piece, _turns);
            }
        }
    }
}
