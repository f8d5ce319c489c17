using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;

namespace Dealias.Native;

/// <summary>A convolution plan: its own, or the cache's.</summary>
internal sealed unsafe class PairEntry<T> : Entry
    where T : unmanaged
{
    private readonly ConvolutionPlan<T>? _own;
    private readonly ConvolutionOptions _options;
    private readonly Request _request;

    public PairEntry(int[] signalShape, int[] kernelShape, Options options)
        : base("a convolution plan")
    {
        _options = options.ForConvolution();
        _own = options.IsShared ? null : new(signalShape, kernelShape, _options);
        _request = (_own ?? PlanCache.Shared.Get<T>(signalShape, kernelShape, _options)).Request;
    }

    public override int[] OutputShape => _request.OutputShape;

    public override Recipe Recipe => Plan.Recipe;

    private ConvolutionPlan<T> Plan => _own ?? PlanCache.Shared.Get<T>(_request.SignalShape, _request.KernelShape, _options);

    public override void Run(Strided signal, Strided kernel, Strided output, Direction direction) => Run(signal, kernel, output, direction, null);

    public override Entry Prepare(void* kernel) => new Prepared(this, Plan.Prepare(Arguments.Span<T>(kernel, _request.KernelLength, nameof(kernel))));

    public override void Dispose() => _own?.Dispose();

    private void Run(Strided signal, Strided kernel, Strided output, Direction direction, PreparedKernel<T>? prepared)
    {
        ReadOnlySpan<T> f = Arguments.Span<T>(signal.Start, _request.SignalLength, nameof(signal));
        ReadOnlySpan<T> g = prepared is null ? Arguments.Span<T>(kernel.Start, _request.KernelLength, nameof(kernel)) : default;
        Span<T> h = Arguments.Span<T>(output.Start, _request.OutputLength, nameof(output));
        if (signal.Strides != null || kernel.Strides != null || output.Strides != null)
        {
            RunStrided(signal, kernel, output, direction, prepared);
        }
        else if (prepared is null)
        {
            Plan.Run(f, g, h, direction, default);
        }
        else
        {
            prepared.Run(f, h, direction, default);
        }
    }

    private void RunStrided(Strided signal, Strided kernel, Strided output, Direction direction, PreparedKernel<T>? prepared)
    {
        (int rank, int scalars) = (OutputShape.Length, _request.Kind.Element.Scalars);
        long* room = stackalloc long[6 * rank];
        StridedArray* pair = stackalloc StridedArray[]
        {
            signal.Over(_request.SignalShape, scalars, nameof(signal), room),
            prepared is null ? kernel.Over(_request.KernelShape, scalars, nameof(kernel), room + (2 * rank)) : default,
            output.Over(OutputShape, scalars, nameof(output), room + (4 * rank)),
        };
        TensorChecks.CheckOutput(pair, _request.Kind.Element);
        if (prepared is null)
        {
            Plan.Runner.Run(pair, direction, default);
        }
        else
        {
            prepared.Run(pair, direction, default);
        }
    }

    private sealed class Prepared(PairEntry<T> plan, PreparedKernel<T> prepared) : Entry("a prepared kernel")
    {
        public override int[] OutputShape => plan.OutputShape;

        public override Recipe Recipe => plan.Recipe;

        public override void Run(Strided signal, Strided kernel, Strided output, Direction direction) => plan.Run(
            signal, kernel.Start == null ? default : throw new ArgumentException("The kernel is prepared, so pass a null one."), output, direction, prepared);

        public override void Dispose() => prepared.Dispose();
    }
}
