using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>What an axis is asked to do.</summary>
/// <param name="Operands">The arrays.</param>
/// <param name="Axis">Which of their axes.</param>
/// <param name="Residues">The roots to evaluate at.</param>
/// <param name="Recipe">The radices and the kind of leaf. Its m and q are not read.</param>
internal sealed record AxisTask(Operands Operands, int Axis, Residues Residues, AxisRecipe Recipe)
{
    /// <summary>The layout of the arrays. Only the first axis meets anything but packets.</summary>
    public CodeletForm Form { get; init; } = CodeletForm.Packets;

    /// <summary>The factor that normalises the result. Only the first axis has one.</summary>
    public double Scale { get; init; } = 1;

    /// <summary>Whether the result is added to what the outputs already hold.</summary>
    public bool Accumulates { get; init; }

    /// <summary>Whether the data is packed, so that the product is the RCM operator.</summary>
    public bool IsRcm { get; init; }

    /// <summary>Whether a call may bring a multiplier of its own.</summary>
    public bool HasMultiplier { get; init; }

    /// <summary>On the last axis of a Hermitian problem, the modes that the operands are packed from.</summary>
    public HalfSpectrum? Half { get; init; }
}

/// <summary>
/// One axis of hybrid dealiasing: split the inputs into a group of residues, go down the tree of remainders, convolve or multiply at the
/// bottom, come back, and merge.
/// </summary>
/// <remarks>
/// A <em>row</em> is what one position of the axis holds: a slice of the inner axes, or on the last axis one packet. A <em>unit</em> is a
/// subtree that is small enough to be done a level at a time. Above the units, the walk is depth first.
/// </remarks>
/// <example>
/// With W = 4, "m=96 q=8 D=8 radices=8*3*32 tiled" has one group of 768 values, which is 192 rows. Radices is [8, 3], and NodeRows is
/// [192, 24, 8]: the split leaves 8 remainders of 24 rows, a pass cuts each in 3, and a leaf takes 8 packets.
/// </example>
internal sealed class AxisLayout : Layout
{
    /// <summary>A unit's buffers fill about half of a first-level cache, which leaves room for its twiddles.</summary>
    private const int UnitBytes = 24 * 1024;

    /// <summary>A run of leaves may fill more of it, since taking them singly costs a call for each, and their turns do not overlap.</summary>
    private const int LeafRunBytes = 32 * 1024;

    /// <summary>The share of lanes that may idle so that units stay small.</summary>
    private const double IdleLanes = 0.05;

    public AxisLayout(AxisTask task, Layout? inner)
    {
        (Task, Inner) = (task, inner);
        Operands operands = task.Operands;
        int[] radices = task.Recipe.Radices;
        Width = task.Recipe.IsTiled ? Target.Lanes : 1;
        Leaf = inner is null ? new LeafShape(radices[radices.Length - 1] / Width, Width) : null;
        Radices = new int[radices.Length - (inner is null ? 1 : 0)];
        Array.Copy(radices, Radices, Radices.Length);
        NodeRows = new long[Radices.Length + 1];
        NodeRows[0] = task.Residues.Length / Width;
        Primes = new PrimeLayout?[Radices.Length];
        for (int level = 0; level < Radices.Length; level++)
        {
            Primes[level] = Integers.IsSmooth(Radices[level]) ? null : new PrimeLayout(Target, Radices[level]);
            PrimeScalars = Math.Max(PrimeScalars, Primes[level]?.ScratchScalars ?? 0);
            NodeRows[level + 1] = NodeRows[level] / Radices[level];
        }

        // Residues r and q − r are in the buffers together, unless each group is its own partner.
        Sides = IsPaired && task.Residues.Count > 2 ? 2 : 1;
        CodeletVariant variant = task.Residues is { Count: 1, First: 0 } && !task.Accumulates ? CodeletVariant.Untwiddled : CodeletVariant.General;
        Edges = new EdgeLayout[operands.Count];
        RowScalars = new long[operands.Count];
        BufferOffsets = new long[operands.Count];
        for (int array = 0; array < operands.Count; array++)
        {
            long slice = operands.Slice(array, task.Axis);
            RowScalars[array] = checked(slice * Target.Packet);
            CodeletKind kind = array < operands.InputCount ? CodeletKind.Split : CodeletKind.Merge;
            Edges[array] = new EdgeLayout(Target, kind, task.Form, operands.Extents[array][task.Axis].InRunsOf(Width), Rows, slice, Radices[0], variant);
            int host = array < operands.InputCount || !task.Recipe.InPlace ? -1 : operands.Hosts[array - operands.InputCount];
            if (host >= 0 && RowScalars[host] == RowScalars[array])
            {
                BufferOffsets[array] = BufferOffsets[host];
                continue;
            }

            BufferOffsets[array] = BufferScalars;
            BufferScalars = checked(BufferScalars + (Sides * Rows * RowScalars[array]) + Gap(Target));
            AllRowScalars += RowScalars[array];
        }

        UnitLevel = ChooseUnitLevel();
    }

    public AxisTask Task { get; }

