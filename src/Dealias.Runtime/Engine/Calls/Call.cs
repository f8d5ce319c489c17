using System.Numerics;
using Dealias.Planning;
using Dealias.Scheduling;

namespace Dealias.Engine;

/// <summary>All that one call of a plan changes: its scratch, its threads and its progress. Calls are pooled, and serve one caller at a time.</summary>
internal sealed unsafe class Call<T> : ParallelLoop, IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>A watched call is cut into at least this many steps at a time, so that it reports and stops promptly.</summary>
    private const int WatchedSteps = 16;

    private readonly NativeBuffer _memory;
    private readonly Worker<T>[] _workers;
    private NativeBuffer? _detour;
    private CallControl _control;
    private ISteps<T>? _steps;
    private void* _context;
    private double _done;
    private double _stepShare;
    private int _stepsDone;

    public Call(Blueprint blueprint)
    {
        long stages = blueprint.Threads * 2L * Blueprint.StageBytes;
        _memory = new NativeBuffer(stages + (blueprint.ScratchScalars * sizeof(T)));
        Scratch = (T*)((byte*)_memory.Start + stages);
        _workers = new Worker<T>[blueprint.Threads];
        for (int slot = 0; slot < _workers.Length; slot++)
        {
            _workers[slot] = new Worker<T>(this, slot, (T*)((byte*)_memory.Start + (slot * 2L * Blueprint.StageBytes)));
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

    /// <summary>Whether the work must be done in steps.</summary>
    public bool IsStepped => _workers.Length > 1 || _control.IsWatched;

    /// <summary>How many subtrees keep the threads busy to the end.</summary>
    public int WantedSubtrees => Math.Max(2 * _workers.Length, _control.IsWatched ? WatchedSteps : 1);

    /// <summary>How many pieces to cut a sweep into. On two threads, this was up to 3% faster than a quarter as many.</summary>
    public int WantedChunks => 32 * _workers.Length;

    /// <summary>One of some nearly equal pieces of a range. It may be empty.</summary>
    public static (nint Start, nint Count) Chunk(long length, int index, int chunks)
    {
        long start = length * index / chunks;
        return ((nint)start, (nint)((length * (index + 1) / chunks) - start));
    }

    public void Begin(T* spectrum, in CallControl control)
    {
        Spectrum = spectrum;
        Multiplier = (MultiplierCall*)control.Multiplier;
        if (control.IsWatched)
        {
            (_control, _done, Trace) = (control, 0, control.Trace);
        }
    }

    /// <summary>Lets go of the caller's objects.</summary>
    public void End()
    {
        if (IsStepped)
        {
            (_control, _steps, Trace) = (default, null, null);
        }
    }

    /// <summary>Room for a result that must not be written where it belongs until the inputs have been read. It is kept for the next call.</summary>
    public T* Detour(long scalars)
    {
        if (_detour is null || _detour.Bytes < scalars * sizeof(T))
        {
            _detour?.Dispose();
            _detour = null;
            _detour = new NativeBuffer(scalars * sizeof(T));
        }

        return (T*)_detour.Start;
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

        // A step that is preempted looks long, so a trace runs the steps of many threads on one.
        Run(count, Trace is null ? _workers.Length : 1);
        _done += share;
    }

    public void Dispose()
    {
        _memory.Dispose();
        _detour?.Dispose();
    }

    protected override void Execute(int index, int slot)
    {
        _control.Cancellation.ThrowIfCancellationRequested();
        _steps!.Step(_context, index, _workers[slot]);
        if (_control.Progress is { } progress && _stepShare > 0)
        {
            // Only the caller's thread reports, so the reports are in order and never overlap. The pipeline reports the 1 at the end.
            double fraction = _done + (Interlocked.Increment(ref _stepsDone) * _stepShare);
            if (slot == 0)
            {
                progress.Report(Math.Min(fraction, 0.999));
            }
        }
    }
}
