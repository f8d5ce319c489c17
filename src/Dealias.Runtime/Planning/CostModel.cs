using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Planning;

/// <summary>Estimates the processor cycles of a layout. Only ratios matter; the constants were fitted to timings on AMD's Zen 5.</summary>
internal static partial class CostModel
{
    /// <summary>Calling a codelet and leaving its loop.</summary>
    private const double Call = 18;

    /// <summary>Starting a new remainder within a pass.</summary>
    private const double Remainder = 5;

    /// <summary>Transposing one packet.</summary>
    private const double Transposition = 3;

    /// <summary>Copying one vector through the stage.</summary>
    private const double Staging = 1.5;

    /// <summary>Cutting an edge into pieces, where its blocks do not all lie whole in the array.</summary>
    private const double Pieces = 80;

    /// <summary>The share that each group after the first adds to an axis in the lanes, whose edges must then twiddle and accumulate.</summary>
    private const double LaterGroup = 0.12;

    /// <summary>
    /// A pass with more blocks than the first cache has ways evicts its own lines, if the blocks are a multiple of 4 KiB apart.
    /// </summary>
    private const int CacheWays = 12;

    public static double Of(Layout layout) => Of(layout, isPrepared: false);

    /// <summary>The cost of a layout when the kernel's spectrum is stored.</summary>
    public static double Prepared(Layout layout) =>
        layout is RepeatedLayout repeated ? repeated.PreparedCost : Of(layout, isPrepared: true);

    /// <summary>Whether an axis's buffers are too large for the last cache.</summary>
    public static bool ShouldStream(AxisLayout axis) =>
        (double)axis.BufferScalars * axis.Target.ScalarBytes > 24e6 && CodeletSet.Streams(axis.Target, axis.Radices[0]);

    /// <summary>
    /// What to multiply a first axis's cost by when choosing. Halving buffers of tens of megabytes is worth a tenth of the time.
    /// </summary>
    public static double MemoryAversion(AxisLayout axis)
    {
        bool isWhole = axis.Task.Residues.Count == axis.Sides;
        return isWhole && (double)axis.BufferScalars * axis.Target.ScalarBytes > 24e6 ? 1.1 : 1;
    }

    /// <summary>The cost of an axis, given that of one run of its subconvolution.</summary>
    public static double Of(AxisLayout axis, double inner, bool isPrepared = false)
    {
        VectorTarget target = axis.Target;
        double rowBytes = (double)axis.AllRowScalars * target.ScalarBytes;
        double arrayBytes = 0;
        double packets = 0;
        for (int array = 0; array < axis.Edges.Length; array++)
        {
            arrayBytes += (double)axis.Edges[array].Rows.Length * axis.RowScalars[array] / target.Packet
                * axis.Edges[array].ArrayStep * target.ScalarBytes;
            packets += IsStored(axis, array, isPrepared) ? 0 : (double)axis.Rows * axis.RowScalars[array] / target.Packet;
        }

        // Between two groups, the arrays and the buffers evict each other.
        double bufferBytes = axis.Sides * axis.Rows * rowBytes;
        double group = 0;
        for (int array = 0; array < axis.Edges.Length; array++)
        {
            group += IsStored(axis, array, isPrepared)
                ? 0
                : Edge(axis, array, Traffic(arrayBytes + bufferBytes, target), Traffic((0.25 * arrayBytes) + bufferBytes, target));
        }

        for (int level = 1; level < axis.Radices.Length; level++)
        {
            double remainders = axis.Rows / axis.NodeRows[level];
            double calls = axis.Rows / axis.NodeRows[Math.Min(level, axis.UnitLevel)];
            bool collides =
                axis.Radices[level] > CacheWays && axis.NodeRows[level + 1] * axis.RowScalars[0] * target.ScalarBytes % 4096 == 0;
            group += packets * (Pass(axis.Radices[level], target) + (collides ? 4 : 0) + Traffic(axis.NodeRows[level] * rowBytes, target));
            group += axis.Edges.Length * ((remainders * Remainder) + (calls * Call));
        }

        // Small leaves have many twiddles, which pass through the caches beside the buffers.
        double tableBytes = (double)axis.TableScalars * target.ScalarBytes;
        group += tableBytes / axis.Task.Residues.Count / (target.Packet * target.ScalarBytes) * Traffic(tableBytes + bufferBytes, target);
        double units = axis.Rows / axis.UnitRows;
        double bottom = axis.Leaf is { } leaf
            ? (packets * Leaf(leaf, axis)) + (units * axis.Edges.Length * Call)
            : units * Integers.CeilingDivide(axis.UnitRows, axis.Batch) * (inner + Call) / (axis.IsPaired ? 2 : 1);
        return axis.Task.Residues.Count * (group + bottom + (axis.IsPaired ? packets : 0))
            + (axis.DetourScalars / target.Packet * 2 * Staging);
    }

    private static double Of(Layout layout, bool isPrepared) => layout switch
    {
        AxisLayout axis => Of(axis, axis.Inner is null ? 0 : Of(axis.Inner, isPrepared), isPrepared),
        LaneLayout lanes => Of(lanes, isPrepared),
        RealFoldLayout fold => Of(fold.Cyclic, isPrepared) + Folds(fold),
        ExplicitLayout padded => Of(padded.Cyclic, isPrepared) + Copies(padded),
        IEstimated estimated => estimated.Cost,
        _ => layout.Children.Sum(isPrepared ? Prepared : (Func<Layout, double>)Of),
    };

    /// <summary>Whether an array is a kernel that needs no transform. Below a pair of slices, there are two.</summary>
    private static bool IsStored(AxisLayout axis, int array, bool isPrepared) =>
        isPrepared && array % 2 == 1 && array < axis.Task.Operands.InputCount;

