using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias.Separable;

/// <summary>Runs a <see cref="SeparableBlueprint"/>, in either precision.</summary>
internal abstract unsafe class SeparablePipeline : IDisposable
{
    /// <summary>Returns false, with the signal whole, if a transform has met or made a non-finite value, or a factor holds one.</summary>
    public abstract bool TryRun(in StridedArray signal, in StridedArray output, Direction direction, in CallControl control);

    /// <inheritdoc cref="Factors{T}.Multiply"/>
    public abstract void Multiply(void* kernel);

    public abstract void Dispose();
}

/// <inheritdoc/>
internal sealed unsafe class SeparablePipeline<T> : SeparablePipeline, ISteps<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The most steps of a call. Each takes some strips in a row, which share rows of the signal.</summary>
    private const int MostSteps = 1 << 16;

    private readonly SeparableBlueprint _blueprint;
    private readonly Factors<T> _factors;
    private readonly PassRunner<T>[][] _kinds;
    private readonly CallPool<T> _calls;
    private volatile bool _correlates;

    public SeparablePipeline(Request request, T[][] factors)
    {
        (_blueprint, _factors) = (new SeparableBlueprint(request), new Factors<T>(request, factors));
        _kinds = Array.ConvertAll(_blueprint.Kinds, kind => Arrays.Tabulate(kind.Length, pass => new PassRunner<T>(request, kind, pass, _factors)));
        _calls = new CallPool<T>(_blueprint.Threads, _blueprint.StripScalars * (_blueprint.SharesEachStrip ? 1 : _blueprint.Threads));
        Prepare(Direction.Convolution);
    }

    public override bool TryRun(in StridedArray signal, in StridedArray output, Direction direction, in CallControl control)
    {
        control.Cancellation.ThrowIfCancellationRequested();
        if (direction == Direction.Correlation && !_correlates)
        {
            Prepare(direction);
            _correlates = true;
        }

        Call<T> call = _calls.Rent();
        try
        {
            call.Begin(call.Scratch, control);
            long* strides = stackalloc long[output.Rank];
            bool detours = signal.Start == output.Start;
            State state = new() { Signal = signal, Output = detours ? call.Room(output, strides) : output, Direction = direction, Steps = 1 };
            if (call.IsStepped && !_blueprint.SharesEachStrip)
            {
                state.Steps = (int)Math.Min(_blueprint.Strips, MostSteps);
                call.For(this, &state, state.Steps, 1);
            }
            else
            {
                state.Share = call.IsStepped ? 1.0 / _blueprint.Strips : 0;
                Step(&state, 0, call.Caller);
            }

            if (detours && !call.IsSpoiled)
            {
                state.Output.CopyTo<T>(output);
            }

            return !call.IsSpoiled;
        }
        finally
        {
            call.End();
            _calls.Return(call);
            GC.KeepAlive(this);
        }
    }

    public void Step(void* context, int index, Worker<T> worker)
    {
        ref readonly State state = ref *(State*)context;
        (nint first, nint count) = Call<T>.Chunk(_blueprint.Strips, index, state.Steps);
        for (long strip = first; strip < first + count; strip++)
        {
            Run(state, strip, worker);
        }
    }

    public override void Multiply(void* kernel) => _factors.Multiply((T*)kernel);

    public override void Dispose()
    {
        _calls.Close();
        Array.ForEach(_kinds, kind => Array.ForEach(kind, pass => pass.Dispose()));
    }

    private static void Move(ref StridedArray array, int axis, long indices) =>
        array.Start = (byte*)array.Start + (indices * array.Strides[axis] * array.SampleBytes(sizeof(T)));

    private void Prepare(Direction direction)
    {
        lock (_kinds)
        {
            foreach (PassRunner<T> pass in _kinds.SelectMany(kind => kind))
            {
                pass.Prepare(direction);
            }
        }
    }

    private void Run(in State state, long strip, Worker<T> worker)
    {
        (StridedArray input, StridedArray result) = (state.Signal, state.Output);
        (long item, long number) = Math.DivRem(strip, _blueprint.StripsInItem);
        for (int axis = _blueprint.OuterAxes - 1; axis >= 0; axis--)
        {
            (item, long index) = Math.DivRem(item, result.Lengths[axis]);
            Move(ref input, axis, index);
            Move(ref result, axis, index);
        }

        Move(ref result, _blueprint.Axis, number * _blueprint.StripLength);
        PassRunner<T>[] passes = _kinds[number == _blueprint.StripsInItem - 1 ? ^1 : 0];
        T* buffers = worker.Call.Scratch + (worker.Seat * _blueprint.StripScalars);
        Job<T> job = new() { Scratch = buffers + (_blueprint.Buffers * _blueprint.BufferScalars), Share = state.Share / passes.Length };
        for (int pass = 0; pass < passes.Length; pass++)
        {
            StridedArray output = pass == passes.Length - 1 ? result : passes[pass + 1].InputIn(buffers + (pass * _blueprint.BufferScalars));
            passes[pass].Run(&input, &output, pass == 0 ? number * _blueprint.StripLength : 0, state.Direction, job, worker);
            input = output;
        }
    }

    private struct State
    {
        public StridedArray Signal;
        public StridedArray Output;
        public Direction Direction;
        public int Steps;

        /// <summary>The share of each strip, where all the threads work on it.</summary>
        public double Share;
    }
}
