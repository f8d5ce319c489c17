using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>
/// Runs a <see cref="DirectLayout"/>. A patch is read and written where it lies, unless it is ragged, strided, crowded or at a boundary.
/// </summary>
internal sealed unsafe class DirectSolver<T>(DirectLayout layout, Builder<T> builder) : PiecewiseSolver<T>(layout, builder)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A stage is filled this many elements at a time, so that a call with a huge kernel can be cancelled.</summary>
    private const int StagedAtOnce = 1 << 20;

    private readonly PatchSums<T> _sums = PatchSums<T>.For(layout);
    private readonly Box _kernel = layout.Kernel;
    private readonly long _inputPitch = layout.InputPitch;
    private readonly long _inputScalars = layout.InputScalars;
    private readonly long _tapScalars = layout.Taps * layout.TapScalars;
    private readonly int _element = layout.Element;
    private readonly bool _isCrowded = builder.Costs.IsCrowded(layout);
    private readonly bool _isOneLine = layout is { Problem.Rank: 1, Pieces: 1, Channels: 1 };
    private readonly long _lineScalars = layout.PatchColumns * layout.Element;

    public override void Run(in Job<T> job, Worker<T> worker)
    {
        if (Taps(job) == job.Scratch)
        {
            long row = _kernel.Columns.Length * layout.TapScalars;
            Stage(job.Arrays[1], job.Maps[1], _kernel, new PatchMemory<T>(job.Scratch, _kernel.Rows.Length * row, row), worker.Call);
        }

        if (!_isOneLine || !TryLine(job, worker))
        {
            ForEach(job, Wanted(job), sharesEach: false, worker);
        }
    }

    protected override void Run(in Job<T> job, Extent pieces, T* scratch, Worker<T> worker)
    {
        if (job.Maps[2].View.ElementScalars < _element)
        {
            RunAllChannels(job, pieces, scratch, worker);
            return;
        }

        ref readonly ArrayView view = ref job.Maps[2].View;
        T* taps = Taps(job);
        for (long piece = pieces.Start; piece < pieces.End; piece++)
        {
            Box patch = layout.Patches[piece];
            (long rows, long columns) = (WholeCombs(patch.Rows.Length, layout.CombRows), WholeCombs(patch.Columns.Length, layout.CombColumns));
            Box reach = new(Reach(patch.Planes, 1, _kernel.Planes), Reach(patch.Rows, rows, _kernel.Rows), Reach(patch.Columns, columns, _kernel.Columns));
            PatchMemory<T> input = Input(job.Arrays[0], job.Maps[0], reach, scratch, worker.Call);
            bool isInPlace = job.Maps[2].HasPlainColumns && rows == patch.Rows.Length && columns == patch.Columns.Length;
            PatchMemory<T> output = isInPlace
                ? new(job.Arrays[2] + view.Offset(patch.Planes.Start, patch.Rows.Start, patch.Columns.Start), 0, view.Rows.Stride)
                : new(scratch + _inputScalars, 0, columns * _element);
            if (!_sums.Run(input, taps, output, (nint)rows, (nint)(columns * _element), worker.Call))
            {
                // A non-finite signal spoils just the sums that it enters, but such a tap also meets the zeros beyond the signal's ends.
                if (Samples<T>.FirstNonFinite(taps, _tapScalars) == _tapScalars)
                {
                    new OverflowedSums<T>(layout, input, taps).Mend(output, patch, worker.Call);
                }
                else
                {
                    worker.Call.IsSpoiled = true;
                }
            }

            if (!isInPlace)
            {
                Staging<T>.Scatter(job.Arrays[2], view, patch, output);
            }
        }

        static Extent Reach(Extent outputs, long length, Extent kernel) => new(outputs.Start - kernel.Length + 1, outputs.Start + length);
    }

    private static long WholeCombs(long length, int powerOfTwo) => (length + powerOfTwo - 1) & -powerOfTwo;

    /// <summary>A batch gives the maps of the first channel. This widens their elements.</summary>
    private void RunAllChannels(in Job<T> job, Extent pieces, T* scratch, Worker<T> worker)
    {
        ArrayMap* maps = stackalloc ArrayMap[] { Widened(job.Maps[0]), job.Maps[1], Widened(job.Maps[2]) };
        Run(job with { Maps = maps }, pieces, scratch, worker);

        ArrayMap Widened(in ArrayMap map) =>
            new(map.View with { ElementScalars = _element, PartStride = map.BatchStride(layout.ChannelAxis, 1) }, map.Rank, map.Rows, map.Columns.Times(_element));
    }

    /// <summary>The dense kernel: the caller's own if it is that, and otherwise the call's copy.</summary>
    private T* Taps(in Job<T> job) => job.Maps[1].Direct.Length == _tapScalars ? job.Arrays[1] + job.Maps[1].DirectOffset : job.Scratch;

    /// <summary>The only patch of arrays that lie in order, with finite sums. For a tiny call, the general way costs more than they do.</summary>
    private bool TryLine(in Job<T> job, Worker<T> worker)
    {
        ArrayMap* signal = job.Maps, result = job.Maps + 2;
        if (signal->Direct != signal->Live || result->Direct != result->Live)
        {
            return false;
        }

        T* input = job.Scratch + OwnScalars, output = input + _inputScalars;
        Extent reach = new(result->Live.Start - _tapScalars + _element, result->Live.Start + _lineScalars), live = signal->Live.Within(reach);
        Scalars.Clear(input, reach.Length);
        Moves<T>.Copy(job.Arrays[0] + signal->DirectOffset + live.Start, input + live.Start - reach.Start, live.Length);
        bool isFinite = _sums.Run(new(input, 0, 0), Taps(job), new(output, 0, 0), 1, (nint)_lineScalars, worker.Call);
        Moves<T>.Copy(output, job.Arrays[2] + result->DirectOffset + result->Live.Start, result->Live.Length);
        return isFinite;
    }

    private PatchMemory<T> Input(T* signal, in ArrayMap map, in Box reach, T* scratch, Call<T> call)
    {
        ref readonly ArrayView view = ref map.View;
        if (!_isCrowded && map.HasPlainColumns && view.Columns.Interior.Contains(reach.Columns) && view.Rows.Interior.Contains(reach.Rows)
            && view.Planes.Interior.Contains(reach.Planes))
        {
            return new(signal + view.Offset(reach.Planes.Start, reach.Rows.Start, reach.Columns.Start), view.Planes.Stride, view.Rows.Stride);
        }

        PatchMemory<T> stage = new(scratch, reach.Rows.Length * _inputPitch, _inputPitch);
        Stage(signal, map, reach, stage, call);
        return stage;
    }

    private static void Stage(T* array, in ArrayMap map, in Box box, in PatchMemory<T> stage, Call<T> call)
    {
        if (box.Planes.Length * box.Rows.Length * box.Columns.Length <= StagedAtOnce)
        {
            Staging<T>.Gather(array, map, box, stage);
            return;
        }

        Grid parts = new([box.Planes, box.Rows, box.Columns], [1, Math.Max(1, StagedAtOnce / box.Columns.Length), StagedAtOnce]);
        for (long index = 0; index < parts.Count; index++)
        {
            call.ThrowIfCancelled();
            Box part = parts[index];
            T* start =
                stage.Row(part.Planes.Start - box.Planes.Start, part.Rows.Start - box.Rows.Start)
                    + ((part.Columns.Start - box.Columns.Start) * map.View.ElementScalars);
            Staging<T>.Gather(array, map, part, stage with { Start = start });
        }
    }
}
