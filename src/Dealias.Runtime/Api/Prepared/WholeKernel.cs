using Dealias.Engine;
using Dealias.Model;

namespace Dealias;

/// <summary>A kernel, and its spectrum each way round if the plan has a use for them.</summary>
internal sealed unsafe class WholeKernel<T>(ConvolutionPlan<T> plan, T[] kernel) : Preparation<T>(plan)
    where T : unmanaged
{
    private readonly NativeBuffer? _convolution = plan.Transform(kernel, Direction.Convolution);
    private volatile NativeBuffer? _correlation;

    public override void Run(ReadOnlySpan<T> signal, Span<T> output, Direction direction, in CallControl control) =>
        Plan.Run(signal, kernel, output, direction, control, Spectrum(direction));

    public override void Run(StridedArray* pair, Direction direction, in CallControl control) => RunPlan(pair, kernel, Spectrum(direction), direction, control);

    public override void Dispose()
    {
        _convolution?.Dispose();
        _correlation?.Dispose();
    }

    private void* Spectrum(Direction direction) =>
        _convolution is null ? null : (direction == Direction.Correlation ? _correlation ?? Correlation() : _convolution).Start;

    private NativeBuffer Correlation()
    {
        lock (kernel)
        {
            return _correlation ??= Plan.Transform(kernel, Direction.Correlation)!;
        }
    }
}
