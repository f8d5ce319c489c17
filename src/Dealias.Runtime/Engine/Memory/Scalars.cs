using System.Runtime.InteropServices;

namespace Dealias.Engine;

/// <summary>Copies and clears runs of any length.</summary>
internal static unsafe class Scalars
{
    public static void Copy<T>(T* source, T* target, long count)
        where T : unmanaged => NativeMemory.Copy(source, target, (nuint)(count * sizeof(T)));

    public static void Clear<T>(T* target, long count)
        where T : unmanaged
    {
        if (count > 0)
        {
            NativeMemory.Clear(target, (nuint)(count * sizeof(T)));
        }
    }
}
