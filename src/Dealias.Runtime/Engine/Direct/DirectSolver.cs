using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>
/// Runs a <see cref="DirectLayout"/>. A patch is read and written where it lies, unless it is ragged, strided or at a boundary.
/// </summary>
internal sealed unsafe class DirectSolver<T>(DirectLayout layout, Builder<T> builder) : PiecewiseSolver<T>(layout, builder)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly PatchSums<T> _sums = PatchSums<T>.For(layout);
    private readonly long _inputPitch = layout.InputPitch;
    private readonly long _inputScalars = layout.InputScalars;
    private readonly long _patchScalars = layout.PatchScalars;

    public override void Run(in Job<T> job, Worker<T> worker)
    {
        long scalars = layout.Taps * layout.Element;
        ArrayMap kernel = Dense(job.Maps[1].View, layout.Kernel.Rows.Length, layout.Kernel.Columns.Length * layout.Element);
        Staging<T>.Gather(job.Arrays[1], kernel, 0, scalars, job.Scratch);

        // A non-finite signal spoils just the sums that it enters, but such a tap would also meet the zeros beyond the signal's ends.
        if (job.Guard != null && Samples<T>.FirstNonFinite(job.Scratch, scalars) < scalars)
        {
            job.Guard->IsSpoiled = true;
        }

        ForEach(job, Wanted(job), sharesEach: false, worker);
    }

    protected override void Run(in Job<T> job, Extent pieces, T* scratch, Worker<T> worker)
    {
        ref readonly ArrayView view = ref job.Maps[2].View;
        for (long piece = pieces.Start; piece < pieces.End; piece++)
        {
            Box patch = layout.Patches[piece];
            (long rows, long columns) =
                (WholeCombs(patch.Rows.Length, layout.CombRows), WholeCombs(patch.Columns.Length, layout.CombColumns));
            PatchMemory<T> input = Input(job.Arrays[0], job.Maps[0], patch, rows, columns, scratch);
            if (layout.Element == 1 && job.Maps[2].HasPlainColumns && rows == patch.Rows.Length && columns == patch.Columns.Length)
            {
                T* first = job.Arrays[2] + view.Offset(patch.Planes.Start, patch.Rows.Start, patch.Columns.Start);
                _sums.Run(input, job.Scratch, new PatchMemory<T>(first, 0, view.Rows.Stride), (nint)rows, (nint)columns);
                continue;
            }

            T* sums = scratch + _inputScalars;
            long pitch = columns * layout.Element;
            for (int part = 0; part < layout.Element; part++)
            {
                _sums.Run(input, job.Scratch + part, new PatchMemory<T>(sums + (part * _patchScalars), 0, pitch), (nint)rows, (nint)pitch);
            }

            if (layout.Element == 2)
            {
                AddTimesI(sums, sums + _patchScalars, rows * pitch);
            }

            Staging<T>.Scatter(job.Arrays[2], Dense(view.Part(patch), rows, pitch), 0, patch.Rows.Length * pitch, sums);
        }
    }

    private static long WholeCombs(long length, int powerOfTwo) => (length + powerOfTwo - 1) & -powerOfTwo;

    /// <summary>x∗(c + id) = x∗c + i·(x∗d).</summary>
    private static void AddTimesI(T* sums, T* others, long scalars)
    {
        for (long real = 0; real < scalars; real += 2)
        {
            sums[real] -= others[real + 1];
            sums[real + 1] += others[real];
        }
    }

    /// <summary>The input that reaches some rows and columns from a patch's start.</summary>
    private PatchMemory<T> Input(T* signal, in ArrayMap map, Box patch, long rows, long columns, T* stage)
    {
        ref readonly ArrayView view = ref map.View;
        Box reach = new(
            Reach(patch.Planes, 1, layout.Kernel.Planes),
            Reach(patch.Rows, rows, layout.Kernel.Rows),
            Reach(patch.Columns, columns, layout.Kernel.Columns));
        if (map.HasPlainColumns && view.Columns.Interior.Contains(reach.Columns) && view.Rows.Interior.Contains(reach.Rows)
            && view.Planes.Interior.Contains(reach.Planes))
        {
            return new PatchMemory<T>(
                signal + view.Offset(reach.Planes.Start, reach.Rows.Start, reach.Columns.Start), view.Planes.Stride, view.Rows.Stride);
        }

        long plane = reach.Rows.Length * _inputPitch;
        Staging<T>.Gather(signal, Dense(view.Part(reach), reach.Rows.Length, _inputPitch), 0, reach.Planes.Length * plane, stage);
        return new PatchMemory<T>(stage, plane, _inputPitch);

        static Extent Reach(Extent outputs, long length, Extent kernel) => new(outputs.Start - kernel.Length + 1, outputs.Start + length);
    }

    private ArrayMap Dense(in ArrayView view, long rows, long pitch) => new(view, layout.Problem.Rank, new Extent(0, rows), new Extent(0, pitch));
}
