using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Dealias.CompilerServices;

/// <summary>Prefetches, and stores that bypass the caches, for codelets, which hold references and not pointers. The memory must not move.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static unsafe class CacheHints
{
    /// <summary>Asks for what lies at a place. That may be outside the array, since a prefetch never faults.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Prefetch<T>(ref T start, nuint offset)
        where T : unmanaged => Sse.Prefetch0((T*)Unsafe.AsPointer(ref start) + offset);

    /// <summary>Stores a vector at a place that is aligned to its size, past the caches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Stream<T>(Vector512<T> value, ref T start, nuint offset)
        where T : unmanaged => value.StoreAlignedNonTemporal((T*)Unsafe.AsPointer(ref start) + offset);

    /// <summary>Stores a vector at a place that is aligned to its size, past the caches.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Stream<T>(Vector256<T> value, ref T start, nuint offset)
        where T : unmanaged => value.StoreAlignedNonTemporal((T*)Unsafe.AsPointer(ref start) + offset);
}
