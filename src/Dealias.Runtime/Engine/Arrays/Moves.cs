using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace Dealias.Engine;

/// <summary>Copies the short runs that a stage holds, for which a call to the runtime's own copy would cost more than the copy.</summary>
internal static unsafe class Moves<T>
    where T : unmanaged
{
    /// <summary>
    /// An edge visits its blocks in turn, too briefly for the processor to prefetch. So each visit asks for about what the next needs.
    /// </summary>
    public const int AheadBytes = 2048;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Copy(T* source, T* target, long scalars)
    {
        if (Vector512.IsHardwareAccelerated && scalars >= Vector512<T>.Count)
        {
            long last = scalars - Vector512<T>.Count;
            for (long index = 0; index < last; index += Vector512<T>.Count)
            {
                Prefetch.Line((byte*)(source + index) + AheadBytes);
                Prefetch.Line((byte*)(target + index) + AheadBytes);
                Vector512.Load(source + index).Store(target + index);
            }

            Prefetch.Line((byte*)(source + last) + AheadBytes);
            Vector512.Load(source + last).Store(target + last);
        }
        else if (Vector.IsHardwareAccelerated && scalars >= Vector<T>.Count)
        {
            long last = scalars - Vector<T>.Count;
            for (long index = 0; index < last; index += Vector<T>.Count)
            {
                Vector.Load(source + index).Store(target + index);
            }

            Vector.Load(source + last).Store(target + last);
        }
        else
        {
            for (long index = 0; index < scalars; index++)
            {
                target[index] = source[index];
            }
        }
    }

    /// <summary>Copies elements of any number of scalars, which lie any strides apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Move(T* source, long sourceStride, T* target, long targetStride, long scalars, int element)
    {
        if (sourceStride == element && targetStride == element)
        {
            Copy(source, target, scalars);
        }
        else
        {
            MoveStrided(source, sourceStride, target, targetStride, scalars, element);
        }
    }

    private static void MoveStrided(T* source, long sourceStride, T* target, long targetStride, long scalars, int element)
    {
        int lanes = Vector256<T>.Count;
        for (; Vector256.IsHardwareAccelerated && sizeof(T) >= 4 && (element, sourceStride, targetStride) is (1, -1, 1) && scalars >= lanes;
            scalars -= lanes, source -= lanes, target += lanes)
        {
            Prefetch.Line((byte*)source - AheadBytes);
            Reversed(Vector256.Load(source - lanes + 1)).Store(target);
        }

        for (; element == 1 && scalars >= 4; scalars -= 4, source += 4 * sourceStride, target += 4 * targetStride)
        {
            Prefetch.Line((byte*)(targetStride == 1 ? source : target) + AheadBytes);
            target[0] = source[0];
            target[targetStride] = source[sourceStride];
            target[2 * targetStride] = source[2 * sourceStride];
            target[3 * targetStride] = source[3 * sourceStride];
        }

        for (; element == 3 && scalars > 0; scalars -= 3, source += sourceStride, target += targetStride)
        {
            (target[0], target[1], target[2]) = (source[0], source[1], source[2]);
        }

        for (; scalars > 0; scalars -= element, source += sourceStride, target += targetStride)
        {
            target[0] = source[0];
            for (int part = 1; part < element; part++)
            {
                target[part] = source[part];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<T> Reversed(Vector256<T> values) => typeof(T) == typeof(float)
        ? Vector256.Shuffle(values.AsSingle(), Vector256.Create(7, 6, 5, 4, 3, 2, 1, 0)).As<float, T>()
        : Vector256.Shuffle(values.AsDouble(), Vector256.Create(3, 2, 1, 0)).As<double, T>();
}
