using System.Numerics;
using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>RCM in two and three dimensions, where <see cref="PairedSlices{T}"/> has lined each value up with its partner.</summary>
internal sealed unsafe class AlignedRcm<T>(AxisLayout axis, Builder<T> builder)
    : RcmProduct<T>(axis, builder, CodeletKind.RcmLeaf, axis.Task.Operands.InputCount / 2)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public override void Run(in Frame<T> frame, Remainder unit, Remainder partner, Worker<T> worker)
    {
        int factors = Inputs / 2;
        LeafTwiddles<T> twiddles = Tables.Of(unit.Index, frame.Scratch);
        T* stored = worker.Call.Spectrum;
        T* kernel = KernelSpectrum(frame, 1, unit, twiddles, stored);
        T* partnerKernel = KernelSpectrum(frame, factors + 1, unit, twiddles, stored == null ? null : stored + (Leaves * LeafScalars));
        for (int array = 2; array < factors; array++)
        {
            Combine(kernel, KernelSpectrum(frame, array, unit, twiddles, null), partnerKernel,
                KernelSpectrum(frame, factors + array, unit, twiddles, null), twiddles, Leaves);
        }

        if (frame.Buffers[0] != null)
        {
            T* partnerSignal = At(frame, factors, unit);
            T* partnerResult = At(frame, Inputs + 1, unit);
            Forward(partnerSignal, partnerSignal, twiddles, Leaves);
            Finish(At(frame, 0, unit), kernel, At(frame, Inputs, unit), partnerSignal, partnerKernel, partnerResult, twiddles, Leaves);
            Inverse(partnerResult, partnerResult, twiddles, Leaves);
        }
    }
}
