using Dealias.Codelets;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Costs;

/// <summary>Estimates the cycles of a layout on a machine. The formulas count what a layout does, and the machine says what each thing costs.</summary>
/// <example>
/// Take a pass of radix 8 over three buffers of 256 packets, 96 KiB in all. If the machine's Pass8 is 3, its FromSecond 1.6, and it has
/// room for 40 KB in the first cache, every packet misses that, and the pass costs 3·256·(3 + 1.6) cycles and three calls.
/// </example>
internal sealed partial class CostModel(Machine machine)
{
    /// <summary>Buffers of more than this share of the last cache do not stay in it beside the arrays.</summary>
    private const double LargeBuffers = 0.715;

    /// <summary>Halving such buffers is worth a tenth of the time.</summary>
    private const double LargeBufferAversion = 1.1;

    private static readonly CostModel?[] _fixed = new CostModel?[(int)InstructionSet.Avx512 + 1];

    public Machine Machine => machine;

    /// <summary>The model of calls for which the kernel's spectrum is stored.</summary>
    private CostModel Prepared => field ??= new(machine) { IsPrepared = true };

    private bool IsPrepared { get; init; }

    public static CostModel For(InstructionSet set) => _fixed[(int)set] ??= new(Machine.For(set));

    public double Of(Layout layout) => layout switch
    {
        AxisLayout axis => Of(axis, axis.Inner is null ? 0 : Of(axis.Inner)),
        LaneLayout lanes => Lanes(lanes),
        HermitianLayout hermitian => Hermitian(hermitian),
        RealFoldLayout fold => Of(fold.Cyclic) + fold.Edges.Sum(edge => edge.BlockPackets * edge.Blocks.Length * (machine.RealFold + Traffic(fold))),
        ExplicitLayout padded => Of(padded.Cyclic) + Copies(padded),
        DirectLayout direct => Direct(direct),
        RepeatedLayout repeated => Repeated(repeated),
        BundleLayout bundle => Bundle(bundle),
        _ => layout.Children.Sum(Of),
    };

    /// <summary>The cost of an axis, given that of one run of its subconvolution.</summary>
    public double Of(AxisLayout axis, double inner)
    {
        VectorTarget target = axis.Target;
        double rowBytes = (double)axis.AllRowScalars * target.ScalarBytes;
        (double arrayBytes, double packets, double group) = (0, 0, 0);
        for (int array = 0; array < axis.Edges.Length; array++)
        {
            arrayBytes += (double)axis.Edges[array].Rows.Length * axis.RowScalars[array] / target.Packet * axis.Edges[array].ArrayStep * target.ScalarBytes;
            packets += IsStored(axis, array) ? 0 : (double)axis.Rows * axis.RowScalars[array] / target.Packet;
        }

        // Between two groups, the arrays and the buffers evict each other.
        double bufferBytes = axis.Sides * axis.Rows * rowBytes;
        double arrayTraffic = Traffic(arrayBytes + bufferBytes, target);
        double bufferTraffic = Traffic((machine.ArraysBesideBuffers * arrayBytes) + bufferBytes, target);
        for (int array = 0; array < axis.Edges.Length; array++)
        {
            group += IsStored(axis, array) ? 0 : Edge(axis, axis.Edges[array], arrayTraffic, bufferTraffic);
        }

        for (int level = 1; level < axis.Radices.Length; level++)
        {
            (double remainders, double calls) = (axis.Rows / axis.NodeRows[level], axis.Rows / axis.NodeRows[Math.Min(level, axis.UnitLevel)]);
            bool isCrowded = machine.Crowds(axis.Radices[level], axis.NodeRows[level + 1] * axis.RowScalars[0] * target.ScalarBytes);
            group += packets * (Pass(axis, level) + (isCrowded ? machine.CrowdedPass : 0) + Traffic(axis.NodeRows[level] * rowBytes, target));
            group += axis.Edges.Length * ((remainders * machine.Remainder) + (calls * machine.Call));
        }

        // Small leaves have many twiddles, which pass through the caches beside the buffers.
        double tableBytes = (double)axis.TableScalars * target.ScalarBytes;
        group += tableBytes / axis.Task.Residues.Count / (target.Packet * target.ScalarBytes) * Traffic(tableBytes + bufferBytes, target);
        double units = axis.Rows / axis.UnitRows;
        double bottom = axis.Leaf is { } leaf
            ? (packets * Leaf(leaf, axis)) + (units * axis.Edges.Length * machine.Call)
            : units * Integers.CeilingDivide(axis.UnitRows, axis.Gang) * (inner + machine.Call) / (axis.IsPaired ? 2 : 1);
        return (axis.Task.Residues.Count * (group + bottom + (axis.IsPaired ? packets * machine.Pairing : 0)))
            + (axis is { IsPaired: true, Leaf: not null } ? machine.SelfPairing : 0) + (axis.DetourScalars / target.Packet * 2 * machine.Staging);
    }

    /// <summary>The threads that some cycles of work pay for.</summary>
    public int Threads(double cost, int most) => (int)Math.Max(1, Math.Min(most, cost / machine.ThreadWork));

    /// <summary>One packet through the pass of a prime.</summary>
    public double Of(PrimeLayout prime) =>
        machine.PrimePass + (prime.Convolution is { } chirp ? For(machine.Set).Of(chirp) / prime.Prime : machine.PrimeTerm * prime.Prime);

    /// <summary>Whether splits should store past the caches, when so many axes like this one share them.</summary>
    public bool ShouldStream(AxisLayout axis, int sharers = 1) => IsLarge(axis, sharers) && CodeletSet.Streams(axis.Target, axis.Radices[0]);

