using System.Runtime.InteropServices;

namespace Dealias.Scheduling;

/// <summary>An integer alone on its 64-byte cache line, so that writing it does not slow the readers of its neighbours.</summary>
[StructLayout(LayoutKind.Explicit, Size = 2 * CacheLineBytes)]
internal struct PaddedInt
{
    private const int CacheLineBytes = 64;

    [FieldOffset(CacheLineBytes)]
    public int Value;
}
