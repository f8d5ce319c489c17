using System.Numerics;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>
/// Runs a <see cref="RepeatedLayout"/>: stores the spectra of a wave of kernels, runs the pieces that use them, and goes on.
/// </summary>
internal abstract unsafe class RepeatedSolver<T>(RepeatedLayout layout, Builder<T> builder) : PiecewiseSolver<T>(layout, builder)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Solver<T> _inner = builder.Solver(layout.Inner);
    private readonly long _piecesPerKernel = layout.Pieces / layout.Kernels;
    private readonly bool _hasLargePieces = builder.Costs.Of(layout.Inner) / layout.Turns > 8 * builder.Costs.Machine.ThreadWork;

    public sealed override void Run(in Job<T> job, Worker<T> worker)
    {
        if (job.Arrays[0] == null)
        {
            Store(job, new Extent(0, layout.Kernels), worker);
            return;
        }

        if (job.Arrays[1] == null || layout.Wave == 0)
        {
            ForEach(job, Wanted(job), layout.SharesEachPiece, worker);
            return;
        }

        T** storing = stackalloc T*[] { null, job.Arrays[1], null };
        T** prepared = stackalloc T*[] { job.Arrays[0], null, job.Arrays[2] };
        for (long first = 0; first < layout.Kernels; first += layout.Wave)
        {
            // The offset is such that the wave's first spectrum falls at the start of the scratch. A piece has two transforms.
            Extent kernels = new(first, Math.Min(first + layout.Wave, layout.Kernels));
            Job<T> wave = job with { Spectrum = job.Scratch - worker.Call.Spectrum - (first * layout.SpectrumStride) };
            double share = job.Share * kernels.Length / (layout.Kernels + (2 * layout.Pieces));
            Store(wave with { Arrays = storing, Share = share }, kernels, worker);
            ForEach(
                wave with { Arrays = prepared, Share = 2 * _piecesPerKernel * share },
                kernels.Times(_piecesPerKernel),
                layout.SharesEachPiece,
                worker);
        }
    }

    /// <summary>Turns the job of the whole into that of a piece.</summary>
    /// <param name="piece">The piece.</param>
    /// <param name="job">The job, with a list of arrays of its own. Those that are null stay so.</param>
    /// <param name="room">Room for three maps.</param>
    protected abstract void Locate(long piece, ref Job<T> job, ArrayMap* room);

    /// <summary>While spectra are stored, the numbers are those of kernels.</summary>
    protected sealed override void Run(in Job<T> job, Extent pieces, T* scratch, Worker<T> worker)
    {
        T** arrays = stackalloc T*[3];
        ArrayMap* room = stackalloc ArrayMap[3];
        for (long number = pieces.Start; number < pieces.End; number++)
        {
            long piece = job.Arrays[0] == null ? number * _piecesPerKernel : number;
            Scalars.Copy((nint*)job.Arrays, (nint*)arrays, 3);
            Job<T> own = job with { Arrays = arrays, Scratch = scratch, OnlyPiece = null };
            Locate(piece, ref own, room);
            own.Spectrum = job.Spectrum + (piece / _piecesPerKernel * layout.SpectrumStride);
            _inner.Run(own, worker);
        }
    }

    private void Store(in Job<T> job, Extent kernels, Worker<T> worker)
    {
        // The scratch of all the threads together is enough for one piece that they share.
        ForEach(job, kernels, sharesEach: layout.SharesEachPiece || (kernels.Length == 1 && _hasLargePieces), worker);
    }
}
