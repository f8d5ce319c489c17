using System.Numerics;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>A middle axis, or a tiled last axis, which takes one slice at a time.</summary>
internal sealed unsafe class InnerAxis<T> : Subconvolution<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Axis<T> _axis;
    private readonly Pinned<ArrayMap> _maps;
    private readonly int[] _hosts;
    private readonly int _inputs;
    private readonly long _detourOffset;
    private readonly long _outputScalars;

    public InnerAxis(AxisLayout layout, Builder<T> builder)
    {
        _axis = new Axis<T>(layout, builder);
        (_hosts, _inputs) = (layout.Task.Operands.Hosts, layout.Task.Operands.InputCount);
        (_detourOffset, _outputScalars) = (layout.BufferScalars, layout.DetourScalars / _hosts.Length);
        _maps = new Pinned<ArrayMap>(layout.Edges.Length);
        for (int array = 0; array < layout.Edges.Length; array++)
        {
            _maps.Start[array] = new ArrayMap(layout.Edges[array].Rows.Times(layout.RowScalars[array]));
        }
    }

    public override void Run(T** slices, nint* offsets, long spectrum, T* scratch, Worker<T> worker)
    {
        Job<T> job = new() { Arrays = slices, Maps = _maps.Start, Scratch = scratch, Spectrum = spectrum };
        if (_outputScalars == 0)
        {
            _axis.Run(job, worker);
        }
        else
        {
            RunWithDetour(job, worker);
        }
    }

    /// <summary>An output that is also an input accumulates elsewhere, until the last group has read that input.</summary>
    private void RunWithDetour(in Job<T> job, Worker<T> worker)
    {
        T** arrays = stackalloc T*[_inputs + _hosts.Length];
        for (int array = 0; array < _inputs + _hosts.Length; array++)
        {
            int host = array < _inputs ? -1 : _hosts[array - _inputs];
            bool isHosted = host >= 0 && job.Arrays[array] != null && job.Arrays[array] == job.Arrays[host];
            arrays[array] = isHosted ? job.Scratch + _detourOffset + ((array - _inputs) * _outputScalars) : job.Arrays[array];
        }

        _axis.Run(job with { Arrays = arrays }, worker);
        for (int array = _inputs; array < _inputs + _hosts.Length; array++)
        {
            if (arrays[array] != job.Arrays[array])
            {
                Scalars.Copy(arrays[array], job.Arrays[array], _outputScalars);
            }
        }
    }
}
