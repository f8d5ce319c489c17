using System.Numerics;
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

    public override void Close() => Calls.Close();

    protected override bool Run(void** arrays, ArrayMap* maps, long outputScalars, void* spectrum, in CallControl control, bool isGuarded)
    {
        control.Cancellation.ThrowIfCancellationRequested();
        Solver<T> solver = _solver ?? Build();
        T** working = stackalloc T*[_arrays];
        bool isSpoiled;
        Call<T> call = Calls.Rent();
        try
        {
            // Solvers find spectra by their offsets from the call's, so those in the scratch need one to count from.
            call.Begin(spectrum == null && _keepsSpectra ? call.Scratch : (T*)spectrum, control);
            bool detours = call.Detour(new ReadOnlySpan<nint>(arrays, _arrays), _inputs, outputScalars, working);
            Job<T> job = new() { Arrays = working, Maps = maps, Scratch = call.Scratch, Share = call.IsStepped ? 1 : 0 };
            solver.Run(job, call.Caller);
            isSpoiled = isGuarded && call.IsSpoiled;
            for (int array = _inputs; array < _arrays && detours && !isSpoiled; array++)
            {
                Scalars.Copy(working[array], (T*)arrays[array], outputScalars);
            }
        }
        finally
        {
            call.End();
            Calls.Return(call);
        }

        GC.KeepAlive(this);
        return !isSpoiled;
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
