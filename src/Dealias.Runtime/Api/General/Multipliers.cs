using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Dealias.Engine;
using Dealias.Layouts;

namespace Dealias;

/// <summary>Hands multipliers, which must be on the stack, to the engine. Each spectrum block gets a copy, so threads never share one.</summary>
internal static unsafe class Multipliers
{
    /// <summary>Room for a granule of each of the most arrays that a plan can have.</summary>
    private const int WidenedValues = 2048;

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

    /// <summary>For a plan in single precision. The multiplier works on copies in double precision, a part of the block at a time.</summary>
    public static MultiplierCall ForWidenedValues<TMultiplier>(ref TMultiplier multiplier)
        where TMultiplier : struct, IRealMultiplier, allows ref struct
    {
        return new(Unsafe.AsPointer(ref multiplier), (delegate*<void*, in Planes<float>, int, in BlockPlace<float>, void>)&Invoke);

        static void Invoke(void* original, in Planes<float> planes, int length, in BlockPlace<float> place)
        {
            int granule = SpectrumBlockLayout.GranuleBytes / sizeof(float), part = (WidenedValues / (planes.Inputs + planes.Outputs)) & -granule;
            double* room = stackalloc double[WidenedValues];
            Planes<double> wide = new(room, part, planes.Inputs, planes.Outputs);
            for (int start = 0; start < length; start += part)
            {
                int count = Math.Min(part, length - start);
                for (int input = 0; input < planes.Inputs; input++)
                {
                    TensorPrimitives.ConvertTruncating(new ReadOnlySpan<float>(planes.Input(input) + start, count), new Span<double>(wide.Input(input), count));
                }

                TMultiplier copy = Unsafe.AsRef<TMultiplier>(original);
                copy.Multiply(new RealBlock(wide, count));
                for (int output = 0; output < planes.Outputs; output++)
                {
                    TensorPrimitives.ConvertTruncating(
                        new ReadOnlySpan<double>(wide.Output(output), count), new Span<float>(planes.Output(output) + start, count));
                }
            }
        }
    }
}
