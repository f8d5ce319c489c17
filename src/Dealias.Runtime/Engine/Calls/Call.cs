using System.Numerics;
using Dealias.Planning;
using Dealias.Scheduling;

namespace Dealias.Engine;

/// <summary>All that one call of a plan changes: its scratch, its threads and its progress. Calls are pooled, and serve one caller at a time.</summary>
internal unsafe class Call<T> : ParallelLoop, IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A watched call is cut into at least this many steps at a time, so that it reports and stops promptly.</summary>
    private const int WatchedSteps = 16;

    private readonly NativeBuffer _memory;
    private readonly Worker<T>[] _workers;
    private readonly Room _room = new();
    private CallControl _control;
    private ISteps<T>? _steps;
    private void* _context;
    private double _done;
    private double _stepShare;
    private int _stepsDone;

    public Call(int threads, long scratchScalars)
    {
        long stages = threads * 2L * Blueprint.StageBytes;
        _memory = new NativeBuffer(stages + (scratchScalars * sizeof(T)));
        Scratch = (T*)((byte*)_memory.Start + stages);
        _workers = new Worker<T>[threads];
        for (int seat = 0; seat < _workers.Length; seat++)
        {
            _workers[seat] = new Worker<T>(this, seat, (T*)((byte*)_memory.Start + (seat * 2L * Blueprint.StageBytes)));
        }

        // Stale bytes in the waste could be subnormal, and slow the merges that add to them.
        Scalars.Clear((byte*)_memory.Start, stages);
    }

    public T* Scratch { get; }

    /// <summary>The bytes of <see cref="Scratch"/>.</summary>
    public long ScratchBytes => _memory.Bytes - ((byte*)Scratch - (byte*)_memory.Start);

    /// <summary>The worker of the thread that made the call.</summary>
    public Worker<T> Caller => _workers[0];

    /// <summary>The kernel's stored spectrum, or null if the call uses none.</summary>
    public T* Spectrum { get; private set; }

    /// <summary>The call's multiplier, or null for the plain product.</summary>
    public MultiplierCall* Multiplier { get; private set; }

    /// <summary>Is set when a transform has met or made a non-finite value, which reaches outputs that it should not. Threads only set it.</summary>
    public bool IsSpoiled { get; set; }

    /// <summary>Whether the work must be done in steps.</summary>
    public bool IsStepped => _workers.Length > 1 || _control.IsWatched;

    /// <summary>How many subtrees keep the threads busy to the end.</summary>
    public int WantedSubtrees => Math.Max(2 * _workers.Length, _control.IsWatched ? WatchedSteps : 1);

    /// <summary>How many chunks to cut a sweep into. On two threads, this was up to 3% faster than a quarter as many.</summary>
    public int WantedChunks => 32 * _workers.Length;

    /// <summary>One of some nearly equal chunks of a range. It may be empty.</summary>
    public static (nint Start, nint Count) Chunk(long length, int index, int chunks)
    {
        long start = length * index / chunks;
        return ((nint)start, (nint)((length * (index + 1) / chunks) - start));
    }

    public void Begin(T* spectrum, in CallControl control)
    {
        Spectrum = spectrum;
        IsSpoiled = false;
        Multiplier = (MultiplierCall*)control.Multiplier;
        if (control.IsWatched)
        {
            (_control, _done) = (control, 0);
        }
    }

    /// <summary>For a step that may be long.</summary>
    public void ThrowIfCancelled() => _control.Cancellation.ThrowIfCancellationRequested();

    /// <summary>Lets go of the caller's objects.</summary>
    public void End()
    {
        if (IsStepped)
        {
            (_control, _steps) = (default, null);
        }
    }

    /// <summary>Memory beyond the scratch, with no particular contents. It is kept for the next call.</summary>
    public T* Room(long scalars) => (T*)_room.For(scalars * sizeof(T));

    /// <summary>A dense array in that room, like one with strides, given room for its own.</summary>
    public StridedArray Room(in StridedArray like, long* strides) => like.Dense(_room.For(like.Count * like.SampleBytes(sizeof(T))), strides);

    /// <summary>
    /// Lists the arrays to work on. If an output is an input, which later residues still read, the outputs grow in the call's room, and this
    /// returns true. A call that fails then leaves every input whole.
    /// </summary>
    public bool Detour(ReadOnlySpan<nint> arrays, int inputs, long outputScalars, T** working)
    {
        bool detours = false;
        for (int array = 0; array < arrays.Length; array++)
        {
            working[array] = (T*)arrays[array];
            for (int input = 0; input < inputs && array >= inputs; input++)
            {
                detours |= arrays[array] == arrays[input] && arrays[array] != 0;
            }
        }

        for (int output = 0; detours && inputs + output < arrays.Length; output++)
        {
            working[inputs + output] = Room((arrays.Length - inputs) * outputScalars) + (output * outputScalars);
        }

        return detours;
    }

    /// <summary>Runs steps on the call's threads. Only the caller's thread may use it, and never from within a step.</summary>
    /// <param name="steps">The body.</param>
    /// <param name="context">What the body needs.</param>
    /// <param name="count">The number of steps.</param>
    /// <param name="share">The fraction of the call's work that they are.</param>
    public void For(ISteps<T> steps, void* context, int count, double share)
    {
        (_steps, _stepShare, _stepsDone) = (steps, share / count, 0);
        _context = context;
        Run(count, _workers.Length);
        _done += share;
    }

    public void Dispose()
    {
        _memory.Dispose();
        _room.Dispose();
        Array.ForEach(_workers, worker => worker.Sums.Dispose());
    }

    protected internal override void Execute(int index, int seat)
    {
        ThrowIfCancelled();
        _steps!.Step(_context, index, _workers[seat]);
        if (_control.Progress is { } progress && _stepShare > 0)
        {
            // Only the caller's thread reports, so the reports are in order and never overlap. The pipeline reports the 1 at the end.
            double fraction = _done + (Interlocked.Increment(ref _stepsDone) * _stepShare);
            if (seat == 0)
            {
                progress.Report(Math.Min(fraction, 0.999));
            }
        }
    }
}
