using System.Numerics;

namespace Dealias.Engine;

/// <summary>A multiplier of any type, as the engine calls it.</summary>
/// <param name="multiplier">The multiplier. It stays on the stack of the thread that made the call, so it is neither boxed nor pinned.</param>
/// <param name="invoke">A function that takes that, and then the arguments of <see cref="Multiply"/>.</param>
internal readonly unsafe struct MultiplierCall(void* multiplier, void* invoke)
{
    /// <summary>For each of the caller's axes, that of the problem, or −1 if it has none.</summary>
    public int* Axes { get; init; }

    /// <summary>The number of the caller's axes.</summary>
    public int Rank { get; init; }

    public void Multiply<T>(in Planes<T> planes, int length, in BlockPlace<T> place)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        ((delegate*<void*, in Planes<T>, int, in BlockPlace<T>, void>)invoke)(multiplier, planes, length, place);
}
