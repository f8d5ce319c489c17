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

    /// <summary>The maps of the caller's arrays, inputs first.</summary>
    public Pinned<ArrayMap> Map(params ReadOnlySpan<ArrayView> views)
    {
        Pinned<ArrayMap> maps = new(views.Length);
        for (int array = 0; array < views.Length; array++)
        {
            maps.Start[array] = new ArrayMap(views[array], blueprint.Layout.Storage, array);
        }

        return maps;
    }

    /// <param name="arrays">
    /// The pinned inputs, then the outputs, as <see cref="Job{T}.Arrays"/> describes. An output may also be just where an input is.
    /// </param>
    /// <param name="maps">Their maps.</param>
    /// <param name="outputScalars">The size of each output, all of which is written.</param>
    /// <param name="spectrum">The kernel's stored spectrum, or null.</param>
    /// <param name="control">How the call is watched.</param>
    public void Run(void** arrays, ArrayMap* maps, long outputScalars, void* spectrum, in CallControl control) =>
        TryRun(arrays, maps, outputScalars, spectrum, control, isGuarded: false);

    /// <summary>
    /// Like <see cref="Run"/>. But if it is guarded, and a non-finite value has spread through a transform of its two inputs, it leaves
    /// them whole and returns false.
    /// </summary>
    public abstract bool TryRun(void** arrays, ArrayMap* maps, long outputScalars, void* spectrum, in CallControl control, bool isGuarded);

    /// <summary>Frees the pooled memory. Calls that are running, or that start later, still work, and free theirs as they end.</summary>
    public abstract void Close();
}

/// <inheritdoc/>
internal sealed unsafe class Pipeline<T>(Blueprint blueprint, Builder<T> builder) : Pipeline(blueprint)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Solver<T> _solver = builder.Solver(blueprint.Layout);
    private readonly int _inputs = blueprint.Problem.Inputs.Length;
    private readonly int _arrays = blueprint.Problem.Inputs.Length + blueprint.Problem.OutputCount;
    private readonly bool _keepsSpectra = blueprint.KeepsSpectra;

    public CallPool<T> Calls { get; } = new(blueprint);

    public override bool TryRun(void** arrays, ArrayMap* maps, long outputScalars, void* spectrum, in CallControl control, bool isGuarded)
    {
        control.Cancellation.ThrowIfCancellationRequested();
        Call<T> call = Calls.Rent();
        bool isSpoiled = false;
        try
        {
            // Solvers find spectra by their offsets from the call's, so those in the scratch need one to count from.
            call.Begin(spectrum == null && _keepsSpectra ? call.Scratch : (T*)spectrum, control);
            Job<T> job =
                new() { Arrays = (T**)arrays, Maps = maps, Scratch = call.Scratch, Share = call.IsStepped ? 1 : 0, IsSpoiled = &isSpoiled };
            if (WritesAnInput(arrays))
            {
                RunWithDetour(job, outputScalars, call, isGuarded);
            }
            else
            {
                Solve(job, call, isGuarded);
            }
        }
        finally
        {
            call.End();
            Calls.Return(call);
        }

        GC.KeepAlive(this);
        if (isGuarded && isSpoiled)
        {
            return false;
        }

        control.Progress?.Report(1);
        return true;
    }

    public override void Close() => Calls.Close();

    private void Solve(in Job<T> job, Call<T> call, bool isGuarded)
    {
        if (isGuarded)
        {
            _solver.RunGuarded(job, call.Caller);
        }
        else
        {
            _solver.Run(job, call.Caller);
        }
    }

    private bool WritesAnInput(void** arrays)
    {
        for (int output = _inputs; output < _arrays; output++)
        {
            for (int input = 0; input < _inputs; input++)
            {
                if (arrays[output] == arrays[input] && arrays[output] != null)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>
    /// Later residues still read the inputs, so the outputs grow elsewhere. A call that fails then leaves every input whole.
    /// </summary>
    private void RunWithDetour(in Job<T> job, long outputScalars, Call<T> call, bool isGuarded)
    {
        T* detour = call.Detour((_arrays - _inputs) * outputScalars);
        T** arrays = stackalloc T*[_arrays];
        for (int array = 0; array < _arrays; array++)
        {
            arrays[array] = array < _inputs ? job.Arrays[array] : detour + ((array - _inputs) * outputScalars);
        }

        Solve(job with { Arrays = arrays }, call, isGuarded);
        for (int array = _inputs; array < _arrays && !(isGuarded && *job.IsSpoiled); array++)
        {
            Scalars.Copy(arrays[array], job.Arrays[array], outputScalars);
        }
    }
}
