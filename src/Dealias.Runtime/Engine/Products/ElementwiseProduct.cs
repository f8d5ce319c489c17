using System.Numerics;
using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>Multiplies the spectra of all the inputs, element by element. The signal's is used as soon as it is made.</summary>
internal unsafe class ElementwiseProduct<T> : Product<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LeafCodelet<T> _fused;
    private readonly LeafCodelet<T> _prepared;
    private readonly LeafCodelet<T>? _bare;

    /// <param name="axis">The last axis.</param>
    /// <param name="builder">The source of codelets.</param>
    /// <param name="prepared">The product leaf for a kernel whose spectrum is stored, if that is not the usual one.</param>
    public ElementwiseProduct(AxisLayout axis, Builder<T> builder, CodeletUse? prepared = null)
        : base(axis, builder, inverts: axis.Task.HasMultiplier)
    {
        CodeletKind kind = axis.Task.Half is null ? CodeletKind.ProductLeaf : CodeletKind.RealProductLeaf;
        _fused = builder.Leaf(CodeletUses.Leaf(axis, kind));
        _prepared = prepared is null ? _fused : builder.Leaf(prepared);
        _bare = Inputs > 2 ? builder.Leaf(new CodeletKey(kind)) : null;
    }

    public override void Run(in Frame<T> frame, Remainder unit, Remainder partner, Worker<T> worker)
    {
        LeafTwiddles<T> twiddles = Tables.Of(unit.Index, frame.Scratch);
        T* kernel = KernelSpectrum(frame, 1, unit, twiddles, worker.Call.Spectrum);
        for (int array = 2; array < Inputs; array++)
        {
            _bare!.Run(
                ref *kernel, ref *KernelSpectrum(frame, array, unit, twiddles, null), ref *kernel, ref *kernel, ref *kernel, (nuint)(Leaves * LeafPackets));
        }

        if (frame.Buffers[0] != null)
        {
            LeafCodelet<T> leaf = frame.Buffers[1] == null ? _prepared : _fused;
            leaf.Run(ref *At(frame, 0, unit), ref *kernel, ref *At(frame, Inputs, unit), ref *twiddles.Packets, ref *twiddles.Lanes, (nuint)Leaves);
        }
    }
}
