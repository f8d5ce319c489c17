using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Runs a <see cref="BundleLayout"/>. The dense arrays hold what is live, with its boundary applied.</summary>
internal sealed unsafe class BundleSolver<T>(BundleLayout layout, Builder<T> builder) : Solver<T>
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
            maps[array] = isMoved ? DenseMap(job.Maps[array].View, _maps.Start[array]) : job.Maps[array];
            if (isMoved && array < 2)
            {
                Transpose(job, array, arrays[array], maps[array].View);
            }
        }

        _items.Run(job with { Arrays = arrays, Maps = maps, Scratch = job.Scratch + layout.Offsets[3] }, worker);
        if (arrays[2] != null)
        {
            Transpose(job, 2, arrays[2], maps[2].View);
        }
    }

    private static ArrayView Dense(Extent[] live, int element) => ArrayView.Of(
        [.. live.Select((extent, axis) => new AxisView(extent.Length, element * (long)ShortKernels.Volume(live[(axis + 1)..]), extent, -extent.Start))],
            element);

    /// <summary>A section may read or write less than its problem has room for.</summary>
    private static ArrayMap DenseMap(in ArrayView own, in ArrayMap whole)
    {
        bool isExtended = own.Boundary != ConvolutionBoundary.Zero;
        return whole.Numbering(whole.View.With(Part(whole.View.Planes, own.Planes), Part(whole.View.Rows, own.Rows), Part(whole.View.Columns, own.Columns)));

        AxisView Part(in AxisView dense, in AxisView given) => dense with { Live = isExtended ? given.Live : given.Interior };
    }

    /// <summary>Moves an item by itself, where its neighbours are of no help.</summary>
    private static void MoveItem(T* item, in ArrayMap map, T* copy, in ArrayView dense, int array)
    {
        Box live = new(dense.Planes.Live, dense.Rows.Live, dense.Columns.Live);
        PatchMemory<T> rows = new(copy + dense.Offset(live.Planes.Start, live.Rows.Start, live.Columns.Start), dense.Planes.Stride, dense.Rows.Stride);
        if (array < 2)
        {
            Staging<T>.Gather(item, map, live, rows);
        }
        else
        {
            Staging<T>.Scatter(item, map.View, live, rows);
        }
    }

    private void Transpose(in Job<T> job, int array, T* copies, in ArrayView dense)
    {
        ref readonly ArrayView view = ref job.Maps[array].View;
        (Box live, int element, long pitch) = (new(dense.Planes.Live, dense.Rows.Live, dense.Columns.Live), view.ElementScalars, _axis.Stride(array));
        long apart = job.Maps[array].BatchStride(_axis.Axis, element);
        if (view.Folds || view.Conjugates || apart != element)
        {
            for (long item = 0; item < _axis.Length; item++)
            {
                MoveItem(Conversion<T>.At(job.Arrays[array], view, item * apart), job.Maps[array], copies + (item * pitch), dense, array);
            }

            return;
        }

        nint ahead = live.Rows.Length > 1 ? (nint)(view.Rows.Stride * sizeof(T) * 2) : Moves<T>.AheadBytes;
        for (long plane = live.Planes.Start; plane < live.Planes.End; plane++)
        {
            for (long row = live.Rows.Start; row < live.Rows.End; row++)
            {
                _ = view.Planes.TryOffset(plane, view.Boundary, out long planeOffset) & view.Rows.TryOffset(row, view.Boundary, out long rowOffset);
                for (long column = live.Columns.Start, count; column < live.Columns.End; column += count)
                {
                    Stretch stretch = view.Columns.StretchAt(column, view.Boundary);
                    count = Math.Min(stretch.Length, live.Columns.End - column);
                    T* first = Conversion<T>.At(job.Arrays[array], view, view.Origin + planeOffset + rowOffset + (stretch.Place * view.Columns.Stride));
                    nint stride = (nint)(stretch.Direction * view.Columns.Stride);
                    Transposition<T> move = new(first, stride, copies + dense.Offset(plane, row, column), (nint)pitch, element) { AheadBytes = ahead };
                    move.Run((nint)count, (nint)_axis.Length, array < 2 ? Transposition<T>.Way.ToDense : Transposition<T>.Way.FromDense, view.Sample);
                }
            }
        }
    }
}
