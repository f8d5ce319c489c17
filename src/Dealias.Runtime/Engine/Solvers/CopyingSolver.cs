using System.Numerics;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>A solver that makes dense arrays from the caller's inputs, hands them to another, and makes the caller's outputs from its results.</summary>
internal abstract unsafe class CopyingSolver<T> : Solver<T>, ISteps<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The share of the work that is reported for the way in, and again for the way out.</summary>
    private const double CopyShare = 0.1;

    private readonly Solver<T> _inner;
    private readonly long[] _offsets;
    private readonly long _ownScalars;
    private readonly int _inputs;
    private readonly Pinned<ArrayMap> _maps;

    /// <param name="layout">The whole, whose scratch starts with the dense arrays.</param>
    /// <param name="offsets">Where each dense array starts.</param>
    /// <param name="builder">The builder of the layout's one child.</param>
    protected CopyingSolver(Layout layout, long[] offsets, Builder<T> builder)
    {
        Layout inner = layout.Children[0];
        (_inner, _offsets, _ownScalars, _inputs) =
            (builder.Solver(inner), offsets, layout.SharedScalars - inner.SharedScalars, inner.Storage.Operands.InputCount);
        _maps = new Pinned<ArrayMap>(offsets.Length);
        for (int array = 0; array < offsets.Length; array++)
        {
            _maps.Start[array] = new ArrayMap(inner.Storage.Scalars(array));
        }
    }

    public sealed override void Run(in Job<T> job, Worker<T> worker)
    {
        T** dense = stackalloc T*[_offsets.Length];
        for (int array = 0; array < _offsets.Length; array++)
        {
            dense[array] = job.Arrays[array] == null ? null : job.Scratch + _offsets[array];
        }

        Transfer(job, 0, _inputs, worker);
        _inner.Run(job with { Arrays = dense, Maps = _maps.Start, Scratch = job.Scratch + _ownScalars, Share = job.Share * (1 - (2 * CopyShare)) }, worker);
        Transfer(job, _inputs, _offsets.Length, worker);
    }

    public void Step(void* context, int index, Worker<T> worker)
    {
        ref readonly State state = ref *(State*)context;
        (nint start, nint count) = Call<T>.Chunk(Length(state.Array), index, state.Chunks);
        if (count > 0)
        {
            Transfer(state.Array, state.Job.Arrays[state.Array], state.Job.Maps + state.Array, state.Job.Scratch + _offsets[state.Array], start, count, worker);
        }
    }

    /// <summary>The number of independent parts in an array's transfer.</summary>
    protected abstract long Length(int array);

    /// <summary>Fills some parts of a dense input, or empties some parts of a dense output.</summary>
    protected abstract void Transfer(int array, T* data, ArrayMap* map, T* dense, nint start, nint count, Worker<T> worker);

    private void Transfer(in Job<T> job, int first, int end, Worker<T> worker)
    {
        for (int array = first; array < end; array++)
        {
            if (job.Arrays[array] != null && job.Share > 0)
            {
                State state = new() { Job = job, Array = array, Chunks = worker.Call.WantedChunks };
                worker.Call.For(this, &state, state.Chunks, job.Share * CopyShare / (end - first));
            }
            else if (job.Arrays[array] != null)
            {
                Transfer(array, job.Arrays[array], job.Maps + array, job.Scratch + _offsets[array], 0, (nint)Length(array), worker);
            }
        }
    }

    private struct State
    {
        public Job<T> Job;
        public int Array;
        public int Chunks;
    }
}
