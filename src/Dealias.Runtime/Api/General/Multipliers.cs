using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Engine;

namespace Dealias;

/// <summary>Hands multipliers, which must be on the stack, to the engine. Each spectrum block gets a copy, so threads never share one.</summary>
internal static unsafe class Multipliers
{
    public static MultiplierCall ForSpectra<TMultiplier, T>(ref TMultiplier multiplier)
        where TMultiplier : struct, IMultiplier, allows ref struct
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        return new(Unsafe.AsPointer(ref multiplier), (delegate*<void*, in Planes<T>, int, in BlockPlace<T>, void>)&Invoke);

        static void Invoke(void* original, in Planes<T> planes, int length, in BlockPlace<T> place)
        {
            TMultiplier copy = Unsafe.AsRef<TMultiplier>(original);
            copy.Multiply(new SpectrumBlock<T>(planes, length, place));
        }
    }

    public static MultiplierCall ForRealValues<TMultiplier>(ref TMultiplier multiplier)
        where TMultiplier : struct, IRealMultiplier, allows ref struct
    {
        return new(Unsafe.AsPointer(ref multiplier), (delegate*<void*, in Planes<double>, int, in BlockPlace<double>, void>)&Invoke);

        static void Invoke(void* original, in Planes<double> planes, int length, in BlockPlace<double> place)
        {
            TMultiplier copy = Unsafe.AsRef<TMultiplier>(original);
            copy.Multiply(new RealBlock(planes, length));
        }
    }
}
