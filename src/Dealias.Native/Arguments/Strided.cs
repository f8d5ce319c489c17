using Dealias.Engine;
using static System.FormattableString;

namespace Dealias.Native;

/// <summary>A caller's array, with its strides in elements, or null ones if it is dense.</summary>
internal readonly unsafe struct Strided(void* start, long* strides)
{
    /// <summary>More than any memory holds, and few enough that no sum of offsets overflows.</summary>
    private const long MostElements = 1L << 48;

    public void* Start => start;

    public long* Strides => strides;

    /// <summary>The engine's array. The room takes two numbers for each axis.</summary>
    public StridedArray Over(int[] shape, int scalars, string name, long* room)
    {
        StridedArray array = new(start, shape, scalars, room);
        for (int axis = 0; strides != null && axis < shape.Length; axis++)
        {
            long most = MostElements / shape[axis];
            array.Strides[axis] = shape[axis] == 1 ? array.Strides[axis]
                : strides[axis] >= 0 && strides[axis] <= most ? strides[axis] * scalars
                : throw new ArgumentException(Invariant($"The {name} has the stride {strides[axis]} on axis {axis}, but it should be from 0 to {most}."));
        }

        return array;
    }
}
