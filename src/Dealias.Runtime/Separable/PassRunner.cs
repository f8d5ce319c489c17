using System.Numerics;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias.Separable;

/// <summary>Runs a <see cref="FactorPass"/> within a call of the whole kernel.</summary>
internal sealed unsafe class PassRunner<T> : IDisposable
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Request _whole;
    private readonly AxisWindow _window;
    private readonly Runner _runner;
    private readonly Solver<T> _solver;
    private readonly T* _taps;

    /// <summary>The buffer that it reads, unless it is the first.</summary>
    private readonly StripBuffer? _buffer;

    /// <summary>That buffer's lengths, and then its strides.</summary>
    private readonly Pinned<long> _numbers;

    /// <summary>Its margins for each direction, if it has any.</summary>
    private readonly Margins?[] _margins = new Margins?[2];

    /// <summary>The factor's spectrum for each direction, if the pass has a use for it.</summary>
    private readonly NativeBuffer?[] _spectra = new NativeBuffer?[2];

    public PassRunner(Request whole, FactorPass[] passes, int number, Factors<T> factors)
    {
        FactorPass pass = passes[number];
        var pipeline = (Pipeline<T>)Pipeline.Create(pass.Blueprint);
        (_whole, _window, _runner, _solver) = (whole, whole.Windows[pass.Place], new Runner(pass.Request, pipeline).Closed(), pipeline.Solver);
        _buffer = number == 0 ? null : new StripBuffer(whole, passes, number);
        _numbers = _buffer is null ? default : new Pinned<long>([.. _buffer.Shape, .. _buffer.Strides]);
        _taps = factors[pass.Place];
    }

    /// <summary>The pass's input, in a buffer.</summary>
    public StridedArray InputIn(T* buffer) => new()
    {
        Start = buffer + _buffer!.Origin,
        Lengths = _numbers.Start,
        Strides = _numbers.Start + _buffer.Shape.Length,
        Rank = _buffer.Shape.Length,
        ElementScalars = _whole.Kind.Element.Scalars,
    };

    public void Prepare(Direction direction)
    {
        _spectra[(int)direction] ??= _runner.Transform(_taps, direction);
        if (_buffer is { HasMargins: true })
        {
            Extent reached = new Extent(0, _runner.Request.SignalShape[_window.Axis]).Shifted(_whole.FirstReached(_window, direction));
            _margins[(int)direction] ??= new Margins(_buffer.Shape[_window.Axis], (int)_buffer.Strides[_window.Axis], reached, _whole.Kind.Boundary);
        }
    }

    /// <param name="input">The input. It is whole on the pass's axis, and on the others starts where the output does.</param>
    /// <param name="output">The strip's output.</param>
    /// <param name="first">The index of its first outputs on the pass's axis.</param>
    /// <param name="direction">How the factor is taken.</param>
    /// <param name="job">The scratch and the share.</param>
    /// <param name="worker">The thread.</param>
    public void Run(StridedArray* input, StridedArray* output, long first, Direction direction, in Job<T> job, Worker<T> worker)
    {
        int[] axes = _runner.Request.ViewAxes;
        ArrayMap* dense = _runner.MapsOf(direction);
        ArrayView view = input->Through(dense->View, axes);
        long reached = first + _whole.FirstReached(_window, direction);
        if (_margins[(int)direction] is { } margins)
        {
            margins.Fill((T*)input->Start, _buffer!.Rows, _buffer.Pitch);
        }
        else if (axes.AsSpan().Contains(_window.Axis))
        {
            // The view finds the boundary. An axis that the problem lacks has one output and one tap, and so meets none.
            view = view.With(Placed(view.Planes, axes[0], reached), Placed(view.Rows, axes[1], reached), Placed(view.Columns, axes[2], reached));
            (view, reached) = (view with { Boundary = _whole.Kind.Boundary }, 0);
        }

        T* start = Conversion<T>.At((T*)input->Start, view, reached * input->Strides[_window.Axis]);
        NativeBuffer? spectrum = _spectra[(int)direction];
        T** arrays = stackalloc T*[] { start, spectrum is null ? _taps : null, (T*)output->Start };
        ArrayMap* maps = stackalloc ArrayMap[] { dense->Numbering(view) with { Strided = input }, dense[1], dense[2].Over(output, axes) };
        _solver.Run(job with { Arrays = arrays, Maps = maps, Spectrum = spectrum is null ? 0 : (T*)spectrum.Start - worker.Call.Spectrum }, worker);
    }

    public void Dispose() => Array.ForEach(_spectra, spectrum => spectrum?.Dispose());

    private AxisView Placed(in AxisView view, int axis, long reached) =>
        axis == _window.Axis ? view with { Length = _whole.SignalShape[axis], Shift = reached } : view;
}
