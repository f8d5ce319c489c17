using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Codelets;
using Dealias.Engine;

namespace Dealias.Transforms;

/// <summary>
/// Real rows of even length 2m, read as m complex pairs. With Z their transform, A = Z[k] and B = conj Z[m − k], twice the real transform
/// is (A + B) − i·exp(−πik/m)·(A − B). The way back has the conjugate factor.
/// </summary>
internal sealed unsafe class RealRows<T> : Lines<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Lines<T> _pairs;
    private readonly nint _half;

    /// <summary>The values of k from 1 to m/2 that fill packets, and the rest.</summary>
    private readonly Stretch _packets;
    private readonly Stretch _rest;

    /// <param name="builder">The source of codelets.</param>
    /// <param name="half">m.</param>
    /// <param name="pairs">The complex rows, whose forward scale is halved.</param>
    public RealRows(Builder<T> builder, int half, Lines<T> pairs)
    {
        (_pairs, _half, Gangs, SharedScalars, WorkerScalars) = (pairs, half, pairs.Gangs, pairs.SharedScalars, pairs.WorkerScalars);
        Spectrum = pairs.Spectrum;
        TableScalars = pairs.TableScalars + (2L * half);
        int inPackets = half / 2 & -builder.Target.Lanes;
        _packets = Make(builder, 1, inPackets);
        _rest = Make(new Builder<T>(builder.Target with { InstructionSet = InstructionSet.Scalar }), 1 + inPackets, (half / 2) - inPackets);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Run(in Gang<T> gang, Worker<T> worker)
    {
        if (!gang.IsInverse)
        {
            _pairs.Run(gang, worker);
        }

        for (nint row = 0; row < gang.Count; row++)
        {
            T* target = gang.Target + (row * gang.TargetStep), source = gang.IsInverse ? gang.Source + (row * gang.SourceStep) : target;
            (T first, T second) = (source[0], source[gang.IsInverse ? 2 * _half : 1]);
            (target[0], target[1]) = (first + second, first - second);
            if (!gang.IsInverse)
            {
                (target[0], target[1], target[2 * _half], target[(2 * _half) + 1]) = (target[0] + target[0], T.Zero, target[1] + target[1], T.Zero);
            }

            Untangle(_packets, source, target, gang.IsInverse);
            Untangle(_rest, source, target, gang.IsInverse);
        }

        if (gang.IsInverse)
        {
            _pairs.Run(gang with { Source = gang.Target, SourceStep = gang.TargetStep }, worker);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Untangle(in Stretch stretch, T* source, T* target, bool isInverse)
    {
        if (stretch.Turns > 0)
        {
            ref T roots = ref stretch.Roots.Start[isInverse ? stretch.Scalars : 0];
            (nint own, nint partner, nuint turns) = (stretch.Own, stretch.Partner, stretch.Turns);
            stretch.Codelet.Run(
                ref source[own], ref roots, ref target[own], ref source[partner], ref roots, ref target[partner], ref roots, ref roots, ref roots, turns);
        }
    }

    private Stretch Make(Builder<T> builder, nint first, nint count)
    {
        (int lanes, Pinned<T> roots) = (builder.Target.Lanes, new(4 * count));
        for (nint index = 0; index < count; index++)
        {
            T* place = roots.Start + (2 * (index & -lanes)) + builder.Target.ColumnOf((int)(index % lanes));
            long turn = _half + (2 * (first + index));
            Twiddles<T>.Write(place, (4 * _half) - turn, 1, 4 * _half, imaginaryOffset: lanes);
            Twiddles<T>.Write(place + (2 * count), turn, 1, 4 * _half, imaginaryOffset: lanes);
        }

        RcmCodelet<T> codelet = builder.Rcm(new CodeletKey(CodeletKind.Untangle));
        return new Stretch(codelet, roots, 2 * first, 2 * (_half - first - count + 1), 2 * count, (nuint)(count / lanes));
    }

    /// <summary>Some values of k: where they start in a row, where their partners do, and the size of their roots for each direction.</summary>
    private readonly record struct Stretch(RcmCodelet<T> Codelet, Pinned<T> Roots, nint Own, nint Partner, nint Scalars, nuint Turns);
}
