using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;

namespace Dealias.Engine;

/// <summary>Asks for memory before it is needed, on x86. It may lie outside every array, since a prefetch never faults.</summary>
internal static unsafe class Prefetch
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Line(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Lines(void* start, long bytes)
    {
        for (long offset = 0; offset < bytes; offset += NativeBuffer.Alignment)
        {
            Line((byte*)start + offset);
        }
    }
}
