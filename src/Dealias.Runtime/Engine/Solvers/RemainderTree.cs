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
    private readonly Pass<T>?[][] _passes;
    private readonly Level[] _levels;
    private readonly int _unitLevel;
    private readonly bool _isPaired;
    private readonly bool _hasResidueZero;
    private readonly Bottom<T> _bottom;

    public RemainderTree(AxisLayout axis, Builder<T> builder)
    {
        (_unitLevel, _isPaired, _hasResidueZero) = (axis.UnitLevel, axis.IsPaired, axis.Task.Residues.First == 0);
        _passes = new Pass<T>?[axis.Radices.Length][];
        for (int level = 0; level < _passes.Length; level++)
        {
            _passes[level] = Pass<T>.OfLevel(axis, level, builder);
        }

        _levels = new Level[_unitLevel + 1];
        for (int level = 0; level < _unitLevel; level++)
        {
            _levels[level] = Collect(axis, level, level + 1) with { Radix = axis.Radices[level], ChildRows = (nint)axis.NodeRows[level + 1] };
        }

        _levels[_unitLevel] = Collect(axis, _unitLevel, _passes.Length);
        _bottom = builder.Bottom(axis);
    }

    /// <summary>Finishes a remainder and its partner. Without RCM, each is its own partner.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Visit(in Frame<T> frame, int level, Remainder remainder, Remainder partner, Worker<T> worker)
    {
        Split(frame, level, remainder, partner, worker);
        if (level == _unitLevel)
        {
            _bottom.Run(frame, remainder, partner, worker);
        }
        else
        {
            for (int child = 0; child < _levels[level].Radix; child++)
            {
                VisitChild(frame, level, remainder, partner, child, worker);
            }
        }

        Merge(frame, level, remainder, partner, worker);
    }

    /// <summary>The first part of a visit: the inputs' passes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Split(in Frame<T> frame, int level, Remainder remainder, Remainder partner, Worker<T> worker) =>
        Run(_levels[level].Forward, frame, remainder, partner, worker);

    /// <summary>The middle part, for one child and its partner. The children are independent.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public void VisitChild(in Frame<T> frame, int level, Remainder remainder, Remainder partner, int child, Worker<T> worker)
    {
        ref readonly Level here = ref _levels[level];
        int other = !_isPaired ? child : remainder.Index == 0 && _hasResidueZero ? (here.Radix - child) % here.Radix : here.Radix - 1 - child;
        if (remainder.Index != partner.Index || other >= child)
        {
            Visit(frame, level + 1, here.Child(remainder, child), here.Child(partner, other), worker);
        }
    }

    /// <summary>The last part: the outputs' passes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Merge(in Frame<T> frame, int level, Remainder remainder, Remainder partner, Worker<T> worker) =>
        Run(_levels[level].Inverse, frame, remainder, partner, worker);

    /// <summary>An array's pass at a level, or null. The edges do level 0, unless they are the generic loop.</summary>
    public Pass<T>? PassOf(int level, int array) => _passes[level][array];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Run(Pass<T>[] passes, in Frame<T> frame, Remainder remainder, Remainder partner, Worker<T> worker)
    {
        foreach (Pass<T> pass in passes)
        {
            pass.Run(frame, remainder, worker);
            if (partner.Index != remainder.Index)
            {
                pass.Run(frame, partner, worker);
            }
        }
    }

    /// <summary>The passes of some levels, in order. The signal goes last, since its leaves are what the product starts from.</summary>
    private Level Collect(AxisLayout axis, int first, int end)
    {
        List<Pass<T>> forward = [];
        List<Pass<T>> inverse = [];
        for (int array = axis.Edges.Length - 1; array >= 0; array--)
        {
            for (int level = first; level < end; level++)
            {
                if (_passes[level][array] is { } pass)
                {
                    (array < axis.Task.Operands.InputCount ? forward : inverse).Add(pass);
                }
            }
        }

        inverse.Reverse();
        return new Level([.. forward], [.. inverse]);
    }

    /// <summary>What a visit does at one level. A unit does all the levels from its own down, and has no children.</summary>
    private readonly record struct Level(Pass<T>[] Forward, Pass<T>[] Inverse, int Radix = 0, nint ChildRows = 0)
    {
        public Remainder Child(Remainder parent, int child) => new((parent.Index * Radix) + child, parent.Row + (child * ChildRows));
    }
}
