using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>The bottom of the last axis: forward leaves, some operation on the spectra, and inverse leaves.</summary>
internal abstract unsafe class Product<T> : Bottom<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly LeafCodelet<T> _forward;
    private readonly LeafCodelet<T>? _inverse;
    private readonly int _packet;

    /// <param name="axis">The last axis.</param>
    /// <param name="builder">The source of codelets.</param>
    /// <param name="inverts">Whether <see cref="Inverse"/> is called. A fused product has the inverse leaves within it.</param>
    protected Product(AxisLayout axis, Builder<T> builder, bool inverts = true)
        : base(axis)
    {
        _packet = axis.Target.Packet;
        (Inputs, LeafPackets, Leaves) = (axis.Task.Operands.InputCount, axis.Leaf!.Packets, (nint)axis.Bottom.LeavesInUnit);
        Tables = new LeafTables<T>(axis, builder);
        _forward = builder.Leaf(CodeletUses.Leaf(axis, CodeletKind.ForwardLeaf));
        _inverse = inverts ? builder.Leaf(CodeletUses.Leaf(axis, CodeletKind.InverseLeaf)) : null;
    }

    protected int Inputs { get; }

    protected int LeafPackets { get; }

    protected nint LeafScalars => LeafPackets * _packet;

    /// <summary>The leaves in a unit.</summary>
    protected nint Leaves { get; }

    protected LeafTables<T> Tables { get; }

    /// <summary>A unit's part of an array's buffer, or null if the array is left out.</summary>
    protected T* At(in Frame<T> frame, int array, Remainder unit) => frame.Buffers[array] == null ? null : frame.Buffers[array] + (unit.Row * _packet);

    /// <summary>A unit's spectrum of a kernel. If the call has a stored spectrum, it is there, and is put there first unless the kernel is left out.</summary>
    /// <param name="frame">The buffers.</param>
    /// <param name="array">The kernel's number.</param>
    /// <param name="unit">The unit.</param>
    /// <param name="twiddles">The unit's twiddles.</param>
    /// <param name="stored">The call's stored spectrum, or null.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected T* KernelSpectrum(in Frame<T> frame, int array, Remainder unit, in LeafTwiddles<T> twiddles, T* stored)
    {
        T* kernel = At(frame, array, unit);
        T* spectrum = stored == null ? kernel : stored + Spectrum(frame, unit);
        if (kernel != null)
        {
            Forward(kernel, spectrum, twiddles, Leaves);
        }

        return spectrum;
    }

    protected void Forward(T* source, T* target, in LeafTwiddles<T> twiddles, nint leaves) =>
        _forward.Run(ref *source, ref *source, ref *target, ref *twiddles.Packets, ref *twiddles.Lanes, (nuint)leaves);

    protected void Inverse(T* source, T* target, in LeafTwiddles<T> twiddles, nint leaves) =>
        _inverse!.Run(ref *source, ref *source, ref *target, ref *twiddles.Packets, ref *twiddles.Lanes, (nuint)leaves);
}
