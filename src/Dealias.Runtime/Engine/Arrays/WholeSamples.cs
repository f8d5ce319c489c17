using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Dealias.Engine;

/// <summary>Converts dense runs of bytes or 16-bit samples to floats and back. The last step of a run may overlap the one before.</summary>
internal static unsafe class WholeSamples<TSample>
    where TSample : unmanaged, IBinaryInteger<TSample>
{
    private const int Step = 16;

    /// <summary>Adding this leaves no bits for a fraction, so it rounds, and the whole number is then in the lowest bits.</summary>
    private const float Rounder = 1 << 23;

    private static float Most => sizeof(TSample) == 1 ? byte.MaxValue : ushort.MaxValue;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Widen(TSample* source, float* target, long count)
    {
        if (count < Step || !Vector128.IsHardwareAccelerated)
        {
            for (long index = 0; index < count; index++)
            {
                target[index] = int.CreateTruncating(source[index]);
            }

            return;
        }

        for (long index = 0; index < count - Step; index += Step)
        {
            WidenStep(source + index, target + index);
        }

        WidenStep(source + count - Step, target + count - Step);
    }

    /// <summary>Rounds to the nearest sample, and halves to the even one. NaN gives 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Round(float* source, TSample* target, long count)
    {
        if (count < Step || !Vector128.IsHardwareAccelerated)
        {
            for (long index = 0; index < count; index++)
            {
                target[index] = TSample.CreateTruncating(BitConverter.SingleToInt32Bits((source[index] > 0 ? Math.Min(source[index], Most) : 0) + Rounder));
            }

            return;
        }

        for (long index = 0; index < count - Step; index += Step)
        {
            RoundStep(source + index, target + index);
        }

        RoundStep(source + count - Step, target + count - Step);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void WidenStep(TSample* source, float* target)
    {
        if (Avx2.IsSupported)
        {
            Avx.ConvertToVector256Single(Eight(source)).Store(target);
            Avx.ConvertToVector256Single(Eight(source + 8)).Store(target + 8);
            return;
        }

        (Vector128<ushort> low, Vector128<ushort> high) = sizeof(TSample) == 1
            ? Vector128.Widen(Vector128.Load((byte*)source))
            : (Vector128.Load((ushort*)source), Vector128.Load((ushort*)source + 8));
        Vector128.ConvertToSingle(Vector128.WidenLower(low).AsInt32()).Store(target);
        Vector128.ConvertToSingle(Vector128.WidenUpper(low).AsInt32()).Store(target + 4);
        Vector128.ConvertToSingle(Vector128.WidenLower(high).AsInt32()).Store(target + 8);
        Vector128.ConvertToSingle(Vector128.WidenUpper(high).AsInt32()).Store(target + 12);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Eight(TSample* source) =>
        sizeof(TSample) == 1 ? Avx2.ConvertToVector256Int32((byte*)source) : Avx2.ConvertToVector256Int32((ushort*)source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void RoundStep(float* source, TSample* target)
    {
        Vector128<ushort> low, high;
        if (Avx2.IsSupported)
        {
            // The minimum passes NaN on. That converts to the least integer, which packs to 0 as all negative ones do.
            var most = Vector256.Create(Most);
            Vector256<ushort> packed = Avx2.PackUnsignedSaturate(
                Avx.ConvertToVector256Int32(Avx.Min(most, Vector256.Load(source))), Avx.ConvertToVector256Int32(Avx.Min(most, Vector256.Load(source + 8))));
            packed = Avx2.Permute4x64(packed.AsUInt64(), 0b11_01_10_00).AsUInt16();
            (low, high) = (packed.GetLower(), packed.GetUpper());
        }
        else
        {
            (low, high) = (Vector128.Narrow(Four(source), Four(source + 4)), Vector128.Narrow(Four(source + 8), Four(source + 12)));
        }

        if (sizeof(TSample) == 1)
        {
            (Sse2.IsSupported ? Sse2.PackUnsignedSaturate(low.AsInt16(), high.AsInt16()) : Vector128.Narrow(low, high)).Store((byte*)target);
        }
        else
        {
            low.Store((ushort*)target);
            high.Store((ushort*)target + 8);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<uint> Four(float* source)
    {
        var values = Vector128.Load(source);
        return (Vector128.MinNative(values & Vector128.GreaterThan(values, Vector128<float>.Zero), Vector128.Create(Most)) + Vector128.Create(Rounder))
            .AsUInt32();
    }
}
