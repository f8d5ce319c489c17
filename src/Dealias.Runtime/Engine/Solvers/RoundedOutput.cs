using System.Numerics;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Lets a solver that adds to its output write whole samples, which must be rounded only once: it adds up in scalars first.</summary>
internal static unsafe class RoundedOutput<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static bool IsNeeded(in Job<T> job, int inputs) => job.Arrays[inputs] != null && job.Maps[inputs].View.Sample != SampleType.Scalar;

    /// <param name="solver">The solver of a pair.</param>
    /// <param name="scalars">The most outputs that it has.</param>
    /// <param name="job">Its job.</param>
    /// <param name="worker">The thread.</param>
    public static void Run(Solver<T> solver, long scalars, in Job<T> job, Worker<T> worker)
    {
        ref readonly ArrayView view = ref job.Maps[2].View;
        Box wanted = new(view.Planes.Interior, view.Rows.Interior, view.Columns.Interior);
        var dense = ArrayView.Dense(wanted, 1);
        T** arrays = stackalloc T*[] { job.Arrays[0], job.Arrays[1], (T*)worker.Sums.For(scalars * sizeof(T)) };
        ArrayMap* maps = stackalloc ArrayMap[] { job.Maps[0], job.Maps[1], job.Maps[2].Numbering(dense) };
        solver.Run(job with { Arrays = arrays, Maps = maps }, worker);
        Staging<T>.Scatter(job.Arrays[2], view, wanted, new PatchMemory<T>(arrays[2], dense.Planes.Stride, dense.Rows.Stride));
    }
}
