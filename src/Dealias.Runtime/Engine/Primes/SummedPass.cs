using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>X[±k] = x[0] + Σ cos(2πjk/p)·(x[j] + x[−j]) ± i·Σ sin(2πjk/p)·(x[j] − x[−j]), which is about p multiply-adds for each packet.</summary>
internal sealed unsafe class SummedPass<T, TVector, TLanes> : PrimePass<T>
    where T : unmanaged, IFloatingPointIeee754<T>
    where TVector : unmanaged
    where TLanes : struct, ILanes<T, TVector>
{
    private const int AtOnce = PrimeLayout.PairsAtOnce;

    private readonly nint _prime;

    /// <summary>For each few k, and then each j, their cosines and then their sines.</summary>
    private readonly Pinned<T> _roots;

    public SummedPass(PrimeLayout layout)
    {
        (_prime, _roots) = (layout.Prime, new Pinned<T>(layout.TableScalars));
        for (int k = 0; k < layout.Pairs; k++)
        {
            for (int j = 0; j < layout.Pairs; j++)
            {
                Twiddles<T>.Write(
                    _roots.Start + (2 * AtOnce * ((k / AtOnce * layout.Pairs) + j)) + (k % AtOnce), j + 1, k + 1, _prime, imaginaryOffset: AtOnce);
            }
        }
    }

    private static int Step => Packet<T, TVector, TLanes>.Scalars;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in PrimeBlocks<T> blocks, nint scalars, T* scratch, Worker<T> worker)
    {
        for (T* column = blocks.Start; column < blocks.Start + scalars; column += Step)
        {
            Pair(blocks, column, scratch);
            Sum(blocks, column, scratch);
        }
    }

    /// <summary>Writes outputs k and p − k, which an inverse pass exchanges.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Finish(in PrimeBlocks<T> blocks, T* column, nint k, nint opposite, Packet<T, TVector, TLanes> even, Packet<T, TVector, TLanes> odd)
    {
        Packet<T, TVector, TLanes> plus = new(TLanes.Subtract(even.Real, odd.Imaginary), TLanes.Add(even.Imaginary, odd.Real));
        Packet<T, TVector, TLanes> minus = new(TLanes.Add(even.Real, odd.Imaginary), TLanes.Subtract(even.Imaginary, odd.Real));
        if (blocks.IsInverse && blocks.HasTwiddles)
        {
            minus.TimesConjugate(blocks.Twiddles + (2 * k) - 2).Store(column + (k * blocks.Stride));
            plus.TimesConjugate(blocks.Twiddles + (2 * opposite) - 2).Store(column + (opposite * blocks.Stride));
        }
        else
        {
            plus.Store(column + ((blocks.IsInverse ? opposite : k) * blocks.Stride));
            minus.Store(column + ((blocks.IsInverse ? k : opposite) * blocks.Stride));
        }
    }

    /// <summary>Puts x[0] in the scratch, and after it the sum and the difference of each pair. Their total is output 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pair(in PrimeBlocks<T> blocks, T* column, T* scratch)
    {
        var total = Packet<T, TVector, TLanes>.Load(column);
        total.Store(scratch);
        for (nint j = 1, opposite = _prime - 1; j < opposite; j++, opposite--, scratch += 2 * Step)
        {
            var low = Packet<T, TVector, TLanes>.Load(column + (j * blocks.Stride));
            var high = Packet<T, TVector, TLanes>.Load(column + (opposite * blocks.Stride));
            if (!blocks.IsInverse && blocks.HasTwiddles)
            {
                low = low.Times(blocks.Twiddles + (2 * j) - 2);
                high = high.Times(blocks.Twiddles + (2 * opposite) - 2);
            }

            Packet<T, TVector, TLanes> sum = low + high;
            total += sum;
            sum.Store(scratch + Step);
            (low - high).Store(scratch + (2 * Step));
        }

        total.Store(column);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Sum(in PrimeBlocks<T> blocks, T* column, T* scratch)
    {
        T* roots = _roots.Start, end = scratch + (_prime * Step);
        for (nint k = 1, opposite = _prime - 1; k < opposite; k += AtOnce, opposite -= AtOnce)
        {
            // The real and imaginary parts of three even sums, and of three odd ones. As packets, the JIT would spill them.
            TVector a0 = *(TVector*)scratch, b0 = ((TVector*)scratch)[1], a1 = a0, b1 = b0, a2 = a0, b2 = b0;
            TVector c0 = default, d0 = default, c1 = default, d1 = default, c2 = default, d2 = default;
            T* pair = scratch + Step;
            do
            {
                TVector x = *(TVector*)pair, y = ((TVector*)pair)[1], root;
                a0 = TLanes.MultiplyAdd(x, root = TLanes.Broadcast(roots[0]), a0);
                b0 = TLanes.MultiplyAdd(y, root, b0);
                a1 = TLanes.MultiplyAdd(x, root = TLanes.Broadcast(roots[1]), a1);
                b1 = TLanes.MultiplyAdd(y, root, b1);
                a2 = TLanes.MultiplyAdd(x, root = TLanes.Broadcast(roots[2]), a2);
                b2 = TLanes.MultiplyAdd(y, root, b2);
                x = ((TVector*)pair)[2];
                y = ((TVector*)pair)[3];
                c0 = TLanes.MultiplyAdd(x, root = TLanes.Broadcast(roots[3]), c0);
                d0 = TLanes.MultiplyAdd(y, root, d0);
                c1 = TLanes.MultiplyAdd(x, root = TLanes.Broadcast(roots[4]), c1);
                d1 = TLanes.MultiplyAdd(y, root, d1);
                c2 = TLanes.MultiplyAdd(x, root = TLanes.Broadcast(roots[5]), c2);
                d2 = TLanes.MultiplyAdd(y, root, d2);
                roots += 2 * AtOnce;
            }
            while ((pair += 2 * Step) < end);

            Finish(blocks, column, k, opposite, new(a0, b0), new(c0, d0));
            if (k + 2 < opposite)
            {
                Finish(blocks, column, k + 1, opposite - 1, new(a1, b1), new(c1, d1));
            }

            if (k + 4 < opposite)
            {
                Finish(blocks, column, k + 2, opposite - 2, new(a2, b2), new(c2, d2));
            }
        }
    }
}
