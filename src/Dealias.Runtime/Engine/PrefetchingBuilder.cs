using System.Numerics;
using Dealias.Codelets;
using Dealias.Layouts;
using Dealias.Planning;

namespace Dealias.Engine;

/// <summary>Builds products that prefetch a kernel's stored spectrum.</summary>
/// <remarks>
/// A leaf loads it in an order that the processor cannot predict. Waiting for each line from beyond the second-level cache takes longer
/// than transforming the kernel anew.
/// </remarks>
internal sealed unsafe class PrefetchingBuilder<T>(VectorTarget target) : Builder<T>(target)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const long SecondLevelCacheBytes = 1 << 20;

    /// <summary>This builder if the blueprint's spectrum is large and could be stored, and otherwise the plain one.</summary>
    public static Builder<T> Where(Blueprint blueprint) =>
        blueprint is { Problem: { Inputs.Length: 2, HasMultiplier: false, Domain: Domain.Real or Domain.Complex } }
            && blueprint.Layout.SpectrumScalars * sizeof(T) >= SecondLevelCacheBytes
            ? new PrefetchingBuilder<T>(blueprint.Target)
            : new Builder<T>(blueprint.Target);

    protected override Bottom<T> Product(AxisLayout axis) =>
        axis.Task.IsRcm ? new ByUnits(axis, base.Product(axis)) : new ByLeaves(axis, this);

    private static bool IsPrepared(in Frame<T> frame) => frame.Buffers[1] == null;

    /// <summary>Asks for a little between each leaf and the next, so that the arithmetic hides the wait.</summary>
    private sealed class ByLeaves : ElementwiseProduct<T>
    {
        private const int BurstBytes = 1024;
        private const int AheadBytes = 4096;

        private readonly LeafCodelet<T> _fused;
        private readonly nint _leavesInBurst;

        public ByLeaves(AxisLayout axis, Builder<T> builder)
            : base(axis, builder)
        {
            _fused = builder.Leaf(CodeletUses.Leaf(axis, CodeletKind.ProductLeaf));
            _leavesInBurst = Math.Max(1, BurstBytes / (LeafScalars * sizeof(T)));
        }

        public override void Run(in Frame<T> frame, Remainder unit, Remainder partner, Worker<T> worker)
        {
            if (!IsPrepared(frame))
            {
                base.Run(frame, unit, partner, worker);
                return;
            }

            LeafTwiddles<T> twiddles = Tables.Of(unit.Index, frame.Scratch);
            T* signal = At(frame, 0, unit);
            T* kernel = worker.Call.Spectrum + Spectrum(frame, unit);
            T* result = At(frame, Inputs, unit);
            for (nint leaf = 0; leaf < Leaves; leaf += _leavesInBurst)
            {
                (nint first, nint leaves) = (leaf * LeafScalars, Math.Min(_leavesInBurst, Leaves - leaf));
                LeafTwiddles<T> own = Tables.Skip(twiddles, leaf);
                Prefetch.Lines((byte*)(kernel + first) + AheadBytes, leaves * LeafScalars * sizeof(T));
                _fused.Run(ref signal[first], ref kernel[first], ref result[first], ref *own.Packets, ref *own.Lanes, (nuint)leaves);
            }
        }
    }

    /// <summary>RCM reads two runs of leaves together, one of them backwards, so it asks for whole units before it starts.</summary>
    private sealed class ByUnits(AxisLayout axis, Bottom<T> product) : Bottom<T>(axis)
    {
        private readonly long _unitBytes = axis.Bottom.SpectrumScalars * sizeof(T);

        public override void Run(in Frame<T> frame, Remainder unit, Remainder partner, Worker<T> worker)
        {
            if (IsPrepared(frame))
            {
                Prefetch.Lines(worker.Call.Spectrum + Spectrum(frame, partner), unit == partner ? 0 : _unitBytes);
                Prefetch.Lines(worker.Call.Spectrum + Spectrum(frame, unit), _unitBytes);
            }

            product.Run(frame, unit, partner, worker);
        }
    }
}
