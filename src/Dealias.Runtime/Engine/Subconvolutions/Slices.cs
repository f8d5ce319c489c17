using System.Numerics;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>The bottom of an outer axis: each row of a unit is a slice, whose subconvolution is independent of the others.</summary>
internal sealed unsafe class Slices<T>(AxisLayout axis, Builder<T> builder) : Bottom<T>(axis)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Subconvolution<T> _inner = builder.Subconvolution(axis.Inner!);
    private readonly long _innerSpectrum = axis.Inner!.SpectrumScalars;
    private readonly long[] _rowScalars = axis.RowScalars;
    private readonly nint _rows = (nint)axis.UnitRows;
    private readonly int _batch = axis.Batch;
    private readonly int _axis = axis.Task.Axis;
    private readonly AxisRoots? _roots = axis.Task.HasMultiplier ? new AxisRoots(axis) : null;

    public override void Run(in Frame<T> frame, Remainder unit, Remainder partner, Worker<T> worker)
    {
        T** slices = stackalloc T*[_rowScalars.Length * _batch];
        long spectrum = Spectrum(frame, unit);
        for (nint first = 0; first < _rows; first += _batch, spectrum += _innerSpectrum)
        {
            // Spare lanes repeat the last row. They compute what it does, and store it in the same place.
            nint filled = _rows - first;
            for (int array = 0; array < _rowScalars.Length; array++)
            {
                nint step = frame.Buffers[array] == null ? 0 : (nint)_rowScalars[array];
                T* row = frame.Buffers[array] + ((unit.Row + first) * step);
                for (int lane = 0; lane < _batch; lane++)
                {
                    slices[(array * _batch) + lane] = row;
                    row += lane + 1 < filled ? step : 0;
                }
            }

            if (_roots is not null)
            {
                worker.Slices[_axis] = new SliceBatch(_roots, (unit.Index * _rows) + first, (int)Math.Min(filled, _batch));
            }

            _inner.Run(slices, spectrum, frame.Scratch, worker);
        }
    }
}
