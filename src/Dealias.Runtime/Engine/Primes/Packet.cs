using System.Numerics;
using System.Runtime.CompilerServices;

namespace Dealias.Engine;

/// <summary>A packet in registers.</summary>
internal readonly unsafe struct Packet<T, TVector, TLanes>(TVector real, TVector imaginary)
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : unmanaged
    where TLanes : struct, ILanes<T, TVector>
{
    public readonly TVector Real = real, Imaginary = imaginary;

    public static int Scalars => 2 * sizeof(TVector) / sizeof(T);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Packet<T, TVector, TLanes> operator +(Packet<T, TVector, TLanes> left, Packet<T, TVector, TLanes> right) =>
        new(TLanes.Add(left.Real, right.Real), TLanes.Add(left.Imaginary, right.Imaginary));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Packet<T, TVector, TLanes> operator -(Packet<T, TVector, TLanes> left, Packet<T, TVector, TLanes> right) =>
        new(TLanes.Subtract(left.Real, right.Real), TLanes.Subtract(left.Imaginary, right.Imaginary));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Packet<T, TVector, TLanes> Load(T* source) => new(*(TVector*)source, ((TVector*)source)[1]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(T* target)
    {
        *(TVector*)target = Real;
        ((TVector*)target)[1] = Imaginary;
    }

    /// <summary>This times a complex number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Packet<T, TVector, TLanes> Times(T* factor)
    {
        (TVector cosine, TVector sine) = (TLanes.Broadcast(factor[0]), TLanes.Broadcast(factor[1]));
        return new(
            TLanes.Subtract(TLanes.Multiply(Real, cosine), TLanes.Multiply(Imaginary, sine)),
                TLanes.MultiplyAdd(Real, sine, TLanes.Multiply(Imaginary, cosine)));
    }

    /// <summary>This times a complex number's conjugate, which is the product with the parts exchanged before and after.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Packet<T, TVector, TLanes> TimesConjugate(T* factor)
    {
        Packet<T, TVector, TLanes> exchanged = new Packet<T, TVector, TLanes>(Imaginary, Real).Times(factor);
        return new(exchanged.Imaginary, exchanged.Real);
    }
}
