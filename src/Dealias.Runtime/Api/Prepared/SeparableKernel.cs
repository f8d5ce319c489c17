using System.Numerics;
using System.Runtime.InteropServices;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Requests;
using Dealias.Separable;
using static System.FormattableString;

namespace Dealias;

/// <summary>A kernel that is the product of one factor for each axis. Values that its passes cannot take go to the plan, with that product.</summary>
internal sealed unsafe class SeparableKernel<T> : Preparation<T>
    where T : unmanaged
{
    private readonly SeparablePipeline _pipeline;

    public SeparableKernel(ConvolutionPlan<T> plan, ReadOnlySpan<T[]> factors)
        : base(plan)
    {
        Check(plan.Request, factors);
        _pipeline = plan.Request.Kind.Element.IsSingle ? Of<float>([.. factors]) : Of<double>([.. factors]);

        SeparablePipeline Of<TScalar>(T[][] given)
            where TScalar : unmanaged, IFloatingPointIeee754<TScalar> =>
            new SeparablePipeline<TScalar>(plan.Request, Array.ConvertAll(given, factor => MemoryMarshal.Cast<T, TScalar>(factor).ToArray()));
    }

    public override void Run(ReadOnlySpan<T> signal, Span<T> output, Direction direction, in CallControl control)
    {
        Plan.Runner.ThrowIfDisposed(Plan);
        (Request request, int rank, int element) = (Plan.Request, Plan.Request.OutputShape.Length, Plan.Request.Kind.Element.Scalars);
        long* room = stackalloc long[4 * rank];
        fixed (T* f = signal, h = output)
        {
            Plan.Check(f, signal.Length, null, request.KernelLength, h, output.Length);
            StridedArray* pair =
                stackalloc StridedArray[] { new(f, request.SignalShape, element, room), default, new(h, request.OutputShape, element, room + (2 * rank)) };
            Run(pair, direction, control);
        }
    }

    public override void Run(StridedArray* pair, Direction direction, in CallControl control)
    {
        if (Plan.Request.Kind.MaxRelativeError is null && _pipeline.TryRun(pair[0], pair[2], direction, control))
        {
            control.Progress?.Report(1);
            return;
        }

        var product = new T[Plan.Request.KernelLength];
        fixed (T* taps = product)
        {
            _pipeline.Multiply(taps);
        }

        RunPlan(pair, product, null, direction, control with { Progress = null });
        control.Progress?.Report(1);
    }

    public override void Dispose() => _pipeline.Dispose();

    private static void Check(Request request, ReadOnlySpan<T[]> factors)
    {
        if (factors.Length != request.Windows.Length)
        {
            throw new ArgumentException(
                Invariant($"There are {factors.Length} factors, but there should be one for each of the {request.Windows.Length} axes that are convolved."),
                nameof(factors));
        }

        long taps = 1;
        for (int place = 0; place < factors.Length; place++)
        {
            int axis = request.Windows[place].Axis;
            taps *= (factors[place] ?? throw new ArgumentNullException(nameof(factors), Invariant($"Factor {place} is null."))).Length;
            if (factors[place].Length != request.KernelShape[axis])
            {
                throw new ArgumentException(
                    Invariant($"Factor {place} has {factors[place].Length} elements, but the plan needs {request.KernelShape[axis]}, ")
                        + Invariant($"for axis {axis} of the kernel's shape {Shapes.Spell(request.KernelShape)}."),
                    nameof(factors));
            }
        }

        if (taps != request.KernelLength)
        {
            throw new ArgumentException(
                $"The kernel has the shape {Shapes.Spell(request.KernelShape)}, but factors serve every item alike, "
                    + "so it should have the length 1 on each batch axis.",
                nameof(factors));
        }
    }
}
