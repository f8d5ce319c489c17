using System.Numerics;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>The bottom of an outer axis: each row of a unit is a slice, whose subconvolution is independent of the others.</summary>
internal sealed unsafe class Slices<T> : Bottom<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Subconvolution<T> _inner;
    private readonly long _innerSpectrum;
    private readonly long[] _rowScalars;
    private readonly nint _rows;
    private readonly int _gang;
    private readonly int _axis;
    private readonly AxisRoots? _roots;

    /// <summary>The offsets of the lanes in a full gang, and then in the last gang of a unit.</summary>
    private readonly Pinned<nint> _offsets;

    public Slices(AxisLayout axis, Builder<T> builder)
        : base(axis)
    {
        (_inner, _innerSpectrum) = (builder.Subconvolution(axis.Inner!), axis.Inner!.SpectrumScalars);
        (_rowScalars, _rows, _gang, _axis) = (axis.RowScalars, (nint)axis.UnitRows, axis.Gang, axis.Task.Axis);
        _roots = axis.Task.HasMultiplier ? new AxisRoots(axis) : null;
        _offsets = new Pinned<nint>(2 * _rowScalars.Length * _gang);
        for (int array = 0; array < _rowScalars.Length; array++)
        {
            Subconvolution<T>.Space(_offsets.Start + (array * _gang), _gang, _gang, _rowScalars[array]);
            Subconvolution<T>.Space(_offsets.Start + ((_rowScalars.Length + array) * _gang), _gang, ((_rows - 1) % _gang) + 1, _rowScalars[array]);
        }
    }

    public override void Run(in Frame<T> frame, Remainder unit, Remainder partner, Worker<T> worker)
    {
        long[] rowScalars = _rowScalars;
        T** slices = stackalloc T*[rowScalars.Length];
        long spectrum = Spectrum(frame, unit);
        for (nint first = 0; first < _rows; first += _gang, spectrum += _innerSpectrum)
        {
            for (int array = 0; array < rowScalars.Length; array++)
            {
                slices[array] = frame.Buffers[array] == null ? null : frame.Buffers[array] + ((unit.Row + first) * rowScalars[array]);
            }

            nint filled = _rows - first;
            if (_roots is not null)
            {
                worker.Slices[_axis] = new SliceGang(_roots, (unit.Index * _rows) + first, (int)Math.Min(filled, _gang));
            }

            _inner.Run(slices, _offsets.Start + (filled < _gang ? rowScalars.Length * _gang : 0), spectrum, frame.Scratch, worker);
        }
    }
}
