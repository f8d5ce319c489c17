using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>
/// A short one-dimensional convolution as a fixed sequence of calls of codelets, which the generator writes out. It needs no driver and no
/// pool: its scratch is on the stack, and its twiddles are one table. Sizes and offsets count scalars.
/// </summary>
internal sealed class SequenceLayout
{
    /// <summary>A small part of even a small thread's stack.</summary>
    private const int MostScratchBytes = 32 * 1024;

    /// <summary>Each group's calls are written out, and with more of them the drivers' time no longer shows.</summary>
    private const int MostGroups = 4;

    private SequenceLayout(AxisLayout axis, Problem problem)
    {
        Axis = axis;
        long groups = axis.Task.Residues.Count;
        Extent[] arrays = [problem.Inputs[0][0], problem.Inputs[1][0], problem.Output[0]];
        Live = Array.ConvertAll(arrays, extent => extent.Times(problem.Domain == Domain.Real ? 1 : 2));
        (Stages, EdgeTwiddles, PassTwiddles) = (new long[arrays.Length], new long[arrays.Length], new long[axis.Radices.Length]);
        ScratchScalars = axis.BufferScalars;
        for (int array = 0; array < arrays.Length; array++)
        {
            Stages[array] = ScratchScalars;
            ScratchScalars += StagedSlots(array).Count * BlockScalars(array);
            EdgeTwiddles[array] = Reserve(groups * 2 * axis.Edges[array].Slots);
        }

        for (int level = 1; level < axis.Radices.Length; level++)
        {
            PassTwiddles[level] = Reserve(groups * PassTwiddleScalars(level));
        }

        LeafTwiddles = Reserve(groups * LeafTwiddleScalars);
        LaneTwiddles = Reserve(groups * LaneTwiddleScalars);
    }

    public AxisLayout Axis { get; }

    /// <summary>The scalars that matter of the signal, the kernel and the output, as the edges number them.</summary>
    public Extent[] Live { get; }

    /// <summary>Where each array's staged blocks start in the scratch. The axis's buffers come first.</summary>
    public long[] Stages { get; }

    public long ScratchScalars { get; }

    /// <summary>Where each array's twiddles start in the table.</summary>
    public long[] EdgeTwiddles { get; }

    /// <summary>Where each level's twiddles start. The edges do level 0.</summary>
    public long[] PassTwiddles { get; }

    public long LeafTwiddles { get; }

    public long LaneTwiddles { get; }

    public long TableScalars { get; private set; }

    /// <summary>The size of one group's twiddles for the packets of its leaves.</summary>
    public long LeafTwiddleScalars => Axis.Bottom.LeavesInUnit * 2 * (Axis.Leaf!.Packets - 1);

    /// <summary>The size of one group's twiddles for the lanes of its leaves.</summary>
    public long LaneTwiddleScalars => Axis.Bottom.LeavesInUnit * Axis.Bottom.LaneTwiddleScalars;

    /// <summary>
    /// The sequence of a plan, or null if it is long, wraps around, or needs more than unrolled edges and an element-wise product.
    /// </summary>
    public static SequenceLayout? Of(Layout layout, Problem problem, ConvolutionMode mode)
    {
        if (mode == ConvolutionMode.Circular
            || layout is not AxisLayout { Inner: null, Task.IsRcm: false, Task.Recipe.IsStreamed: false, UnitLevel: 0, Bottom.SharesTable: false } axis
            || (axis.Task.Form == CodeletForm.Real && axis.Task.Residues.First == 0)
            || axis.Task.Residues.Count > MostGroups
            || Array.Exists(axis.Edges, edge => edge.Steps > 1 || edge.Radix != axis.Radices[0]))
        {
            return null;
        }

        SequenceLayout sequence = new(axis, problem);
        return sequence.ScratchScalars * axis.Target.ScalarBytes <= MostScratchBytes ? sequence : null;
    }

    /// <summary>The size of one group's twiddles at a level.</summary>
    public long PassTwiddleScalars(int level) => Axis.Rows / Axis.NodeRows[level] * 2 * (Axis.Radices[level] - 1);

    public long BlockScalars(int array) => Axis.Edges[array].BlockPackets * Axis.Edges[array].ArrayStep;

    /// <summary>The scalars of the block in a slot of an array's edge.</summary>
    public Extent Block(int array, int slot) => new Extent(0, 1).Shifted(Axis.Edges[array].Block(0, slot)).Times(BlockScalars(array));

    /// <summary>The slots whose blocks reach beyond the array, and so pass through its stage, in this order.</summary>
    public List<int> StagedSlots(int array)
    {
        List<int> slots = [];
        for (int slot = 0; slot < Axis.Edges[array].Slots; slot++)
        {
            if (!Live[array].Contains(Block(array, slot)))
            {
                slots.Add(slot);
            }
        }

        return slots;
    }

    private long Reserve(long scalars)
    {
        long start = TableScalars;
        TableScalars += Integers.RoundUp(scalars, Axis.Target.Packet);
        return start;
    }
}
