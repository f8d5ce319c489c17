using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>
/// Moves elements between a row of a view, whatever its samples, and dense scalars. Only arrays of <see cref="float"/> plans hold whole samples.
/// </summary>
/// <remarks>Solvers hold each array as a pointer to scalars, so they must find places in a caller's with <see cref="At"/>.</remarks>
internal static unsafe class Conversion<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Whole samples that lie apart are brought together this many elements at a time, so that vectors can convert them.</summary>
    private const int Together = 128;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T* At(T* array, in ArrayView view, long offset) =>
        view.Sample == SampleType.Scalar ? array + offset : (T*)((byte*)array + (offset * (int)view.Sample));

    /// <summary>Reads elements that lie a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Read(T* source, long stride, in ArrayView view, T* target, long scalars)
    {
        if (typeof(T) != typeof(float) || view.Sample == SampleType.Scalar)
        {
            Move(source, stride, view.PartStride, target, view.ElementScalars, 1, scalars, view.ElementScalars);
        }
        else if (view.Sample == SampleType.Byte)
        {
            Widen((byte*)source, stride, view, (float*)target, scalars);
        }
        else
        {
            Widen((ushort*)source, stride, view, (float*)target, scalars);
        }
    }

    /// <summary>Writes elements that follow each other in a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Write(T* source, in ArrayView view, T* target, long scalars)
    {
        if (typeof(T) != typeof(float) || view.Sample == SampleType.Scalar)
        {
            Move(source, view.ElementScalars, 1, target, view.Columns.Stride, view.PartStride, scalars, view.ElementScalars);
        }
        else if (view.Sample == SampleType.Byte)
        {
            Round((float*)source, view, (byte*)target, scalars);
        }
        else
        {
            Round((float*)source, view, (ushort*)target, scalars);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move<TSample>(
        TSample* source, long sourceStride, long sourcePart, TSample* target, long targetStride, long targetPart, long scalars, int element)
        where TSample : unmanaged
    {
        if (sourcePart == 1 && targetPart == 1)
        {
            Moves<TSample>.Move(source, sourceStride, target, targetStride, scalars, element);
            return;
        }

        for (int part = 0; part < element; part++)
        {
            Moves<TSample>.Move(source + (part * sourcePart), sourceStride, target + (part * targetPart), targetStride, scalars / element, 1);
        }
    }

    private static void Widen<TSample>(TSample* source, long stride, in ArrayView view, float* target, long scalars)
        where TSample : unmanaged, IBinaryInteger<TSample>
    {
        int element = view.ElementScalars;
        if (stride == element && view.PartStride == 1)
        {
            WholeSamples<TSample>.Widen(source, target, scalars);
            return;
        }

        TSample* room = stackalloc TSample[Together * DirectLayout.MostChannels];
        for (long done = 0; done < scalars; done += Together * element, source += Together * stride)
        {
            long count = Math.Min(Together * element, scalars - done);
            Move(source, stride, view.PartStride, room, element, 1, count, element);
            WholeSamples<TSample>.Widen(room, target + done, count);
        }
    }

    private static void Round<TSample>(float* source, in ArrayView view, TSample* target, long scalars)
        where TSample : unmanaged, IBinaryInteger<TSample>
    {
        (int element, long stride) = (view.ElementScalars, view.Columns.Stride);
        if (stride == element && view.PartStride == 1)
        {
            WholeSamples<TSample>.Round(source, target, scalars);
            return;
        }

        TSample* room = stackalloc TSample[Together * DirectLayout.MostChannels];
        for (long done = 0; done < scalars; done += Together * element, target += Together * stride)
        {
            long count = Math.Min(Together * element, scalars - done);
            WholeSamples<TSample>.Round(source + done, room, count);
            Move(room, element, 1, target, stride, view.PartStride, count, element);
        }
    }
}
