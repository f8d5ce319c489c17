using System.Numerics;
using Dealias.Engine;
using Dealias.Model;

namespace Dealias.Mpi;

/// <summary>A rank's layout made ready to run, in either precision. It checks nothing.</summary>
internal abstract unsafe class DistributedPipeline : IDisposable
{
    public static DistributedPipeline Create(DistributedLayout layout, Channel channel) => layout.Request.Problem.IsSingle
        ? new DistributedPipeline<float>(layout, channel)
        : new DistributedPipeline<double>(layout, channel);

    /// <summary>Allocates what a call on these slabs needs, while the other ranks can still be told that there is no room.</summary>
    public abstract void Reserve(void** arrays);

    /// <param name="arrays">The pinned slabs of the inputs, then of the outputs. An output may be just where an input is.</param>
    /// <param name="multiplier">The multiplier, or null for the plain product.</param>
    /// <param name="cast">Which of the arrays there are.</param>
    /// <param name="spectrum">This rank's rows of the kernel's spectrum, or null if all the arrays are there.</param>
    public abstract void Run(void** arrays, MultiplierCall* multiplier, Cast cast, void* spectrum);

    public abstract void Dispose();
}

/// <inheritdoc/>
internal sealed unsafe class DistributedPipeline<T> : DistributedPipeline
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly DistributedLayout _layout;
    private readonly Channel _channel;
    private readonly Call<T> _call;
    private readonly SlabAxis<T> _axis;
    private readonly WholeRows<T> _rows;
    private readonly Exchange _exchange;
    private readonly ArrayView _output;
    private readonly long _outputScalars;

    public DistributedPipeline(DistributedLayout layout, Channel channel)
    {
        (_layout, _channel) = (layout, channel);
        ArrayView[] views = Array.ConvertAll(layout.Request.Arrays, array => array.View(channel.Rank, channel.Size));
        _output = views[^1];
        _outputScalars = _output.Planes.Length * _output.Rows.Length * _output.Columns.Length * _output.ElementScalars;

        _call = new Call<T>(layout.Place.Threads, layout.ScratchScalars);
        using Rollback rollback = new();
        rollback.Add(_call);
        Builder<T> builder = new(layout.Axis.Target);
        _axis = new SlabAxis<T>(layout, views, builder, _call, _call.Scratch);
        _rows = new WholeRows<T>(layout, builder, _call, _call.Scratch);
        _exchange = new Exchange(layout, channel, (byte*)_call.Scratch);
        rollback.Commit();
    }

    public override void Reserve(void** arrays)
    {
        T** slabs = stackalloc T*[_layout.Rows.Length];
        Detour(arrays, slabs);
    }

    public override void Run(void** arrays, MultiplierCall* multiplier, Cast cast, void* spectrum)
    {
        (int inputs, int count) = (_layout.Inputs, _layout.Rows.Length);
        T** slabs = stackalloc T*[count];
        bool detours = Detour(arrays, slabs);
        _call.Begin((T*)spectrum, new CallControl { Multiplier = (nint)multiplier });
        for (nint group = 0; group < _layout.Axis.Task.Residues.Count; group++)
        {
            _axis.RunEdges(cast, slabs, group, splits: true);
            _channel.Agree(RunRounds(cast, group));
            _axis.RunEdges(cast, slabs, group, splits: false);
        }

        for (int array = inputs; array < count; array++)
        {
            Scalars.Copy(slabs[array], (T*)arrays[array], detours ? _outputScalars : 0);
            ClearNyquistModes((T*)arrays[array]);
        }
    }

    public override void Dispose() => _call.Dispose();

    /// <summary>While a round is convolved, the next one's inputs and the last one's outputs are under way.</summary>
    /// <returns>What the multiplier threw, or null. A rank goes on exchanging after that, so that no other waits for ever.</returns>
    private Exception? RunRounds(Cast cast, nint group)
    {
        Exception? fault = null;
        for (long round = -1; round <= _layout.Rounds; round++)
        {
            if (round + 1 < _layout.Rounds)
            {
                _axis.Forward(cast, group, new Extent(_layout.RoundEnd(round), _layout.RoundEnd(round + 1)));
                _exchange.Start(cast, round + 1, isOutward: true);
            }

            if (round >= 0 && round < _layout.Rounds)
            {
                _exchange.Finish(round, isOutward: true);
                fault ??= TryConvolve(cast, group, round);
                _exchange.Start(cast, round, isOutward: false);
            }

            if (round > 0)
            {
                _exchange.Finish(round - 1, isOutward: false);
                _axis.Inverse(cast, group, new Extent(_layout.RoundEnd(round - 2), _layout.RoundEnd(round - 1)));
            }
        }

        return fault;
    }

    private Exception? TryConvolve(Cast cast, nint group, long round)
    {
        try
        {
            _rows.Convolve(cast, group, round);
            return null;
        }
        catch (Exception error)
        {
            return error;
        }
    }

    /// <summary>A single group has read all of its inputs before it writes, so then none is in the way.</summary>
    private bool Detour(void** arrays, T** slabs) =>
        _call.Detour(new ReadOnlySpan<nint>(arrays, _layout.Rows.Length), _layout.Axis.Task.Residues.Count > 1 ? _layout.Inputs : 0, _outputScalars, slabs);

    /// <summary>Clears the elements of a Hermitian output that the problem has no index for.</summary>
    private void ClearNyquistModes(T* output)
    {
        if (_layout.Request.Problem.Domain != Domain.Hermitian)
        {
            return;
        }

        (long scalars, long live) = (2 * _output.Columns.Length, 2 * _output.Columns.Live.Length);
        for (long plane = 0; plane < _output.Planes.Length; plane++)
        {
            for (long row = 0; row < _output.Rows.Length; row++, output += scalars)
            {
                bool isLive =
                    _output.Planes.Live.Contains(plane - _output.Planes.Shift) && _output.Rows.Live.Contains(row - _output.Rows.Shift);
                Scalars.Clear(output + (isLive ? live : 0), scalars - (isLive ? live : 0));
            }
        }
    }
}
