using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>One array's FFT pass at one level of an axis.</summary>
internal sealed unsafe class Pass<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly PassCodelet<T>? _codelet;

    /// <summary>What stands in for the codelet, if the radix has none.</summary>
    private readonly PrimePass<T>? _prime;
    private readonly CodeletKind _kind;
    private readonly Pinned<T> _twiddles;
    private readonly int _array;
    private readonly nint _rowScalars;
    private readonly nint _twiddleScalars;
    private readonly nuint _stride;
    private readonly nint _count;

    private Pass(AxisLayout axis, int array, CodeletUse use, Pinned<T> twiddles, PrimePass<T>? prime, Builder<T> builder)
    {
        (_codelet, _prime, _kind) = (prime is null ? builder.Pass(use) : null, prime, use.Key.Kind);
        (_twiddles, _array, _rowScalars) = (twiddles, array, (nint)axis.RowScalars[array]);
        (_twiddleScalars, _stride, _count) = (2 * (use.Key.Radix - 1), (nuint)use.Stride!.Value, (nint)use.Count!.Value);
    }

    /// <summary>Each array's pass at a level, or null where its edge does that level. They share their twiddles.</summary>
    public static Pass<T>?[] OfLevel(AxisLayout axis, int level, Builder<T> builder)
    {
        var passes = new Pass<T>?[axis.Edges.Length];
        Pinned<T>? twiddles = null;
        PrimePass<T>? prime = axis.Primes[level] is { } layout ? PrimePass<T>.For(layout, builder) : null;
        for (int array = 0; array < passes.Length; array++)
        {
            if (CodeletUses.Pass(axis, level, array) is { } use)
            {
                twiddles ??= Twiddles<T>.ForLevel(axis, level);
                passes[array] = new Pass<T>(axis, array, use, twiddles.Value, prime, builder);
            }
        }

        return passes;
    }

    /// <summary>Takes one remainder, or below the units, all those of one unit. It skips an array that is left out.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Run(in Frame<T> frame, Remainder remainder, Worker<T> worker)
    {
        if (frame.Buffers[_array] != null)
        {
            T* twiddles = _twiddles.Start + (remainder.Index * _count * _twiddleScalars);
            Run(frame.Buffers[_array] + (remainder.Row * _rowScalars), twiddles, (nint)_stride, _count, frame.Scratch, worker);
        }
    }

    /// <summary>Takes a range of the scalars of each block of one remainder of this level.</summary>
    public void RunColumns(T* buffer, Remainder remainder, nint start, nint length, T* scratch, Worker<T> worker) =>
        Run(buffer + (remainder.Row * _rowScalars) + start, _twiddles.Start + (remainder.Index * _twiddleScalars), length, 1, scratch, worker);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Run(T* data, T* twiddles, nint length, nint count, T* scratch, Worker<T> worker)
    {
        if (_codelet is not null)
        {
            _codelet.Run(ref *data, _stride, ref *twiddles, (nuint)length, (nuint)count);
        }
        else
        {
            RunPrime(data, twiddles, length, count, scratch, worker);
        }
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private void RunPrime(T* data, T* twiddles, nint length, nint count, T* scratch, Worker<T> worker)
    {
        for (; count > 0; count--, data += ((_twiddleScalars / 2) + 1) * (nint)_stride, twiddles += _twiddleScalars)
        {
            _prime!.Run(new PrimeBlocks<T>(data, (nint)_stride, twiddles, _kind), length, scratch, worker);
        }
    }
}
