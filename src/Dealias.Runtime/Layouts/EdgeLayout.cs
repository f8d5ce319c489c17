using Dealias.Codelets;
using Dealias.Planning;

namespace Dealias.Layouts;

/// <summary>How one array is split into a group of residues, or merged from it: which codelet, and which block goes in which of its slots.</summary>
/// <remarks>
/// The smallest unrolled codelet with enough slots serves, and spare slots read zeros or write to waste. Where none has enough, the
/// generic loop folds the array to the length of the group, a few blocks at a time, and an ordinary pass does the rest.
/// </remarks>
internal sealed class EdgeLayout
{
    private const int MostSlots = 16;

    private readonly long _firstBlock;

    /// <param name="target">The vectors in use.</param>
    /// <param name="form">The layout of the array.</param>
    /// <param name="rows">The rows of the array that matter.</param>
    /// <param name="groupRows">The rows of a group.</param>
    /// <param name="slice">The packets in a row.</param>
    /// <param name="radix">The first radix of the group, or 0 for a real fold.</param>
    /// <param name="unit">Whether the only group is the one with residue 0.</param>
    public EdgeLayout(VectorTarget target, CodeletForm form, Extent rows, long groupRows, long slice, int radix, bool unit)
    {
        (Target, Form, Rows, IsRealFold) = (target, form, rows, radix == 0);
        (Radix, Slots) = IsRealFold ? (1, 0) : (radix, UnrolledSlots(form, rows.InRunsOf(groupRows / radix), radix, unit));
        if (Slots == 0 && !IsRealFold)
        {
            (Radix, Slots, IsGeneric) = (1, UnrolledSlots(form, rows.InRunsOf(groupRows), 1, unit), true);
        }

        BlockRows = groupRows / Radix;
        BlockPackets = checked(BlockRows * slice);
        Extent blocks = rows.InRunsOf(BlockRows);
        if (Slots == 0)
        {
            Slots = IsRealFold ? CodeletSet.RealFoldBlocks : CodeletSet.GenericBlocks;
            Steps = blocks.InRunsOf(Slots).Length;
            _firstBlock = blocks.InRunsOf(Slots).Start * Slots;
        }
        else
        {
            _firstBlock = new Extent(0, Slots).Contains(blocks) ? 0 : blocks.Start;
        }
    }

    public VectorTarget Target { get; }

    public CodeletForm Form { get; }

    public Extent Rows { get; }

    public bool IsRealFold { get; }

    /// <summary>Whether the generic loop serves.</summary>
    public bool IsGeneric { get; }

    /// <summary>The codelet's radix: that of the group's first level, or 1 if a pass must still do that level.</summary>
    public int Radix { get; }

    /// <summary>The number of blocks that the codelet takes.</summary>
    public int Slots { get; }

    /// <summary>The number of times that it must run to take them all.</summary>
    public long Steps { get; } = 1;

    public long BlockRows { get; }

    public long BlockPackets { get; }

    /// <summary>The scalars of the array for each packet of the buffer.</summary>
    public int ArrayStep => Form == CodeletForm.Real ? Target.Lanes : Target.Packet;

    /// <summary>The scalars of the buffer for each of those. A real fold's buffer is real.</summary>
    public int BufferStep => IsRealFold ? Target.Lanes : Target.Packet;

    /// <summary>The blocks in all the slots of all the steps.</summary>
    public Extent Blocks => new(_firstBlock, _firstBlock + (Steps * Slots));

    /// <summary>
    /// The number t of the block in a slot. It is congruent to the slot, so the DFT treats it rightly, and an input's block 0, which has no
    /// twiddle, comes first.
    /// </summary>
    public long Block(long step, int slot) => _firstBlock + Integers.Modulo((step * Slots) + slot - _firstBlock, Blocks.Length);

    public CodeletKey Key(bool isInput, CodeletVariant variant) => IsRealFold
        ? new(isInput ? CodeletKind.RealFold : CodeletKind.RealUnfold, Radix, Slots, CodeletForm.Packets, variant)
        : new(isInput ? CodeletKind.Split : CodeletKind.Merge, Radix, Slots, Form, variant);

    /// <summary>The fewest slots of an unrolled codelet that hold the blocks, or 0 if there is none.</summary>
    public static int UnrolledSlots(CodeletForm form, Extent blocks, int radix, bool unit)
    {
        for (int slots = (int)Math.Min(blocks.Length, MostSlots + 1); slots <= MostSlots; slots++)
        {
            if (CodeletSet.IsUnrolled(form, slots, radix, unit) && (slots % radix == 0 || new Extent(0, slots).Contains(blocks)))
            {
                return slots;
            }
        }

        return 0;
    }
}
