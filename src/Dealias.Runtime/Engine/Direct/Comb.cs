using System.Runtime.CompilerServices;

namespace Dealias.Engine;

/// <summary>The sums of one comb. Everything is inlined, so they live in registers.</summary>
internal unsafe struct Comb<T, TVector, TLanes>
    where T : unmanaged
    where TVector : unmanaged
    where TLanes : struct, ILanes<T, TVector>
{
    private TVector _0, _1, _2, _3, _4, _5, _6, _7;

    private static nint Width => sizeof(TVector) / sizeof(T);

    public static TVector Load(void* source) => Unsafe.ReadUnaligned<TVector>(source);

    public static void Store(void* target, TVector value) => Unsafe.WriteUnaligned(target, value);

    /// <summary>Adds a tap's terms. It loads the last sum's input once the first's is done with, and returns that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public TVector Add(T tap, TVector a, TVector b, TVector c, TVector d, TVector e, TVector f, TVector g, void* next)
    {
        TVector factor = TLanes.Broadcast(tap);
        _0 = TLanes.MultiplyAdd(a, factor, _0);
        TVector h = Load(next);
        _1 = TLanes.MultiplyAdd(b, factor, _1);
        _2 = TLanes.MultiplyAdd(c, factor, _2);
        _3 = TLanes.MultiplyAdd(d, factor, _3);
        _4 = TLanes.MultiplyAdd(e, factor, _4);
        _5 = TLanes.MultiplyAdd(f, factor, _5);
        _6 = TLanes.MultiplyAdd(g, factor, _6);
        _7 = TLanes.MultiplyAdd(h, factor, _7);
        return h;
    }

    /// <summary>Adds a tap's terms, whose inputs lie side by side.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(T tap, T* inputs)
    {
        TVector factor = TLanes.Broadcast(tap);
        _0 = TLanes.MultiplyAdd(factor, Load(inputs), _0);
        _1 = TLanes.MultiplyAdd(factor, Load(inputs + Width), _1);
        _2 = TLanes.MultiplyAdd(factor, Load(inputs + (2 * Width)), _2);
        _3 = TLanes.MultiplyAdd(factor, Load(inputs + (3 * Width)), _3);
        _4 = TLanes.MultiplyAdd(factor, Load(inputs + (4 * Width)), _4);
        _5 = TLanes.MultiplyAdd(factor, Load(inputs + (5 * Width)), _5);
        _6 = TLanes.MultiplyAdd(factor, Load(inputs + (6 * Width)), _6);
        _7 = TLanes.MultiplyAdd(factor, Load(inputs + (7 * Width)), _7);
    }

    /// <summary>Multiplies by i. Adding zero keeps a zero from turning negative.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Turn(TVector signs)
    {
        _0 = TLanes.MultiplyAdd(TLanes.Swap(_0), signs, default);
        _1 = TLanes.MultiplyAdd(TLanes.Swap(_1), signs, default);
        _2 = TLanes.MultiplyAdd(TLanes.Swap(_2), signs, default);
        _3 = TLanes.MultiplyAdd(TLanes.Swap(_3), signs, default);
        _4 = TLanes.MultiplyAdd(TLanes.Swap(_4), signs, default);
        _5 = TLanes.MultiplyAdd(TLanes.Swap(_5), signs, default);
        _6 = TLanes.MultiplyAdd(TLanes.Swap(_6), signs, default);
        _7 = TLanes.MultiplyAdd(TLanes.Swap(_7), signs, default);
    }

    /// <summary>Stores the sums some bytes apart, and returns their total.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly TVector Finish(T* output, nint bytes)
    {
        byte* first = (byte*)output, fourth = first + (3 * bytes), seventh = fourth + (3 * bytes);
        Store(first, _0);
        Store(first + bytes, _1);
        Store(first + (2 * bytes), _2);
        Store(fourth, _3);
        Store(first + (4 * bytes), _4);
        Store(fourth + (2 * bytes), _5);
        Store(seventh, _6);
        Store(seventh + bytes, _7);
        return TLanes.Add(TLanes.Add(TLanes.Add(_0, _1), TLanes.Add(_2, _3)), TLanes.Add(TLanes.Add(_4, _5), TLanes.Add(_6, _7)));
    }
}
