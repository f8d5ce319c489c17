using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Runs a <see cref="PiecewiseLayout"/>. A piece gives the same bits on whichever thread it runs.</summary>
internal abstract unsafe class PiecewiseSolver<T>(PiecewiseLayout layout, Builder<T> builder) : Solver<T>, ISteps<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>
    /// Pieces are joined into steps of about this many cycles, so that neither claiming a step nor waiting for the last one shows.
    /// </summary>
    private const double StepCycles = 1e5;

    private readonly long _pieces = layout.Pieces;
    private readonly long _workerScalars = layout.WorkerScalars;
    private readonly double _stepsInPiece = Math.Min(1, builder.Costs.Of(layout) / layout.Pieces / StepCycles);

    /// <inheritdoc cref="PiecewiseLayout.OwnScalars"/>
    protected long OwnScalars { get; } = layout.OwnScalars;

    public void Step(void* context, int index, Worker<T> worker)
    {
        ref readonly State state = ref *(State*)context;
        (nint start, nint count) = Call<T>.Chunk(state.Pieces.Length, index, state.Steps);
        T* scratch = state.Job.Scratch + OwnScalars + (worker.Seat * _workerScalars);
        Run(state.Job, new Extent(start, start + count).Shifted(state.Pieces.Start), scratch, worker);
    }

    /// <summary>The pieces that a job asks for.</summary>
    protected Extent Wanted(in Job<T> job) => job.OnlyPiece is { } piece ? new Extent(piece, piece + 1) : new Extent(0, _pieces);

    /// <summary>Runs pieces, whose work is the job's share.</summary>
    /// <param name="job">The job.</param>
    /// <param name="pieces">Their numbers.</param>
    /// <param name="sharesEach">Whether they run in turn, each with all the threads.</param>
    /// <param name="worker">The thread.</param>
    protected void ForEach(in Job<T> job, Extent pieces, bool sharesEach, Worker<T> worker)
    {
        if (job.Share == 0 || sharesEach)
        {
            Run(job with { Share = job.Share / pieces.Length }, pieces, job.Scratch + OwnScalars, worker);
            return;
        }

        int steps = (int)Math.Min(pieces.Length, Math.Max(worker.Call.WantedChunks, pieces.Length * _stepsInPiece));
        State state = new() { Job = job with { Share = 0 }, Pieces = pieces, Steps = steps };
        worker.Call.For(this, &state, steps, job.Share);
    }

    /// <param name="job">The whole job, but with the share of one piece.</param>
    /// <param name="pieces">The numbers of the pieces to run.</param>
    /// <param name="scratch">Their scratch.</param>
    /// <param name="worker">The thread.</param>
    protected abstract void Run(in Job<T> job, Extent pieces, T* scratch, Worker<T> worker);

    private struct State
    {
        public Job<T> Job;
        public Extent Pieces;
        public int Steps;
    }
}
