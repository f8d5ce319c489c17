using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>One array's FFT pass at one level of an axis.</summary>
internal sealed unsafe class Pass<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly PassCodelet<T> _codelet;
    private readonly Pinned<T> _twiddles;
    private readonly int _array;
    private readonly nint _rowScalars;
    private readonly nint _twiddleScalars;
    private readonly nuint _stride;
    private readonly nint _count;

    private Pass(AxisLayout axis, int array, CodeletUse use, Pinned<T> twiddles, Builder<T> builder)
    {
        (_codelet, _twiddles, _array, _rowScalars) = (builder.Pass(use), twiddles, array, (nint)axis.RowScalars[array]);
        (_twiddleScalars, _stride, _count) = (2 * (use.Key.Radix - 1), (nuint)use.Stride!.Value, (nint)use.Count!.Value);
    }

    /// <summary>Each array's pass at a level, or null where its edge does that level. They share their twiddles.</summary>
    public static Pass<T>?[] OfLevel(AxisLayout axis, int level, Builder<T> builder)
    {
        var passes = new Pass<T>?[axis.Edges.Length];
        Pinned<T>? twiddles = null;
        for (int array = 0; array < passes.Length; array++)
        {
            if (CodeletUses.Pass(axis, level, array) is { } use)
            {
                twiddles ??= Twiddles<T>.ForLevel(axis, level);
                passes[array] = new Pass<T>(axis, array, use, twiddles.Value, builder);
            }
        }

        return passes;
    }

    /// <summary>Takes one remainder, or below the units, all those of one unit. It skips an array that is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(T** buffers, Remainder remainder)
    {
        if (buffers[_array] != null)
        {
            ref T twiddles = ref _twiddles.Start[remainder.Index * _count * _twiddleScalars];
            _codelet.Run(ref buffers[_array][remainder.Row * _rowScalars], _stride, ref twiddles, _stride, (nuint)_count);
        }
    }

    /// <summary>Takes a range of the scalars of each block of one remainder of this level.</summary>
    public void RunColumns(T* buffer, Remainder remainder, nint start, nint length) => _codelet.Run(
        ref buffer[(remainder.Row * _rowScalars) + start], _stride, ref _twiddles.Start[remainder.Index * _twiddleScalars], (nuint)length, 1);
}
