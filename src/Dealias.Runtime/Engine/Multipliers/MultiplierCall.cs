using System.Numerics;
using System.Runtime.CompilerServices;

namespace Dealias.Engine;

/// <summary>
/// A multiplier of any type, as the engine calls it. The multiplier stays on the stack of the thread that made the call, where it never
/// moves, so it is neither boxed nor pinned. Each block gets a copy, so threads never share one.
/// </summary>
internal readonly unsafe struct MultiplierCall
{
    private readonly void* _multiplier;
    private readonly void* _invoke;

    private MultiplierCall(void* multiplier, void* invoke)
    {
        _multiplier = multiplier;
        _invoke = invoke;
    }

    /// <summary>For each of the caller's axes, that of the problem, or −1 if it has none.</summary>
    public int* Axes { get; init; }

    /// <summary>The number of the caller's axes.</summary>
    public int Rank { get; init; }

    /// <summary>Calls a multiplier, which must be on the stack, with blocks of <typeparamref name="T"/>.</summary>
    public static MultiplierCall ForSpectra<TMultiplier, T>(ref TMultiplier multiplier)
        where TMultiplier : struct, IMultiplier, allows ref struct
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        return new MultiplierCall(Unsafe.AsPointer(ref multiplier), (delegate*<void*, in SpectrumBlock<T>, void>)&Invoke);

        static void Invoke(void* original, in SpectrumBlock<T> block)
        {
            TMultiplier copy = Unsafe.AsRef<TMultiplier>(original);
            copy.Multiply(block);
        }
    }

    /// <summary>Calls a multiplier, which must be on the stack, with real blocks.</summary>
    public static MultiplierCall ForRealValues<TMultiplier>(ref TMultiplier multiplier)
        where TMultiplier : struct, IRealMultiplier, allows ref struct
    {
        return new MultiplierCall(Unsafe.AsPointer(ref multiplier), (delegate*<void*, in RealBlock, void>)&Invoke);

        static void Invoke(void* original, in RealBlock block)
        {
            TMultiplier copy = Unsafe.AsRef<TMultiplier>(original);
            copy.Multiply(block);
        }
    }

    public void Multiply<T>(in SpectrumBlock<T> block)
        where T : unmanaged, IFloatingPointIeee754<T> => ((delegate*<void*, in SpectrumBlock<T>, void>)_invoke)(_multiplier, block);

    public void Multiply(in RealBlock block) => ((delegate*<void*, in RealBlock, void>)_invoke)(_multiplier, block);
}
