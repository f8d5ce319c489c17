using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>
/// Hybrid dealiasing along one axis, one group of residues at a time (sections 2 and 2.1 of the paper). With RCM, group r goes with
/// group q − r.
/// </summary>
internal sealed unsafe class Axis<T> : Solver<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Edge<T>[] _edges;
    private readonly RemainderTree<T> _tree;
    private readonly SteppedAxis<T>? _stepped;
    private readonly long[] _bufferOffsets;
    private readonly long[] _rowScalars;
    private readonly Residues _residues;
    private readonly int _inputs;
    private readonly nint _rows;
    private readonly nint _sharedScalars;
    private readonly bool _isPaired;

    /// <summary>The size of a caller's output that later groups add to, or 0.</summary>
    private readonly long _summedScalars;

    public Axis(AxisLayout layout, Builder<T> builder)
    {
        (_bufferOffsets, _rowScalars, _residues) = (layout.BufferOffsets, layout.RowScalars, layout.Task.Residues);
        (_inputs, _rows, _sharedScalars, _isPaired) = (layout.Task.Operands.InputCount, (nint)layout.Rows, (nint)layout.SharedScalars, layout.IsPaired);
        _edges = Array.ConvertAll(layout.Edges, edge => new Edge<T>(edge, layout.Task, builder));
        _tree = new RemainderTree<T>(layout, builder);
        _stepped = layout.Task.Axis == 0 ? new SteppedAxis<T>(layout, _edges, _tree) : null;
        _summedScalars = layout.Task.Axis == 0 && _residues.Count > 1 ? layout.Storage.Scalars(_inputs).Length : 0;
    }

    public override void Run(in Job<T> job, Worker<T> worker)
    {
        if (_summedScalars > 0 && RoundedOutput<T>.IsNeeded(job, _inputs))
        {
            RoundedOutput<T>.Run(this, _summedScalars, job, worker);
            return;
        }

        T** buffers = stackalloc T*[_edges.Length];
        for (int array = 0; array < _edges.Length; array++)
        {
            buffers[array] = job.Arrays[array] == null ? null : job.Scratch + _bufferOffsets[array];
        }

        Frame<T> frame = new() { Buffers = buffers, Scratch = job.Scratch + _sharedScalars, Spectrum = job.Spectrum };
        for (nint group = 0; group < _residues.Count; group++)
        {
            nint other = _isPaired ? (nint)_residues.Partner(group) : group;
            if (other < group)
            {
                continue;
            }

            Remainder remainder = new(group, 0);
            Remainder partner = new(other, other == group ? 0 : _rows);
            if (job.Share > 0)
            {
                _stepped!.Run(job, frame, remainder, partner, worker.Call);
                continue;
            }

            RunEdges(job, buffers, 0, _inputs, remainder, partner, worker);
            _tree.Visit(frame, 0, remainder, partner, worker);
            RunEdges(job, buffers, _inputs, _edges.Length, remainder, partner, worker);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void RunEdges(in Job<T> job, T** buffers, int first, int end, Remainder remainder, Remainder partner, Worker<T> worker)
    {
        for (int array = end - 1; array >= first; array--)
        {
            if (buffers[array] != null)
            {
                Edge<T> edge = _edges[array];
                edge.Run(job.Arrays[array], job.Maps + array, buffers[array], remainder.Index, 0, edge.Packets, worker);
                if (partner.Row != 0)
                {
                    edge.Run(job.Arrays[array], job.Maps + array, buffers[array] + (partner.Row * _rowScalars[array]), partner.Index, 0, edge.Packets, worker);
                }
            }
        }
    }
}
