using System.Numerics;
using Dealias.Costs;
using Dealias.Engine;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

namespace Dealias.Transforms;

/// <summary>A transform made ready to run, in either precision. It checks nothing.</summary>
internal abstract unsafe class FourierPipeline
{
    public long WorkspaceBytes { get; protected init; }

    public static FourierPipeline Create(FourierRequest request) =>
        request.Element.IsSingle ? new FourierPipeline<float>(request) : new FourierPipeline<double>(request);

    /// <summary>Transforms a pinned array. The source is not written, unless it is complex and the target too.</summary>
    public abstract void Run(void* source, void* target, bool isInverse);

    /// <inheritdoc cref="Pipeline.Close"/>
    public abstract void Close();
}

/// <inheritdoc/>
internal sealed unsafe class FourierPipeline<T> : FourierPipeline
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>The axes in the order of a forward transform: first the one that is listed last, which alone meets real data.</summary>
    private readonly AxisSweep<T>[] _sweeps;
    private readonly CallPool<T> _calls;

    /// <summary>Where the scratch has room for the spectrum, which a real inverse of several axes may not write; or 0.</summary>
    private readonly long _copyOffset;

    public FourierPipeline(FourierRequest request)
    {
        int[] shape = request.SpectrumShape, axes = [.. request.Axes.Reverse()];
        bool isReal = request.Element.Domain == Domain.Real;
        AxisShape[] lines = Array.ConvertAll(axes, axis => new AxisShape(
            (nint)Integers.Product(shape[..axis]), request.Shape[axis], (nint)Integers.Product(shape[(axis + 1)..]), isReal && axis == axes[0]));

        // An axis of length 1 changes nothing, but something must copy.
        lines = [.. lines.Where((axis, index) => axis.Length > 1 || (index == 0 && (isReal || lines.All(other => other.Length == 1))))];
        double points = lines.Aggregate(1.0, (product, axis) => product * axis.Length);
        Scales scales = request.Scaling switch
        {
            FourierScaling.Backward => new(1, 1 / points),
            FourierScaling.Forward => new(1 / points, 1),
            _ => new(1 / Math.Sqrt(points), 1 / Math.Sqrt(points)),
        };

        (LineChoices<T> planner, CostModel costs) = (new(request.Constraints), CostModel.For(request.Constraints.InstructionSets[0]));
        Choice<T>[] choices = [.. lines.Select((axis, index) => planner.For(axis, index == 0 ? scales : Scales.None))];
        int threads = costs.Threads(choices.Zip(lines, (choice, axis) => choice.Cost * axis.Outer * axis.Inner).Sum(), request.Constraints.MaxThreads);
        _sweeps = [.. choices.Zip(lines, (choice, axis) => new AxisSweep<T>(axis, choice, threads, costs))];

        long scratch = _sweeps.Max(sweep => sweep.ScratchScalars);
        _copyOffset = isReal && _sweeps.Length > 1 ? scratch : 0;
        scratch += _copyOffset > 0 ? 2 * Integers.Product(shape) : 0;
        _calls = new CallPool<T>(threads, scratch);
        WorkspaceBytes = ((scratch + _sweeps.Sum(sweep => sweep.TableScalars)) * sizeof(T)) + (threads * 2L * Blueprint.StageBytes);
    }

    public override void Run(void* source, void* target, bool isInverse)
    {
        Call<T> call = _calls.Rent();
        try
        {
            for (int step = 0; step < _sweeps.Length; step++)
            {
                // Complex axes commute, so only a real inverse goes backwards.
                int axis = isInverse && _copyOffset > 0 ? _sweeps.Length - 1 - step : step;
                void* result = isInverse && _copyOffset > 0 && axis > 0 ? call.Scratch + _copyOffset : target;
                _sweeps[axis].Run((T*)source, (T*)result, isInverse, call);
                source = result;
            }
        }
        finally
        {
            call.End();
            _calls.Return(call);
            GC.KeepAlive(this);
        }
    }

    public override void Close() => _calls.Close();
}
