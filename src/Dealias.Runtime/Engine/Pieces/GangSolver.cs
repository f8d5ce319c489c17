using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Runs a <see cref="GangLayout"/>. The dense arrays hold what is live, with its boundary applied.</summary>
internal sealed unsafe class GangSolver<T>(GangLayout layout, Builder<T> builder) : Solver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Solver<T> _items = builder.Solver(layout.Items);
    private readonly BatchAxis _axis = layout.Axis;
    private readonly Pinned<ArrayMap> _maps = ArrayMap.Of(
        [.. layout.Items.Problem.Inputs.Append(layout.Items.Problem.Output).Select(live => Dense(live, layout.Items.Problem.ElementScalars))], layout.Storage);

    public override void Run(in Job<T> job, Worker<T> worker)
    {
        T** arrays = stackalloc T*[3];
        ArrayMap* maps = stackalloc ArrayMap[3];
        for (int array = 0; array < 3; array++)
        {
            bool isMoved = job.Arrays[array] != null && _axis.Stride(array) != 0;
            arrays[array] = isMoved ? job.Scratch + layout.Offsets[array] : job.Arrays[array];
            maps[array] = isMoved ? _maps.Start[array] : job.Maps[array];
            if (isMoved && array < 2)
            {
                Transpose(job, array, arrays[array]);
            }
        }

        _items.Run(job with { Arrays = arrays, Maps = maps, Scratch = job.Scratch + layout.Offsets[3] }, worker);
        if (arrays[2] != null)
        {
            Transpose(job, 2, arrays[2]);
        }
    }

    private static ArrayView Dense(Extent[] live, int element) => ArrayView.Of(
        [.. live.Select((extent, axis) => new AxisView(extent.Length, element * (long)ShortKernels.Volume(live[(axis + 1)..]), extent, -extent.Start))],
            element);

    private void Transpose(in Job<T> job, int array, T* dense)
    {
        ref readonly ArrayView view = ref job.Maps[array].View;
        (Box live, int element, long pitch) = (new(view.Planes.Live, view.Rows.Live, view.Columns.Live), view.ElementScalars, _axis.Stride(array));
        if (view.Folds || view.Conjugates)
        {
            for (long item = 0, row = live.Columns.Length * element; item < _axis.Length; item++)
            {
                Staging<T>.Gather(job.Arrays[array] + (item * element), job.Maps[array], live, new(dense + (item * pitch), live.Rows.Length * row, row));
            }

            return;
        }

        for (long line = 0; line < live.Planes.Length * live.Rows.Length; line++)
        {
            _ = view.Planes.TryOffset(live.Planes.Start + (line / live.Rows.Length), view.Boundary, out long plane);
            _ = view.Rows.TryOffset(live.Rows.Start + (line % live.Rows.Length), view.Boundary, out long row);
            for (long column = live.Columns.Start, count; column < live.Columns.End; column += count, dense += count * element)
            {
                Stretch stretch = view.Columns.StretchAt(column, view.Boundary);
                count = Math.Min(stretch.Length, live.Columns.End - column);
                T* first = job.Arrays[array] + view.Origin + plane + row + (stretch.Place * view.Columns.Stride);
                Transposition<T> move = new(first, (nint)(stretch.Direction * view.Columns.Stride), dense, (nint)pitch, element);
                move.Run((nint)count, (nint)_axis.Length, array < 2 ? Transposition<T>.Way.ToDense : Transposition<T>.Way.FromDense);
            }
        }
    }
}
