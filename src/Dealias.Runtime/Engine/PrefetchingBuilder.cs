using System.Numerics;
using Dealias.Codelets;
using Dealias.Costs;
using Dealias.Layouts;
using Dealias.Model;
using Dealias.Planning;

namespace Dealias.Engine;

/// <summary>Builds products that prefetch a kernel's stored spectrum.</summary>
/// <remarks>
/// A leaf loads it in an order that the processor cannot predict. Waiting for each line from beyond the second-level cache takes longer
/// than transforming the kernel anew.
/// </remarks>
internal sealed unsafe class PrefetchingBuilder<T>(VectorTarget target, Func<CodeletUse, object?> codelets) : Builder<T>(target, codelets)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>This builder if the blueprint's spectrum is large and could be stored, and otherwise the plain one.</summary>
    public static Builder<T> Where(Blueprint blueprint, Func<CodeletUse, object?> codelets) =>
        blueprint is { Problem: { Inputs.Length: 2, HasMultiplier: false, Domain: Domain.Real or Domain.Complex } }
            && blueprint.Layout.SpectrumScalars * sizeof(T) >= CostModel.For(blueprint.Recipe.InstructionSet).Machine.Caches.Second
            ? new PrefetchingBuilder<T>(blueprint.Target, codelets)
            : new Builder<T>(blueprint.Target, codelets);

    protected override Bottom<T> Product(AxisLayout axis)
    {
        CodeletUse streaming = CodeletUses.Leaf(axis, CodeletKind.ProductLeaf).Key with { Variant = CodeletVariant.Streaming };
        return !axis.Task.IsRcm && Has(streaming) ? new ElementwiseProduct<T>(axis, this, streaming) : new ByUnits(axis, base.Product(axis));
    }

    /// <summary>Where the leaf cannot ask as it goes, this asks for whole units before they start.</summary>
    private sealed class ByUnits(AxisLayout axis, Bottom<T> product) : Bottom<T>(axis)
    {
        private readonly long _unitBytes = axis.Bottom.SpectrumScalars * sizeof(T);

        public override void Run(in Frame<T> frame, Remainder unit, Remainder partner, Worker<T> worker)
        {
            if (frame.Buffers[1] == null)
            {
                Prefetch.Lines(worker.Call.Spectrum + Spectrum(frame, partner), unit == partner ? 0 : _unitBytes);
                Prefetch.Lines(worker.Call.Spectrum + Spectrum(frame, unit), _unitBytes);
            }

            product.Run(frame, unit, partner, worker);
        }
    }
}
