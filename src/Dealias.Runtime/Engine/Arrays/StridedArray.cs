using System.Numerics;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>A pinned array of any rank, whose elements may lie apart. Its lengths and strides are on the stack of the call.</summary>
/// <example>The colours of 2×5 pixels with alpha, in rows of 32 bytes, have the lengths 2, 5, 3 and the strides 32, 4, 1.</example>
internal unsafe struct StridedArray
{
    public void* Start;
    public long* Lengths;

    /// <summary>They count samples, and none is negative.</summary>
    public long* Strides;
    public int Rank;
    public int ElementScalars;
    public SampleType Sample;

    /// <summary>A dense array.</summary>
    /// <param name="start">Its first element.</param>
    /// <param name="shape">Its lengths.</param>
    /// <param name="elementScalars">The scalars in an element.</param>
    /// <param name="room">Room for two numbers on each axis.</param>
    public StridedArray(void* start, int[] shape, int elementScalars, long* room)
    {
        for (int axis = 0; axis < shape.Length; axis++)
        {
            room[axis] = shape[axis];
        }

        Lengths = room;
        (Rank, ElementScalars) = (shape.Length, elementScalars);
        this = Dense(start, room + Rank);
    }

    /// <summary>The samples in all its elements.</summary>
    public readonly long Count
    {
        get
        {
            long count = ElementScalars;
            for (int axis = 0; axis < Rank; axis++)
            {
                count *= Lengths[axis];
            }

            return count;
        }
    }

    public readonly int SampleBytes(int scalarBytes) => Sample == SampleType.Scalar ? scalarBytes : (int)Sample;

    /// <summary>A dense array like this one, given room for its strides.</summary>
    public readonly StridedArray Dense(void* start, long* strides)
    {
        for (long axis = Rank - 1, stride = ElementScalars; axis >= 0; stride *= Lengths[axis--])
        {
            strides[axis] = stride;
        }

        return this with { Start = start, Strides = strides };
    }

    /// <summary>What the view of a dense array of this shape becomes for this one.</summary>
    /// <param name="dense">The view.</param>
    /// <param name="axes">The axes that are its planes, rows and columns, or −1.</param>
    public readonly ArrayView Through(in ArrayView dense, int[] axes) =>
        dense.WithStrides(axes[0] < 0 ? 0 : Strides[axes[0]], axes[1] < 0 ? 0 : Strides[axes[1]], Strides[axes[2]]) with { Sample = Sample };

    /// <summary>Copies the samples to an array of the same shape and type.</summary>
    public readonly void CopyTo<T>(in StridedArray target)
        where T : unmanaged
    {
        switch (Sample)
        {
            case SampleType.Byte:
                Copy((byte*)Start, (byte*)target.Start, target.Strides, Rank, ElementScalars);
                break;
            case SampleType.UInt16:
                Copy((ushort*)Start, (ushort*)target.Start, target.Strides, Rank, ElementScalars);
                break;
            default:
                Copy((T*)Start, (T*)target.Start, target.Strides, Rank, ElementScalars);
                break;
        }
    }

    /// <summary>Fills a dense array of scalars. It may allocate.</summary>
    public readonly void Read<T>(T* scalars)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using NativeBuffer? samples = Sample == SampleType.Scalar ? null : new(Count * (int)Sample);
        long* strides = stackalloc long[Rank];
        CopyTo<T>(Dense(samples is null ? scalars : samples.Start, strides));
        if (samples is not null)
        {
            Conversion<T>.Read((T*)samples.Start, 1, Line(), scalars, Count);
        }
    }

    /// <summary>Takes the values of a dense array of scalars. It may allocate.</summary>
    public readonly void Write<T>(T* scalars)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        using NativeBuffer? samples = Sample == SampleType.Scalar ? null : new(Count * (int)Sample);
        if (samples is not null)
        {
            Conversion<T>.Write(scalars, Line(), (T*)samples.Start, Count);
        }

        long* strides = stackalloc long[Rank];
        Dense(samples is null ? scalars : samples.Start, strides).CopyTo<T>(this);
    }

    private readonly ArrayView Line() => ArrayView.Dense(new(new(0, 1), new(0, 1), new(0, Count)), 1) with { Sample = Sample };

    /// <summary>Copies runs of samples, one for each index on some leading axes.</summary>
    private readonly void Copy<TSample>(TSample* source, TSample* target, long* targetStrides, int axes, long run, int first = 0)
        where TSample : unmanaged
    {
        while (axes > first && (Lengths[axes - 1] == 1 || (Strides[axes - 1] == run && targetStrides[axes - 1] == run)))
        {
            run *= Lengths[--axes];
        }

        if (axes == first)
        {
            Scalars.Copy(source, target, run);
        }
        else if (axes == first + 1 && run <= 8)
        {
            Moves<TSample>.Move(source, Strides[first], target, targetStrides[first], run * Lengths[first], (int)run);
        }
        else
        {
            for (long index = 0; index < Lengths[first]; index++)
            {
                Copy(source + (index * Strides[first]), target + (index * targetStrides[first]), targetStrides, axes, run, first + 1);
            }
        }
    }
}
