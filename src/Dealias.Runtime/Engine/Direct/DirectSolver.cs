using System.Numerics;
using Dealias.Costs;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>
/// Runs a <see cref="DirectLayout"/>. Neighbouring patches are joined, and read and written where they lie. What reaches a boundary is staged,
/// and so is all of an array that is strided, crowded, or of whole samples.
/// </summary>
internal sealed unsafe class DirectSolver<T>(DirectLayout layout, Builder<T> builder) : PiecewiseSolver<T>(layout, builder)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A stage is filled this many elements at a time, so that a call with a huge kernel can be cancelled.</summary>
    private const int StagedAtOnce = 1 << 20;

    /// <summary>So many patches stay in the second cache, until the staged parts at their sides have been summed.</summary>
    private const int JoinedPatches = 16;

    private readonly PatchSums<T> _sums = PatchSums<T>.For(layout);
    private readonly Box _kernel = layout.Kernel;
    private readonly long _inputPitch = layout.InputPitch;
    private readonly long _inputScalars = layout.InputScalars;
    private readonly long _tapScalars = layout.Taps * layout.TapScalars;
    private readonly int _element = layout.Element;
    private readonly CostModel _costs = builder.Costs;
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

        for (long piece = pieces.Start, count; piece < pieces.End; piece += count)
        {
            count = layout.Patches.Joinable(new Extent(piece, Math.Min(pieces.End, piece + JoinedPatches)));
            (Box first, Box last) = (layout.Patches[piece], layout.Patches[piece + count - 1]);
            Cover(job, new Box(first.Planes, first.Rows with { End = last.Rows.End }, first.Columns with { End = last.Columns.End }), scratch, worker.Call);
        }
    }

    /// <summary>The outputs whose inputs lie within the array, with whole combs left on both sides.</summary>
    private static Extent Inner(Extent outputs, Extent interior, Extent kernel, int comb) => new(
        outputs.Start + WholeCombs(Math.Max(0, interior.Start + kernel.Length - 1 - outputs.Start), comb),
        outputs.End - WholeCombs(Math.Max(0, outputs.End - interior.End), comb));

    private static long WholeCombs(long length, int powerOfTwo) => (length + powerOfTwo - 1) & -powerOfTwo;

    /// <summary>The inputs of the combs of some outputs.</summary>
    private Box Reach(in Box outputs) => new(
        new(outputs.Planes.Start - _kernel.Planes.Length + 1, outputs.Planes.End),
        new(outputs.Rows.Start - _kernel.Rows.Length + 1, outputs.Rows.Start + WholeCombs(outputs.Rows.Length, layout.CombRows)),
        new(outputs.Columns.Start - _kernel.Columns.Length + 1, Math.Max(outputs.Columns.End, outputs.Columns.Start + layout.CombColumns)));

    private bool MayReadInPlace(in ArrayMap map) => map.HasPlainColumns && !_costs.IsCrowded(layout, map.View.Rows.Stride);

    /// <summary>Computes a box of one plane: its inner part at once and in place, if it has one, and the frame around that through the stage.</summary>
    private void Cover(in Job<T> job, in Box box, T* scratch, Call<T> call)
    {
        ref readonly ArrayView view = ref job.Maps[0].View;
        Extent columns = Inner(box.Columns, view.Columns.Interior, _kernel.Columns, layout.CombColumns);
        Extent rows = Inner(box.Rows, view.Rows.Interior, _kernel.Rows, 1);
        rows = new(
            box.Rows.Start + WholeCombs(rows.Start - box.Rows.Start, layout.CombRows), box.Rows.Start + ((rows.End - box.Rows.Start) & -layout.CombRows));
        if (rows.Length <= 0 || columns.Length < layout.CombColumns || !MayReadInPlace(job.Maps[0]) || !job.Maps[2].HasPlainColumns
            || !view.Planes.Interior.Contains(Reach(box).Planes))
        {
            SumInParts(job, box, scratch, call);
            return;
        }

        SumInParts(job, box with { Rows = new(box.Rows.Start, rows.Start) }, scratch, call);
        Sum(job, new Box(box.Planes, rows, columns), 0, scratch, call);
        SumInParts(job, new Box(box.Planes, rows, new(box.Columns.Start, columns.Start)), scratch, call);
        SumInParts(job, new Box(box.Planes, rows, new(columns.End, box.Columns.End)), scratch, call);
        SumInParts(job, box with { Rows = new(rows.End, box.Rows.End) }, scratch, call);
    }

    /// <summary>Cuts a box into parts that fit the stage. Narrow ones can be taller than a patch.</summary>
    private void SumInParts(in Job<T> job, in Box box, T* scratch, Call<T> call)
    {
        if (box.Rows.Length == 0 || box.Columns.Length == 0)
        {
            return;
        }

        (long columns, long rows, long pitch) = (layout.PatchColumns, layout.PatchRows, _inputPitch);
        if (box.Columns.Length <= columns - layout.CombColumns && box.Rows.Length > rows)
        {
            columns = WholeCombs(box.Columns.Length, layout.CombColumns);
            pitch = layout.PitchOf(columns);
            rows = Math.Min((layout.InputRows * _inputPitch / pitch) - _kernel.Rows.Length + 1, rows * layout.PatchColumns / columns) & -layout.CombRows;
        }

        for (long row = box.Rows.Start; row < box.Rows.End; row += rows)
        {
            for (long column = box.Columns.Start; column < box.Columns.End; column += columns)
            {
                Box part = new(box.Planes, new(row, Math.Min(row + rows, box.Rows.End)), new(column, Math.Min(column + columns, box.Columns.End)));
                Sum(job, part, pitch, scratch, call);
            }
        }
    }

    /// <summary>Computes a part, which either fits the stage with rows of some pitch, or needs none.</summary>
    private void Sum(in Job<T> job, in Box part, long pitch, T* scratch, Call<T> call)
    {
        ref readonly ArrayView view = ref job.Maps[2].View;
        (long rows, long columns) = (WholeCombs(part.Rows.Length, layout.CombRows), Math.Max(part.Columns.Length, layout.CombColumns));
        T* taps = Taps(job);
        PatchMemory<T> input = Input(job.Arrays[0], job.Maps[0], Reach(part), pitch, scratch, call);
        bool isInPlace = job.Maps[2].HasPlainColumns && rows == part.Rows.Length && columns == part.Columns.Length;
        PatchMemory<T> output = isInPlace
            ? new(job.Arrays[2] + view.Offset(part.Planes.Start, part.Rows.Start, part.Columns.Start), 0, view.Rows.Stride)
            : new(scratch + _inputScalars, 0, WholeCombs(columns, layout.CombColumns) * _element);
        if (!_sums.Run(input, taps, output, (nint)rows, (nint)(columns * _element), call))
        {
            // A non-finite signal spoils just the sums that it enters, but such a tap also meets the zeros beyond the signal's ends.
            if (Samples<T>.FirstNonFinite(taps, _tapScalars) == _tapScalars)
            {
                new OverflowedSums<T>(layout, input, taps).Mend(output, part, call);
            }
            else
            {
                call.IsSpoiled = true;
            }
        }

        if (!isInPlace)
        {
            Staging<T>.Scatter(job.Arrays[2], view, part, output);
        }
    }

    /// <summary>A batch gives the maps of the first channel. This widens their elements.</summary>
    private void RunAllChannels(in Job<T> job, Extent pieces, T* scratch, Worker<T> worker)
    {
        ArrayMap* maps = stackalloc ArrayMap[] { Widened(job.Maps[0]), job.Maps[1], Widened(job.Maps[2]) };
        Run(job with { Maps = maps }, pieces, scratch, worker);

        ArrayMap Widened(in ArrayMap map) =>
            new(map.View with { ElementScalars = _element, PartStride = map.BatchStride(layout.ChannelAxis, 1) }, map.Rank, map.Rows,
                map.Columns.Times(_element));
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

    private PatchMemory<T> Input(T* signal, in ArrayMap map, in Box reach, long pitch, T* scratch, Call<T> call)
    {
        ref readonly ArrayView view = ref map.View;
        if (view.Columns.Interior.Contains(reach.Columns) && view.Rows.Interior.Contains(reach.Rows) && view.Planes.Interior.Contains(reach.Planes)
            && MayReadInPlace(map))
        {
            return new(signal + view.Offset(reach.Planes.Start, reach.Rows.Start, reach.Columns.Start), view.Planes.Stride, view.Rows.Stride);
        }

        PatchMemory<T> stage = new(scratch, reach.Rows.Length * pitch, pitch);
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
