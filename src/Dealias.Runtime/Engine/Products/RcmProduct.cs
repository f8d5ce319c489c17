using System.Numerics;
using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>
/// The RCM operator of implicit packing (section 4 of the paper). It is associative, so with more than two arrays the kernels are first
/// combined by it, one after another (section 4.1).
/// </summary>
internal abstract unsafe class RcmProduct<T> : Product<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly RcmCodelet<T> _fused;
    private readonly RcmCodelet<T>? _bare;

    protected RcmProduct(AxisLayout axis, Builder<T> builder, CodeletKind kind, int factors)
        : base(axis, builder)
    {
        _fused = builder.Rcm(CodeletUses.Leaf(axis, kind));
        _bare = factors > 2 ? builder.Rcm(new CodeletKey(kind, Form: axis.LeafForm)) : null;
    }

    /// <summary>Replaces one spectrum, at k and at −k, with its product with another.</summary>
    protected void Combine(T* product, T* factor, T* partnerProduct, T* partnerFactor, in LeafTwiddles<T> twiddles, nint leaves) => _bare!.Run(
        ref *product, ref *factor, ref *product, ref *partnerProduct, ref *partnerFactor, ref *partnerProduct,
        ref *product, ref *product, ref *twiddles.Roots, (nuint)(leaves * LeafPackets));

    /// <summary>Takes the signal at k through its leaves and the operator to the result. At −k, it takes and leaves spectra.</summary>
    protected void Finish(T* signal, T* kernel, T* result, T* partnerSignal, T* partnerKernel, T* partnerResult, in LeafTwiddles<T> twiddles, nint leaves) =>
        _fused.Run(
            ref *signal, ref *kernel, ref *result, ref *partnerSignal, ref *partnerKernel, ref *partnerResult,
            ref *twiddles.Packets, ref *twiddles.Lanes, ref *twiddles.Roots, (nuint)leaves);
}
