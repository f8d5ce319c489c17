using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Planning;

namespace Dealias.Engine;

/// <summary>A blueprint made ready to run, in either precision. It is what every public plan is built on, and checks nothing.</summary>
internal abstract unsafe class Pipeline(Blueprint blueprint)
{
    public Blueprint Blueprint => blueprint;

    public static Pipeline Create(Blueprint blueprint) => blueprint.Problem.IsSingle
        ? new Pipeline<float>(blueprint, PrefetchingBuilder<float>.Where(blueprint, Builder<float>.Library(blueprint.Target)))
        : new Pipeline<double>(blueprint, PrefetchingBuilder<double>.Where(blueprint, Builder<double>.Library(blueprint.Target)));

    /// <param name="arrays">
    /// The pinned inputs, then the outputs, as <see cref="Job{T}.Arrays"/> describes. An output may also be just where an input is.
    /// </param>
    /// <param name="maps">Their maps.</param>
    /// <param name="outputScalars">The size of each output, all of which is written.</param>
    /// <param name="spectrum">The kernel's stored spectrum, or null.</param>
    /// <param name="control">How the call is watched.</param>
    public void Run(void** arrays, ArrayMap* maps, long outputScalars, void* spectrum, in CallControl control) =>
        Run(arrays, maps, outputScalars, spectrum, control, isGuarded: false);

    /// <summary>The same for a product. If a transform has met or made a non-finite value, it leaves the inputs whole and returns false.</summary>
    public bool TryRun(void** arrays, ArrayMap* maps, long outputScalars, void* spectrum, in CallControl control) =>
        Run(arrays, maps, outputScalars, spectrum, control, isGuarded: true);

    /// <summary>The same for a pair with strides.</summary>
    /// <param name="arrays">The signal, the kernel and the output, as the layout takes them. A kernel that has a spectrum starts at null.</param>
    /// <param name="dense">The maps that they would have if they were dense.</param>
    /// <param name="axes">The <see cref="Requests.Request.ViewAxes"/>.</param>
    /// <param name="spectrum">The kernel's stored spectrum, or null.</param>
    /// <param name="control">How the call is watched.</param>
    public abstract bool TryRun(StridedArray* arrays, ArrayMap* dense, int[] axes, void* spectrum, in CallControl control);

    /// <summary>Frees the pooled memory. Calls that are running, or that start later, still work, and free theirs as they end.</summary>
    public abstract void Close();

    protected abstract bool Run(void** arrays, ArrayMap* maps, long outputScalars, void* spectrum, in CallControl control, bool isGuarded);
}

/// <inheritdoc/>
internal sealed unsafe class Pipeline<T>(Blueprint blueprint, Builder<T> builder) : Pipeline(blueprint)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int _inputs = blueprint.Problem.Inputs.Length;
    private readonly int _arrays = blueprint.Problem.Inputs.Length + blueprint.Problem.OutputCount;
    private readonly bool _keepsSpectra = blueprint.KeepsSpectra;
    private volatile Solver<T>? _solver;

    public CallPool<T> Calls { get; } = new(blueprint.Threads, blueprint.ScratchScalars);

    public Solver<T> Solver => _solver ?? Build();

    public override void Close() => Calls.Close();

    public override bool TryRun(StridedArray* arrays, ArrayMap* dense, int[] axes, void* spectrum, in CallControl control)
    {
        Call<T> call = Begin(spectrum, control, out Solver<T> solver);
        try
        {
            long* strides = stackalloc long[arrays[2].Rank];
            bool detours = arrays[2].Start == arrays[0].Start || arrays[2].Start == arrays[1].Start;
            StridedArray output = detours ? call.Room(arrays[2], strides) : arrays[2];
            T** starts = stackalloc T*[] { (T*)arrays[0].Start, (T*)arrays[1].Start, (T*)output.Start };
            ArrayMap* maps = stackalloc ArrayMap[] { dense[0].Over(arrays, axes), dense[1].Over(arrays + 1, axes), dense[2].Over(&output, axes) };
            solver.Run(new Job<T> { Arrays = starts, Maps = maps, Scratch = call.Scratch, Share = call.IsStepped ? 1 : 0 }, call.Caller);
            if (detours && !call.IsSpoiled)
            {
                output.CopyTo<T>(arrays[2]);
            }

            return !call.IsSpoiled;
        }
        finally
        {
            End(call);
        }
    }

    protected override bool Run(void** arrays, ArrayMap* maps, long outputScalars, void* spectrum, in CallControl control, bool isGuarded)
    {
        T** working = stackalloc T*[_arrays];
        Call<T> call = Begin(spectrum, control, out Solver<T> solver);
        try
        {
            bool detours = call.Detour(new ReadOnlySpan<nint>(arrays, _arrays), _inputs, outputScalars, working);
            Job<T> job = new() { Arrays = working, Maps = maps, Scratch = call.Scratch, Share = call.IsStepped ? 1 : 0 };
            solver.Run(job, call.Caller);
            bool isSpoiled = isGuarded && call.IsSpoiled;
            for (int array = _inputs; array < _arrays && detours && !isSpoiled; array++)
            {
                Scalars.Copy(working[array], (T*)arrays[array], outputScalars);
            }

            return !isSpoiled;
        }
        finally
        {
            End(call);
        }
    }

    /// <summary>Rents a call.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Call<T> Begin(void* spectrum, in CallControl control, out Solver<T> solver)
    {
        control.Cancellation.ThrowIfCancellationRequested();
        solver = Solver;
        Call<T> call = Calls.Rent();

        // Solvers find spectra by their offsets from the call's, so those in the scratch need one to count from.
        call.Begin(spectrum == null && _keepsSpectra ? call.Scratch : (T*)spectrum, control);
        return call;
    }

    private void End(Call<T> call)
    {
        call.End();
        Calls.Return(call);
        GC.KeepAlive(this);
    }

    /// <summary>Fills the tables. They grow with the arrays, so a plan that is only asked for its recipe or its size does without.</summary>
    private Solver<T> Build()
    {
        lock (builder)
        {
            return _solver ??= builder.Solver(Blueprint.Layout);
        }
    }
}
