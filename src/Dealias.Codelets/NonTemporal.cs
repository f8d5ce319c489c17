using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Dealias.Codelets;

/// <summary>Stores that bypass the caches, for codelets, which hold references and not pointers. The memory must be aligned, and must not move.</summary>
internal static unsafe class NonTemporal
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store<T>(Vector512<T> value, ref T start, nuint offset)
        where T : unmanaged => value.StoreAlignedNonTemporal((T*)Unsafe.AsPointer(ref start) + offset);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store<T>(Vector256<T> value, ref T start, nuint offset)
        where T : unmanaged => value.StoreAlignedNonTemporal((T*)Unsafe.AsPointer(ref start) + offset);
}
