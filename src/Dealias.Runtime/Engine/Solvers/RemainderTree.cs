using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>A remainder in the buffers.</summary>
/// <param name="Index">Its number among all the remainders of its level, in all groups.</param>
/// <param name="Row">Its first row in the buffers.</param>
internal readonly record struct Remainder(nint Index, nint Row);

/// <summary>The buffers of one run of an axis, and what the thread that works on them needs besides.</summary>
internal unsafe struct Frame<T>
    where T : unmanaged
{
    /// <summary>Each array's buffer, or null if the array is left out.</summary>
    public T** Buffers;

    /// <summary>The thread's own scratch.</summary>
    public T* Scratch;

    /// <summary>Where the axis's part of the stored spectrum starts.</summary>
    public long Spectrum;
}

/// <summary>
/// The FFTs of a group of residues, as a tree of remainders that is walked depth first: split the inputs, finish each child wholly, merge
/// the outputs. So every subtree is finished in the smallest cache that holds it. For RCM, each remainder goes with its partner.
/// </summary>
internal sealed unsafe class RemainderTree<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly Level[] _levels;
    private readonly nint[] _rowScalars;
    private readonly int _inputs;
    private readonly int _unitLevel;
    private readonly int _firstLevel;
    private readonly bool _isPaired;
    private readonly bool _hasResidueZero;
    private readonly Bottom<T> _bottom;

    public RemainderTree(AxisLayout axis, Builder<T> builder)
    {
        (_inputs, _unitLevel, _isPaired, _hasResidueZero) = (axis.Task.Operands.InputCount, axis.UnitLevel, axis.IsPaired, axis.Task.Residues.First == 0);
        _rowScalars = new nint[axis.Edges.Length];
        for (int array = 0; array < _rowScalars.Length; array++)
        {
            _rowScalars[array] = (nint)axis.RowScalars[array];
        }

        _levels = new Level[axis.Radices.Length];
        for (int level = 0; level < _levels.Length; level++)
        {
            _levels[level] = new Level(axis, level, builder);
        }

        _firstLevel = _levels[0].HasPasses ? 0 : 1;
        _bottom = builder.Bottom(axis);
    }

    /// <summary>Finishes a remainder and its partner. Without RCM, each is its own partner.</summary>
    public void Visit(in Frame<T> frame, int level, Remainder remainder, Remainder partner, Worker<T> worker)
    {
        bool isAlone = remainder.Index == partner.Index;
        int end = level == _unitLevel ? _levels.Length : level + 1;
        if (end > Math.Max(level, _firstLevel))
        {
            Forward(frame, level, end, remainder);
            if (!isAlone)
            {
                Forward(frame, level, end, partner);
            }
        }

        if (level == _unitLevel)
        {
            _bottom.Run(frame, remainder, partner, worker);
        }
        else
        {
            Level here = _levels[level];
            for (int child = 0; child < here.Radix; child++)
            {
                int other = !_isPaired ? child : remainder.Index == 0 && _hasResidueZero ? (here.Radix - child) % here.Radix : here.Radix - 1 - child;
                if (!isAlone || other >= child)
                {
                    Visit(frame, level + 1, here.Child(remainder, child), here.Child(partner, other), worker);
                }
            }
        }

        if (end > Math.Max(level, _firstLevel))
        {
            Inverse(frame, level, end, remainder);
            if (!isAlone)
            {
                Inverse(frame, level, end, partner);
            }
        }
    }

    /// <summary>Whether a level has a pass for an array. The edges do level 0, unless they are the generic loop.</summary>
    public bool HasPass(int level, int array) => _levels[level].Passes[array] is not null;

    /// <summary>One array's pass over a range of the scalars of each block of one remainder.</summary>
    public void PassColumns(T* buffer, int array, int level, Remainder remainder, nint start, nint length)
    {
        Level here = _levels[level];
        here.Passes[array]!.Run(
            ref buffer[(remainder.Row * _rowScalars[array]) + start],
            (nuint)(here.ChildRows * _rowScalars[array]),
            ref *here.Twiddles(remainder.Index),
            (nuint)length,
            1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Forward(in Frame<T> frame, int first, int end, Remainder remainder)
    {
        // The signal goes last, since its leaves are what the product starts from.
        for (int array = _inputs - 1; array >= 0; array--)
        {
            for (int level = first; level < end && frame.Buffers[array] != null; level++)
            {
                Pass(frame, array, level, level > first ? _levels[level].RemaindersInUnit : 1, remainder);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Inverse(in Frame<T> frame, int first, int end, Remainder remainder)
    {
        for (int array = _inputs; array < _rowScalars.Length; array++)
        {
            for (int level = end - 1; level >= first && frame.Buffers[array] != null; level--)
            {
                Pass(frame, array, level, level > first ? _levels[level].RemaindersInUnit : 1, remainder);
            }
        }
    }

    /// <summary>One array's pass over all the remainders of a level that lie below one of the same or a higher level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Pass(in Frame<T> frame, int array, int level, nint count, Remainder ancestor)
    {
        Level here = _levels[level];
        if (here.Passes[array] is { } codelet)
        {
            nuint stride = (nuint)(here.ChildRows * _rowScalars[array]);
            codelet.Run(ref frame.Buffers[array][ancestor.Row * _rowScalars[array]], stride, ref *here.Twiddles(ancestor.Index * count), stride, (nuint)count);
        }
    }

    private sealed class Level
    {
        private readonly Pinned<T> _twiddles;

        public Level(AxisLayout axis, int level, Builder<T> builder)
        {
            (Radix, ChildRows, RemaindersInUnit) = (axis.Radices[level], (nint)axis.NodeRows[level + 1], (nint)(axis.UnitRows / axis.NodeRows[level]));
            Passes = new PassCodelet<T>?[axis.Edges.Length];
            for (int array = 0; array < Passes.Length; array++)
            {
                Passes[array] = CodeletUses.Pass(axis, level, array) is { } use ? builder.Pass(use) : null;
                HasPasses |= Passes[array] is not null;
            }

            _twiddles = HasPasses ? Twiddles<T>.ForLevel(axis, level) : default;
        }

        public int Radix { get; }

        public nint ChildRows { get; }

        public nint RemaindersInUnit { get; }

        /// <summary>Each array's pass, or null where its edge does this level.</summary>
        public PassCodelet<T>?[] Passes { get; }

        public bool HasPasses { get; }

        public T* Twiddles(nint remainder) => _twiddles.Start + (remainder * 2 * (Radix - 1));

        public Remainder Child(Remainder parent, int child) => new((parent.Index * Radix) + child, parent.Row + (child * ChildRows));
    }
}
