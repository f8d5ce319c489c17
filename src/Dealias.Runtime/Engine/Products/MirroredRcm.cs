using System.Numerics;
using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>RCM in one dimension, where a run of leaves finds its partners in another run, read backwards.</summary>
/// <remarks>
/// In residue 0, a pass of radix R whose children have B leaves pairs leaf i in [B, RB) with (R + 1)B − 1 − i. What is left is the very
/// first leaf, whose partners are scattered within it.
/// </remarks>
/// <example>
/// Under radices 4 and 2 there are 8 leaves. The first pass pairs 2 with 7, 3 with 6 and 4 with 5. The second pairs 1 with itself.
/// </example>
internal sealed unsafe class MirroredRcm<T> : RcmProduct<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly int[] _unitRadices;
    private readonly int[]? _firstLeafSources;
    private readonly long _rotatedScalars;
    private readonly int _lanes;

    public MirroredRcm(AxisLayout axis, Builder<T> builder)
        : base(axis, builder, CodeletKind.MirroredRcmLeaf, axis.Task.Operands.InputCount)
    {
        (_unitRadices, _rotatedScalars, _lanes) = (axis.Radices[axis.UnitLevel..], axis.Bottom.RotatedScalars, axis.Width);
        _firstLeafSources = axis.Task.Residues.First == 0 ? FirstLeafSources(axis.Leaf!, axis.Order) : null;
    }

    public override void Run(in Frame<T> frame, Remainder unit, Remainder partner, Worker<T> worker)
    {
        Side side = Prepare(frame, unit, frame.Scratch, withRoots: true, worker);
        Side other = unit == partner ? side : Prepare(frame, partner, frame.Scratch + _rotatedScalars, withRoots: false, worker);
        if (frame.Buffers[0] == null)
        {
            return;
        }

        if (unit != partner)
        {
            Mirror(frame, side, 0, other, 0, Leaves);
        }
        else if (unit.Index != 0 || _firstLeafSources is null)
        {
            MirrorWithin(frame, side, 0, Leaves);
        }
        else
        {
            nint leaves = Leaves;
            foreach (int radix in _unitRadices)
            {
                MirrorWithin(frame, side, leaves / radix, leaves);
                leaves /= radix;
            }

            SelfPaired(frame, side, 0, _firstLeafSources);
        }
    }

    /// <summary>For each real part of a leaf, the one to put there so that the leaf, read backwards, holds the first leaf's partners.</summary>
    private static int[] FirstLeafSources(LeafShape shape, DigitOrder order)
    {
        int[] offsets = new int[shape.Length];
        int[] positions = new int[shape.Length];
        for (int value = 0; value < shape.Length; value++)
        {
            (int packet, int lane) = Math.DivRem(value, shape.Width);
            positions[value] = shape.Position(shape.LaneStages.Length, packet, lane);
            offsets[positions[value]] = (2 * packet * shape.Width) + lane;
        }

        int[] sources = new int[shape.Length];
        for (int value = 0; value < shape.Length; value++)
        {
            sources[shape.Length - 1 - value] = offsets[order.Partner(positions[value], isResidueZero: true)];
        }

        return sources;
    }

    private Side Prepare(in Frame<T> frame, Remainder unit, T* scratch, bool withRoots, Worker<T> worker)
    {
        LeafTwiddles<T> twiddles = Tables.Of(unit.Index, scratch, withRoots);
        for (int array = 2; array < Inputs; array++)
        {
            KernelSpectrum(frame, array, unit, twiddles, null);
        }

        return new Side { Unit = unit, Twiddles = twiddles, Kernel = KernelSpectrum(frame, 1, unit, twiddles, worker.Call.Spectrum) };
    }

    private void MirrorWithin(in Frame<T> frame, in Side side, nint first, nint end)
    {
        nint half = (end - first) / 2;
        if (half > 0)
        {
            Mirror(frame, side, first, side, end - half, half);
        }

        if (first + half < end - half)
        {
            SelfPaired(frame, side, first + half, null);
        }
    }

    private void Mirror(in Frame<T> frame, in Side side, nint first, in Side other, nint otherFirst, nint leaves)
    {
        (nint here, nint there) = (first * LeafScalars, otherFirst * LeafScalars);
        LeafTwiddles<T> twiddles = Tables.Skip(side.Twiddles, first);
        LeafTwiddles<T> otherTwiddles = Tables.Skip(other.Twiddles, otherFirst);
        for (int array = 2; array < Inputs; array++)
        {
            Combine(side.Kernel + here, At(frame, array, side.Unit) + here, other.Kernel + there, At(frame, array, other.Unit) + there, twiddles, leaves);
        }

        T* signal = At(frame, 0, other.Unit) + there;
        T* result = At(frame, Inputs, other.Unit) + there;
        Forward(signal, signal, otherTwiddles, leaves);
        Finish(At(frame, 0, side.Unit) + here, side.Kernel + here, At(frame, Inputs, side.Unit) + here, signal, other.Kernel + there, result, twiddles, leaves);
        Inverse(result, result, otherTwiddles, leaves);
    }

    /// <summary>A leaf that holds its own partners is paired with a copy of itself, whose result is dropped.</summary>
    private void SelfPaired(in Frame<T> frame, in Side side, nint leaf, int[]? sources)
    {
        nint here = leaf * LeafScalars;
        LeafTwiddles<T> twiddles = Tables.Skip(side.Twiddles, leaf);
        T* spectrum = frame.Scratch + (2 * _rotatedScalars);
        T* copy = spectrum + LeafScalars;
        T* kernelCopy = copy + LeafScalars;
        T* kernel = side.Kernel + here;
        for (int array = 2; array < Inputs; array++)
        {
            T* factor = At(frame, array, side.Unit) + here;
            Combine(kernel, factor, Copy(kernel, kernelCopy, sources), Copy(factor, copy, sources), twiddles, 1);
        }

        T* signal = At(frame, 0, side.Unit) + here;
        Forward(signal, spectrum, twiddles, 1);
        T* partnerKernel = sources is null ? kernel : Copy(kernel, kernelCopy, sources);
        T* partnerSignal = sources is null ? spectrum : Copy(spectrum, copy, sources);
        Finish(signal, kernel, At(frame, Inputs, side.Unit) + here, partnerSignal, partnerKernel, partnerSignal, twiddles, 1);
    }

    private T* Copy(T* source, T* target, int[]? sources)
    {
        if (sources is null)
        {
            Scalars.Copy(source, target, LeafScalars);
            return target;
        }

        nint lanes = _lanes;
        for (int value = 0; value < sources.Length; value++)
        {
            T* from = source + sources[value];
            T* to = target + value + (value & -lanes);
            to[0] = from[0];
            to[lanes] = from[lanes];
        }

        return target;
    }

    private struct Side
    {
        public Remainder Unit;
        public LeafTwiddles<T> Twiddles;
        public T* Kernel;
    }
}
