using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Costs;
using Dealias.Engine;

namespace Dealias.Transforms;

/// <summary>Transforms every line of one axis. Threads take different gangs, or if those are few and long, share each.</summary>
internal sealed unsafe class AxisSweep<T> : ISteps<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Lines<T> _lines;
    private readonly AxisShape _axis;

    /// <summary>The first line of each gang of columns. Rows are too many to list, and start at even steps.</summary>
    private readonly nint[]? _starts;
    private readonly nint _gangs;
    private readonly int _chunks;
    private readonly bool _sharesEach;

    public AxisSweep(AxisShape axis, Choice<T> choice, int threads, CostModel costs)
    {
        (_lines, _axis) = (choice.Build(), axis);
        _starts = axis.Inner == 1 && _lines.Gangs.Size == 1 ? null : _lines.Gangs.Starts(axis.Inner == 1 ? axis.Outer : axis.Inner);
        _gangs = (axis.Inner == 1 && _starts is not null ? 1 : axis.Outer) * (_starts?.Length - 1 ?? 1);
        _sharesEach = threads > 1 && _lines.WorkerScalars > 0 && _gangs < 4 * threads && costs.Threads(choice.Cost, threads) > 1;
        _chunks = threads == 1 || _sharesEach ? 1 : (int)Math.Min(_gangs, 32 * threads);
        ScratchScalars = _sharesEach ? _lines.SharedScalars + (threads * _lines.WorkerScalars) : (_chunks == 1 ? 1 : threads) * SerialScalars;
    }

    public long ScratchScalars { get; }

    public long TableScalars => _lines.TableScalars;

    private long SerialScalars => _lines.SharedScalars + _lines.WorkerScalars;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(T* source, T* target, bool isInverse, Call<T> call)
    {
        // Columns start an element apart, and rows a line.
        (nint field, nint spectrum) = _axis.Inner == 1 ? (_axis.FieldScalars, _axis.SpectrumScalars) : (_axis.FieldElement, 2);
        Gang<T> whole = new() { Source = source, Target = target, Scratch = call.Scratch, IsInverse = isInverse, IsShared = _sharesEach };
        (whole.SourceStep, whole.TargetStep) = isInverse ? (spectrum, field) : (field, spectrum);
        call.Begin(_lines.Spectrum, default);
        if (_chunks == 1)
        {
            Run(whole, 0, _gangs, call.Caller);
        }
        else
        {
            call.For(this, &whole, _chunks, 0);
        }
    }

    public void Step(void* context, int index, Worker<T> worker)
    {
        Gang<T> whole = *(Gang<T>*)context;
        whole.Scratch += worker.Seat * SerialScalars;
        (nint start, nint count) = Call<T>.Chunk(_gangs, index, _chunks);
        Run(whole, start, start + count, worker);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Run(in Gang<T> whole, nint start, nint end, Worker<T> worker)
    {
        (nint field, nint spectrum) = (_axis.FieldScalars * _axis.Inner, _axis.SpectrumScalars * _axis.Inner);
        Gang<T> gang = whole;
        for (nint index = start; index < end; index++)
        {
            (nint outer, nint number) = _starts is null ? (index, 0) : Math.DivRem(index, _starts.Length - 1);
            nint first = _starts?[number] ?? 0;
            gang.Count = _starts?[number + 1] - first ?? 1;
            gang.Source = whole.Source + (outer * (whole.IsInverse ? spectrum : field)) + (first * whole.SourceStep);
            gang.Target = whole.Target + (outer * (whole.IsInverse ? field : spectrum)) + (first * whole.TargetStep);
            _lines.Run(gang, worker);
        }
    }
}
