using System.Numerics;
using System.Runtime.Intrinsics;
using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>Runs a <see cref="PrimeLayout"/>. It does what the pass codelets of its radix would, forward and inverse.</summary>
internal abstract unsafe class PrimePass<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public static PrimePass<T> For(PrimeLayout layout, Builder<T> builder) => layout.Target.InstructionSet switch
    {
        InstructionSet.Avx512 => For<Vector512<T>, Lanes512<T>>(layout, builder),
        InstructionSet.Avx2 => For<Vector256<T>, Lanes256<T>>(layout, builder),
        InstructionSet.Scalar => For<T, OneLane<T>>(layout, builder),
        _ => For<Vector128<T>, Lanes128<T>>(layout, builder),
    };

    /// <summary>Transforms some packets of each block of one remainder.</summary>
    public abstract void Run(in PrimeBlocks<T> blocks, nint scalars, T* scratch, Worker<T> worker);

    private static PrimePass<T> For<TVector, TLanes>(PrimeLayout layout, Builder<T> builder)
        where TVector : unmanaged
        where TLanes : struct, ILanes<T, TVector> =>
        layout.Convolution is null ? new SummedPass<T, TVector, TLanes>(layout) : new ChirpPass<T, TVector, TLanes>(layout, builder);
}

/// <summary>The blocks of a remainder, and the twiddles of all but the first.</summary>
internal readonly unsafe struct PrimeBlocks<T>(T* start, nint stride, T* twiddles, CodeletKind kind)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public T* Start => start;

    public nint Stride => stride;

    public T* Twiddles { get; } = twiddles;

    /// <summary>The first remainder of a cyclic transform has none, and is often the only one.</summary>
    public bool HasTwiddles { get; } = twiddles[0] != T.One || twiddles[1] != T.Zero;

    /// <summary>A forward pass twiddles what it reads. An inverse one takes the same DFT backwards, and twiddles by the conjugates as it writes.</summary>
    public bool IsInverse => kind == CodeletKind.InversePass;
}