    private static double Folds(RealFoldLayout fold) =>
        fold.Edges.Sum(edge => edge.BlockPackets * edge.Blocks.Length * (1 + Memory(fold, edge.Target)));

    private static double Of(LaneLayout lanes, bool isPrepared)
    {
        double cost = Of(lanes.Axis, isPrepared) * (1 + (LaterGroup * (lanes.Axis.Task.Residues.Count - 1)));
        for (int array = 0; array < lanes.Covers.Length; array++)
        {
            long moved = Integers.RoundUp(lanes.Axis.Edges[array].Rows.Length, lanes.Axis.Target.Lanes);
            cost += IsStored(lanes.Axis, array, isPrepared)
                ? 0
                : (2 * Call) + (moved * (Transposition + Memory(lanes, lanes.Axis.Target)))
                    + Math.Max(0, lanes.Covers[array].Length - moved);
        }

        return cost;
    }

    private static double Edge(AxisLayout axis, int array, double arrayTraffic, double bufferTraffic)
    {
        EdgeLayout edge = axis.Edges[array];
        double vectors = (double)edge.ArrayStep / axis.Target.Lanes;
        double blocks = (double)edge.Rows.Length / edge.BlockRows;
        double perSlot = edge.Form == CodeletForm.Interleaved ? 1.4 : 0.5 * vectors;
        double turn = edge.Steps * ((edge.Radix * Butterflies(axis, edge)) + (edge.Slots * perSlot) + 1);
        turn += (blocks * vectors / 2 * arrayTraffic * 0.7) + (edge.Radix * bufferTraffic * 0.7);

        // More streams than a cache has ways evict each other's lines before they are used up, which costs more the further they came.
        turn *= 1 + (Math.Max(0, edge.Slots + edge.Radix - 16) * (0.012 + (0.0015 * arrayTraffic)));

        // From beyond the near caches, so do more than eight blocks of the array alone.
        turn *= 1 + (Math.Max(0, edge.Slots - 8) * 0.001 * arrayTraffic);

        // It is worst when all the blocks fall in the same sets.
        turn *= edge.Slots > CacheWays && edge.BlockPackets * edge.ArrayStep * axis.Target.ScalarBytes % 4096 == 0 ? 1.3 : 1;
        bool whole = edge.Blocks.Times(edge.BlockRows) == edge.Rows || axis.InLanes;
        turn += whole ? 0 : (Staging * vectors) + (0.5 * edge.Slots * edge.Steps);
        double rest = edge.Radix == axis.Radices[0] ? 0 : Pass(axis.Radices[0], axis.Target) + bufferTraffic;
        return (edge.BlockPackets * (turn + rest)) + (edge.Steps * (Call + (whole ? 0 : 8 * edge.Slots))) + (whole ? 0 : Pieces);
    }

    /// <summary>An edge's DFT, for each packet. It holds no twiddles, so a lone radix 16 is cheap while its residues keep to different cache sets.</summary>
    private static double Butterflies(AxisLayout axis, EdgeLayout edge) =>
        edge.Radix > CacheWays && axis.Task.Residues.Count == 1 && edge.BlockPackets * edge.BufferStep * axis.Target.ScalarBytes < 4096
            ? 2
            : Pass(edge.Radix, axis.Target) - 0.8;

    /// <summary>One packet through one pass, in the first-level cache. With 16 registers, the larger radices spill.</summary>
    private static double Pass(int radix, VectorTarget target) => radix switch
    {
        1 or 2 => 2.1,
        3 => 2.2,
        4 => 2.3,
        5 => 2.8,
        6 => target.Registers >= 32 ? 2.8 : 3,
        7 => target.Registers >= 32 ? 3.5 : 4.1,
        8 => target.Registers >= 32 ? 3 : 3.6,
        _ => 4.8,
    };

    /// <summary>One packet of one array through a leaf, with its share of the product.</summary>
    private static double Leaf(LeafShape leaf, AxisLayout axis)
    {
        // A product leaf keeps its spectrum in registers, so small radices save more of a pass than large ones.
        double cost = Pass(leaf.Packets, axis.Target) - (leaf.Packets <= 4 ? 0.5 : 0) + (axis.Task.IsRcm ? 1.6 : 0.7);
        foreach (LaneStage stage in leaf.LaneStages)
        {
            // Four packets are too few to hide the latency of wide shuffles.
            cost += 0.8 + (Math.Log(stage.Radix, 2) * (axis.Target.Registers >= 32 && leaf.Packets <= 4 ? 2 : 1.5));
        }

        return cost;
    }

    private static double Copies(ExplicitLayout padded)
    {
        VectorTarget target = padded.Storage.Operands.Target;
        return (double)padded.Offsets.Length * padded.Storage.Scalars(0).Length / target.Packet * ((2 * Staging) + Memory(padded, target));
    }

    /// <summary>The extra cycles to move a packet within a layout's scratch.</summary>
    public static double Memory(Layout layout, VectorTarget target) => Traffic((double)layout.SharedScalars * target.ScalarBytes, target);

    /// <summary>What reading and writing one packet costs besides, when a sweep covers so many bytes.</summary>
    private static double Traffic(double bytes, VectorTarget target)
    {
        double per128Bytes = (1.6 * Beyond(bytes, 40e3)) + (4 * Beyond(bytes, 900e3)) + (12 * Beyond(bytes, 20e6));
        return per128Bytes * target.Packet * target.ScalarBytes / 128;
    }

    /// <summary>The share of a sweep that misses a cache. It rises over a doubling of the cache's size.</summary>
    private static double Beyond(double bytes, double cache) => Math.Max(0, Math.Min(1, (bytes / cache) - 1));
}