    /// <summary>The subconvolution of each row, or null on the last axis.</summary>
    public Layout? Inner { get; }

    public override VectorTarget Target => Task.Operands.Target;

    /// <summary>The positions of the transform in a row: W on a tiled axis, otherwise 1.</summary>
    public int Width { get; }

    public LeafShape? Leaf { get; }

    public CodeletForm LeafForm => Task.Recipe.IsTiled ? CodeletForm.Tile : CodeletForm.Packets;

    /// <summary>The radix of each level above the leaf. The edges do level 0.</summary>
    public int[] Radices { get; }

    /// <summary>For each level, what does its pass if no codelet can; or null.</summary>
    public PrimeLayout?[] Primes { get; }

    /// <summary>The scratch that those need. A thread's bottom is idle meanwhile, and lends its own.</summary>
    public long PrimeScalars { get; }

    /// <summary>The rows of a remainder at each level. After the last level comes a leaf, or one row.</summary>
    public long[] NodeRows { get; }

    /// <summary>The rows of a group.</summary>
    public long Rows => NodeRows[0];

    /// <summary>Whether this axis pairs k with −k. Inner axes need not, since they get the slice at −k conjugated.</summary>
    public bool IsPaired => Task.IsRcm && Task.Axis == 0;

    /// <summary>The number of groups that the buffers hold.</summary>
    public int Sides { get; }

    public EdgeLayout[] Edges { get; }

    public long[] RowScalars { get; }

    /// <summary>The scalars of one row of every buffer.</summary>
    public long AllRowScalars { get; }

    /// <summary>Where each array's buffer starts. An output that is in place has its host's.</summary>
    public long[] BufferOffsets { get; }

    public long BufferScalars { get; }

    public int UnitLevel { get; }

    /// <summary>Whether this is a last axis that takes W rows in the lanes.</summary>
    public bool InLanes => Inner is null && Width < Target.Lanes;

    public long UnitRows => NodeRows[UnitLevel];

    /// <summary>The number of rows that the subconvolution takes at once.</summary>
    public int Gang => Inner is LaneLayout or HermitianLayout { Axis.InLanes: true } ? Target.Lanes : 1;

    public BottomLayout Bottom => new(this);

    /// <summary>
    /// Room for the outputs of a middle or tiled last axis with several groups. Its caller's output may be an input, which later groups still read.
    /// </summary>
    public long DetourScalars => Task.Axis == 0 || Task.Residues.Count == 1 || InLanes || Task.Half is not null
        ? 0
        : Task.Operands.Hosts.Length * Edges[Edges.Length - 1].Rows.Length * RowScalars[Edges.Length - 1];

    public override long SharedScalars => BufferScalars + DetourScalars;

    public override long WorkerScalars => Math.Max(PrimeScalars, Bottom.ScratchScalars + (Inner?.SerialScalars ?? 0));

    public override long SpectrumScalars => checked(Task.Residues.Count * (Rows / UnitRows) * Bottom.SpectrumScalars);

    public override long TableScalars
    {
        get
        {
            long complexNumbers = Rows / NodeRows[Radices.Length];
            foreach (EdgeLayout edge in Edges)
            {
                complexNumbers += edge.Blocks.Length;
            }

            return checked((2 * Task.Residues.Count * complexNumbers) + Bottom.TableScalars + Primes.Sum(prime => prime?.TableScalars ?? 0));
        }
    }

    public override Layout[] Children => [.. Primes.Select(prime => prime?.Convolution).Prepend(Inner).OfType<Layout>()];

    public override Storage Storage => new(Task.Operands, Task.Form);

    /// <summary>The order of a group's spectrum, by position.</summary>
    public DigitOrder Order => field ??= new([.. Radices, Leaf?.Packets ?? 1, .. (Leaf?.LaneStages ?? []).Select(stage => stage.Radix)], Task.Residues.Length);

    /// <summary>The gap after a buffer. It takes the overrun of a transposition, and keeps buffers off the same cache sets.</summary>
    /// <remarks>
    /// It is whole kibibytes. An edge whose blocks lie a packet or two off its residues, modulo their stride, took up to twice as long,
    /// since the processor takes its loads to depend on its stores.
    /// </remarks>
    public static int Gap(VectorTarget target) => Math.Max(target.Lanes * target.Packet, 1024 / target.ScalarBytes);

    private int ChooseUnitLevel()
    {
        int best = 0;
        for (int level = 0; level < NodeRows.Length; level++)
        {
            if (Idle(level) > Idle(best) + IdleLanes || Idle(level) > Idle(0) + IdleLanes)
            {
                continue;
            }

            best = level;
            bool isAboveLeaves = Leaf is not null && level == Radices.Length - 1;
            if (NodeRows[level] * AllRowScalars * Target.ScalarBytes <= (isAboveLeaves ? LeafRunBytes : UnitBytes))
            {
                break;
            }
        }

        return best;

        double Idle(int level) => ((double)Integers.RoundUp(NodeRows[level], Gang) / NodeRows[level]) - 1;
    }
}
