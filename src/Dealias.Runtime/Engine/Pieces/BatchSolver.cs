using System.Numerics;
using System.Runtime.CompilerServices;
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
            arrays[0] = Moved(arrays[0], job.Maps[0], axis.Axis, axis.SignalStride, index);
            arrays[1] = Moved(arrays[1], job.Maps[1], axis.Axis, axis.KernelStride, index);
            arrays[2] = Moved(arrays[2], job.Maps[2], axis.Axis, axis.OutputStride, index);
            if (_turns > 1 && job.OnlyPiece is null)
            {
                (piece, job.OnlyPiece) = Math.DivRem(piece, _turns);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T* Moved(T* array, in ArrayMap map, int axis, long planned, long index) =>
        array == null ? null : Conversion<T>.At(array, map.View, index * map.BatchStride(axis, planned));
}
