using System.Numerics;
using Dealias.Engine;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Mpi;

/// <summary>The first axis on a rank's slabs: its splits and merges, and its passes as far as the exchange has come.</summary>
/// <remarks>
/// A remainder is split just before the first of its rows is sent, and merged as soon as the last is back. So the tree is walked depth
/// first, wherever the rounds begin and end in it.
/// </remarks>
internal sealed unsafe class SlabAxis<T> : ISteps<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The level that stands for the edges.</summary>
    private const int EdgeLevel = -1;

    private readonly DistributedLayout _whole;
    private readonly AxisLayout _layout;
    private readonly Edge<T>[] _edges;
    private readonly RemainderTree<T> _tree;
    private readonly Pinned<ArrayMap> _maps;
    private readonly Call<T> _call;
    private readonly T* _scratch;
    private readonly int _inputs;
    private readonly int _threads;

    public SlabAxis(DistributedLayout layout, ArrayView[] views, Builder<T> builder, Call<T> call, T* scratch)
    {
        (_layout, _inputs, _threads, _call) = (layout.Axis, layout.Inputs, layout.Place.Threads, call);
        _whole = layout;
        _scratch = scratch;
        _edges = [.. _layout.Edges.Select(edge => new Edge<T>(edge, _layout.Task, builder))];
        _tree = new RemainderTree<T>(_layout, builder);
        _maps = ArrayMap.Of(views, _layout.Storage);
    }

    /// <summary>Splits the inputs into a group, or merges the outputs from it.</summary>
    public void RunEdges(Cast cast, T** arrays, nint group, bool splits)
    {
        for (int array = splits ? 0 : _inputs; array < (splits ? _inputs : _edges.Length); array++)
        {
            Sweep(cast, new State { Data = arrays[array], Array = array, Group = group, Level = EdgeLevel }, 1);
        }
    }

    /// <summary>The forward passes that the rows up to an end need, beyond those that the rows before them did.</summary>
    public void Forward(Cast cast, nint group, Extent rows)
    {
        for (int array = 0; array < _inputs; array++)
        {
            for (int level = 0; level < _layout.Radices.Length; level++)
            {
                long length = _layout.NodeRows[level];
                Passes(
                    cast, array, group, level, new Extent(Integers.CeilingDivide(rows.Start, length), Integers.CeilingDivide(rows.End, length)));
            }
        }
    }

    /// <summary>The inverse passes of the remainders that some rows complete.</summary>
    public void Inverse(Cast cast, nint group, Extent rows)
    {
        for (int array = _inputs; array < _edges.Length; array++)
        {
            for (int level = _layout.Radices.Length - 1; level >= 0; level--)
            {
                Passes(cast, array, group, level, new Extent(rows.Start / _layout.NodeRows[level], rows.End / _layout.NodeRows[level]));
            }
        }
    }

    public void Step(void* context, int index, Worker<T> worker)
    {
        ref readonly State state = ref *(State*)context;
        (int number, int chunk) = Math.DivRem(index, state.Chunks);
        (int array, int packet) = (state.Array, _layout.Target.Packet);
        T* buffer = _scratch + _layout.BufferOffsets[array];
        long packets =
            state.Level == EdgeLevel ? _edges[array].Packets : _layout.NodeRows[state.Level + 1] * _layout.RowScalars[array] / packet;
        (nint start, nint count) = Call<T>.Chunk(packets, chunk, state.Chunks);
        if (count > 0 && state.Level == EdgeLevel)
        {
            _edges[array].Run(state.Data, _maps.Start + array, buffer, state.Group, start, count, worker);
        }
        else if (count > 0)
        {
            (long node, long rows) = (state.First + number, _layout.NodeRows[state.Level]);
            Remainder remainder = new((nint)((state.Group * (_layout.Rows / rows)) + node), (nint)(node * rows));
            T* scratch = _scratch + _whole.WorkerOffset(worker.Seat);
            _tree.PassOf(state.Level, array)!.RunColumns(buffer, remainder, start * packet, count * packet, scratch, worker);
        }
    }

    private void Passes(Cast cast, int array, nint group, int level, Extent remainders)
    {
        if (remainders.Length > 0 && _tree.PassOf(level, array) is not null)
        {
            Sweep(cast, new State { Array = array, Group = group, Level = level, First = remainders.Start }, (int)remainders.Length);
        }
    }

    private void Sweep(Cast cast, State state, int remainders)
    {
        if (cast.Has(state.Array))
        {
            state.Chunks = _threads == 1 ? 1 : (int)Integers.CeilingDivide(_call.WantedChunks, remainders);
            _call.For(this, &state, remainders * state.Chunks, 0);
        }
    }

    private struct State
    {
        public T* Data;
        public nint Group;
        public long First;
        public int Array;
        public int Level;
        public int Chunks;
    }
}
