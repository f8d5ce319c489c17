using Dealias.Engine;
using Dealias.Model;

namespace Dealias;

/// <summary>What a <see cref="PreparedKernel{T}"/> has made of its kernel.</summary>
internal abstract unsafe class Preparation<T>(ConvolutionPlan<T> plan) : IDisposable
    where T : unmanaged
{
    protected ConvolutionPlan<T> Plan => plan;

    /// <summary>Checks dense arrays, and runs on them.</summary>
    public abstract void Run(ReadOnlySpan<T> signal, Span<T> output, Direction direction, in CallControl control);

    /// <inheritdoc cref="PreparedKernel{T}.Run(StridedArray*, Direction, in CallControl)"/>
    public abstract void Run(StridedArray* pair, Direction direction, in CallControl control);

    public abstract void Dispose();

    /// <summary>Has the plan run with a whole kernel, and its spectrum if there is one.</summary>
    protected void RunPlan(StridedArray* pair, T[] kernel, void* spectrum, Direction direction, in CallControl control)
    {
        long* room = stackalloc long[2 * pair->Rank];
        fixed (T* taps = kernel)
        {
            pair[1] = new StridedArray(taps, plan.Request.KernelShape, pair->ElementScalars, room);
            plan.Runner.Run(pair, direction, control, spectrum);
        }
    }
}