    /// <summary>What to multiply a first axis's cost by when choosing.</summary>
    public double MemoryAversion(AxisLayout axis) => axis.Task.Residues.Count == axis.Sides && IsLarge(axis) ? LargeBufferAversion : 1;

    private bool IsLarge(AxisLayout axis, int sharers = 1) => (double)sharers * axis.BufferScalars * axis.Target.ScalarBytes > LargeBuffers * machine.Caches.Last;

    /// <summary>Whether an array is a kernel that needs no transform. Below a pair of slices, there are two.</summary>
    private bool IsStored(AxisLayout axis, int array) => IsPrepared && array % 2 == 1 && array < axis.Task.Operands.InputCount;

    private double Pass(AxisLayout axis, int level) => axis.Primes[level] is { } prime ? Of(prime) : machine.Pass(axis.Radices[level]);

    private double Edge(AxisLayout axis, EdgeLayout edge, double arrayTraffic, double bufferTraffic)
    {
        (double vectors, double blocks) = ((double)edge.ArrayStep / axis.Target.Lanes, (double)edge.Rows.Length / edge.BlockRows);
        bool isLone = edge.Radix == 16 && axis.Task.Residues.Count == 1
            && edge.BlockPackets * edge.BufferStep * axis.Target.ScalarBytes < machine.Caches.First / machine.Caches.Ways;
        double residue = isLone ? machine.LoneRadix16 : machine.Pass(edge.Radix) - machine.Twiddles;
        double slot = edge.Form == CodeletForm.Interleaved ? machine.InterleavedSlot : machine.SlotVector * vectors;
        double column = edge.Steps * ((edge.Radix * residue) + (edge.Slots * slot) + machine.Column);
        column += (blocks * vectors / 2 * arrayTraffic * machine.EdgeArrayTraffic) + (edge.Radix * bufferTraffic * machine.EdgeBufferTraffic);

        // Too many streams evict each other's lines before they are used up, which costs more the further those came.
        column *= 1 + (Math.Max(0, edge.Slots + edge.Radix - machine.FreeStreams) * (machine.Stream + (machine.FarStream * arrayTraffic)));
        column *= 1 + (Math.Max(0, edge.Slots - machine.FreeSlots) * machine.FarSlot * arrayTraffic);
        column *= machine.Crowds(edge.Slots, edge.BlockPackets * edge.ArrayStep * axis.Target.ScalarBytes) ? machine.CrowdedEdge : 1;
        bool whole = edge.Blocks.Times(edge.BlockRows) == edge.Rows || axis.InLanes;
        column += whole ? 0 : (machine.Staging * vectors) + (machine.RaggedSlot * edge.Slots * edge.Steps);
        double rest = edge.Radix == axis.Radices[0] ? 0 : machine.Pass(axis.Radices[0]) + bufferTraffic;
        return (edge.BlockPackets * (column + rest)) + (edge.Steps * (machine.Call + (whole ? 0 : machine.PortionSlot * edge.Slots)))
            + (whole ? 0 : machine.Portions);
    }

    /// <summary>One packet of one array through a leaf, with its share of the product.</summary>
    private double Leaf(LeafShape leaf, AxisLayout axis)
    {
        double cost = machine.Pass(leaf.Packets) - (leaf.Packets <= 4 ? machine.SmallLeaf : 0) + (axis.Task.IsRcm ? machine.RcmProduct : machine.Product);
        foreach (LaneStage stage in leaf.LaneStages)
        {
            cost += machine.LaneStage + (Math.Log(stage.Radix, 2) * (machine.Registers >= 32 && leaf.Packets <= 4 ? machine.NarrowLaneBit : machine.LaneBit));
        }

        return cost;
    }

    private double Lanes(LaneLayout lanes)
    {
        double cost = Of(lanes.Axis) * (1 + (machine.LaterGroup * (lanes.Axis.Task.Residues.Count - 1)));
        for (int array = 0; array < lanes.Covers.Length; array++)
        {
            long moved = Integers.RoundUp(lanes.Axis.Edges[array].Rows.Length, lanes.Axis.Target.Lanes);
            double padding = machine.Padding * Math.Max(0, lanes.Covers[array].Length - moved);
            cost += IsStored(lanes.Axis, array) ? 0 : (2 * machine.Call) + (moved * (machine.Transposition + Traffic(lanes))) + padding;
        }

        return cost;
    }

    private double Hermitian(HermitianLayout row)
    {
        double moves = row.Axis.InLanes ? row.ModePackets * (machine.HermitianTransposition + Traffic(row)) : row.Axis.Width > 1 ? machine.HermitianEnd : 0;
        return Of(row.Axis) + (row.Offsets.Length * (machine.HermitianRow + (row.PackedPackets * machine.HermitianPacking) + moves));
    }

    private double Copies(ExplicitLayout padded) =>
        (double)padded.Offsets.Length * padded.Storage.Scalars(0).Length / padded.Target.Packet * ((2 * machine.Staging) + Traffic(padded));

    /// <summary>The traffic of one packet within a layout's scratch.</summary>
    private double Traffic(Layout layout) => Traffic((double)layout.SharedScalars * layout.Target.ScalarBytes, layout.Target);

    /// <summary>The traffic of one packet in a sweep over some bytes.</summary>
    private double Traffic(double bytes, VectorTarget target) => machine.Traffic(bytes) * target.Packet * target.ScalarBytes / 128;
}
