using System.Numerics;
using Dealias.Codelets;
using Dealias.Layouts;
using Dealias.Planning;

namespace Dealias.Engine;

/// <summary>
/// The two halves of a convolution, apart: an input to its spectrum, and a spectrum to the output. Spectra are packets in the plan's own
/// order, so the method must be one whose product is element-wise. It is immutable.
/// </summary>
internal sealed unsafe class SpectrumTransform<T>(Blueprint blueprint)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public const int Signal = 0;
    public const int Kernel = 1;
    public const int Output = 2;

    private readonly Solver<T> _solver = new HalfBuilder(blueprint.Target).Solver(blueprint.Layout);

    /// <summary>Transforms the signal or the kernel, or makes the output, normalised. The inverse leaves its spectrum as it was.</summary>
    /// <param name="array">Which of the three arrays.</param>
    /// <param name="data">The array.</param>
    /// <param name="job">The rest of the job. Its spectrum counts from <see cref="Call{T}.Spectrum"/>.</param>
    /// <param name="worker">The thread.</param>
    public void Run(int array, T* data, Job<T> job, Worker<T> worker)
    {
        T** arrays = stackalloc T*[] { null, null, null };
        arrays[array] = data;
        job.Arrays = arrays;
        _solver.Run(job, worker);
    }

    private sealed class HalfBuilder(VectorTarget target) : Builder<T>(target)
    {
        protected override Bottom<T> Product(AxisLayout axis) => new HalfProduct(axis, this);
    }

    private sealed class HalfProduct(AxisLayout axis, Builder<T> builder) : Product<T>(axis, builder)
    {
        public override void Run(in Frame<T> frame, Remainder unit, Remainder partner, Worker<T> worker)
        {
            LeafTwiddles<T> twiddles = Tables.Of(unit.Index, frame.Scratch);
            T* spectrum = worker.Call.Spectrum + Spectrum(frame, unit);
            if (frame.Buffers[Output] != null)
            {
                Inverse(spectrum, At(frame, Output, unit), twiddles, Leaves);
            }
            else
            {
                Forward(At(frame, frame.Buffers[Signal] != null ? Signal : Kernel, unit), spectrum, twiddles, Leaves);
            }
        }
    }
}
