using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>How one array is split into a group of residues, or merged from it: which codelet, and which block goes in which of its slots.</summary>
/// <remarks>
/// The smallest unrolled codelet with enough slots serves, and spare slots read zeros or write to waste. Where none has enough, the
/// generic loop folds the array to the length of the group, a few blocks at a time, and an ordinary pass does the rest.
/// </remarks>
/// <example>
/// A real array of 100 rows goes into a group of 96 at radix 6. Blocks have 96/6 = 16 rows, so it fills 7. No codelet of radix 6 takes 7
/// blocks, so that for 12 serves: slots 0 to 5 read the array, slot 6 a staged copy of its last 4 rows, and the others zeros.
/// </example>
internal sealed class EdgeLayout
{
    private const int MostSlots = 16;

    private readonly long _firstBlock;

    /// <param name="target">The vectors in use.</param>
    /// <param name="kind">A split or a merge, or a real fold or unfold.</param>
    /// <param name="form">The layout of the array.</param>
    /// <param name="rows">The rows of the array that matter.</param>
    /// <param name="groupRows">The rows of a group.</param>
    /// <param name="slice">The packets in a row.</param>
    /// <param name="radix">The first radix of the group.</param>
    /// <param name="variant">Untwiddled if the only group is the one with residue 0, and otherwise general.</param>
    public EdgeLayout(VectorTarget target, CodeletKind kind, CodeletForm form, Extent rows, long groupRows, long slice, int radix, CodeletVariant variant)
    {
        (Target, Kind, Form, Rows) = (target, kind, form, rows);
        (Radix, Slots) = IsRealFold ? (1, 0) : (radix, UnrolledSlots(form, rows.InRunsOf(groupRows / radix), radix, variant));
        if (Slots == 0 && !IsRealFold)
        {
            (Radix, Slots, IsGeneric) = (1, UnrolledSlots(form, rows.InRunsOf(groupRows), 1, variant), true);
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

    public CodeletKind Kind { get; }

    public bool IsInput => Kind is CodeletKind.Split or CodeletKind.RealFold;

    public bool IsRealFold => Kind is CodeletKind.RealFold or CodeletKind.RealUnfold;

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

    public CodeletKey Key(CodeletVariant variant) => new(Kind, Radix, Slots, IsRealFold ? CodeletForm.Packets : Form, variant);

    /// <summary>The fewest slots of an unrolled codelet that hold the blocks, or 0 if there is none.</summary>
    public static int UnrolledSlots(CodeletForm form, Extent blocks, int radix, CodeletVariant variant)
    {
        for (int slots = (int)Math.Min(blocks.Length, MostSlots + 1); slots <= MostSlots; slots++)
        {
            if (CodeletSet.IsUnrolled(form, slots, radix, variant) && (slots % radix == 0 || new Extent(0, slots).Contains(blocks)))
            {
                return slots;
            }
        }

        return 0;
    }
}
