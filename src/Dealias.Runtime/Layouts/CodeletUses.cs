using Dealias.Codelets;

namespace Dealias.Layouts;

/// <summary>
/// Which codelets a layout runs, and with which constant arguments. The engine asks for these, and the generator writes them.
/// </summary>
internal static class CodeletUses
{
    public static CodeletUse Conjugate => new CodeletKey(CodeletKind.Conjugate);

    /// <summary>Every codelet of the plain convolution of two arrays, once each.</summary>
    public static IEnumerable<CodeletUse> Of(Layout layout) =>
        layout.Flatten().SelectMany(Own).OfType<CodeletUse>().GroupBy(use => use.Name, (_, alike) => alike.First());

    /// <param name="edge">The edge.</param>
    /// <param name="task">The axis's task, or null for a real fold.</param>
    public static EdgeUses Edge(EdgeLayout edge, AxisTask? task)
    {
        CodeletVariant later = edge.IsInput ? CodeletVariant.General : CodeletVariant.Accumulating;
        CodeletVariant first = edge.Form == CodeletForm.Real ? CodeletVariant.General : CodeletVariant.Untwiddled;
        if (edge.IsInput && task?.Recipe.IsStreamed == true && CodeletSet.Streams(edge.Target, edge.Form, edge.Slots, edge.Radix))
        {
            first = later = CodeletVariant.Streaming;
        }

        long[]? offsets = task is not null && RunsWhole(edge, task) ? new long[edge.Slots] : null;
        for (int slot = 0; slot < offsets?.Length; slot++)
        {
            offsets[slot] = edge.Block(0, slot) * edge.BlockPackets * edge.ArrayStep;
        }

        return new EdgeUses(
            Use(task?.Accumulates == true ? later : first),
            task?.Residues.Count > 1 ? Use(later) : null,
            edge.IsInput && edge.Steps > 1 ? Use(CodeletVariant.Accumulating) : null);

        CodeletUse Use(CodeletVariant variant) => new(edge.Key(variant))
        {
            Stride = edge.BlockPackets * edge.BufferStep,
            Offsets = offsets,
            Count = offsets is null ? null : edge.BlockPackets,
        };
    }

    /// <summary>An array's pass at one level of an axis, or null if its edge does that level.</summary>
    public static CodeletUse? Pass(AxisLayout axis, int level, int array)
    {
        int radix = axis.Radices[level];
        if (level == 0 && axis.Edges[array].Radix == radix)
        {
            return null;
        }

        // What a split has streamed to main memory, the next pass fetches from there.
        bool isInput = array < axis.Task.Operands.InputCount;
        bool streams = isInput && level == 1 && axis.Task.Recipe.IsStreamed && CodeletSet.Streams(axis.Target, radix);
        CodeletKind kind = isInput ? CodeletKind.ForwardPass : CodeletKind.InversePass;
        long stride = axis.NodeRows[level + 1] * axis.RowScalars[array];
        return new CodeletUse(new CodeletKey(kind, radix, Variant: streams ? CodeletVariant.Streaming : CodeletVariant.General))
        {
            // Threads share the passes above the first axis's units by columns.
            Stride = stride,
            Length = axis.Task.Axis == 0 && level < axis.UnitLevel ? null : stride,
            Count = level > axis.UnitLevel ? axis.UnitRows / axis.NodeRows[level] : 1,
        };
    }

    /// <summary>A leaf of the last axis. It takes a unit at a time, except that mirroring cuts a unit into runs.</summary>
    public static CodeletUse Leaf(AxisLayout axis, CodeletKind kind) =>
        new(new CodeletKey(kind, axis.Leaf!.Packets, Form: axis.LeafForm)) { Count = axis.IsPaired ? null : axis.Bottom.LeavesInUnit };

    /// <summary>What derives a unit's lane twiddles from the shared table, if there is one.</summary>
    public static CodeletUse? RotateLanes(AxisLayout axis) =>
        axis.Bottom.SharesTable ? new(new CodeletKey(CodeletKind.Rotate, axis.Leaf!.LaneTwiddleCount)) { Count = axis.Bottom.LeavesInUnit } : null;

    /// <summary>The same for its RCM roots.</summary>
    public static CodeletUse? RotateRoots(AxisLayout axis) =>
        axis.Bottom.SharesTable && axis.Task.IsRcm ? new(new CodeletKey(CodeletKind.Rotate)) { Count = axis.UnitRows } : null;

    public static CodeletUse Transpose(VectorTarget target, CodeletKind kind) => new CodeletKey(kind, target.Lanes);

    /// <summary>Whether an edge always takes whole blocks where they lie. Only the engine's own buffers can promise that.</summary>
    private static bool RunsWhole(EdgeLayout edge, AxisTask task)
    {
        bool isPaddedInLanes = task.Axis == task.Operands.Rank - 1 && !task.Recipe.IsTiled && edge.Target.Lanes > 1 && !edge.IsGeneric;
        return task is { Axis: > 0, Half: null }
            && edge.Steps == 1 && (isPaddedInLanes || edge.Rows.Contains(edge.Blocks.Times(edge.BlockRows)));
    }

    private static IEnumerable<CodeletUse?> Own(Layout part) => part switch
    {
        AxisLayout axis => [.. Edges(axis.Edges, axis.Task), .. Passes(axis), .. Bottom(axis)],
        RealFoldLayout fold => Edges(fold.Edges, null),
        LaneLayout lanes => [Transpose(lanes.Axis.Target, CodeletKind.RowsToLanes), Transpose(lanes.Axis.Target, CodeletKind.LanesToRows)],
        _ => [],
    };

    private static IEnumerable<CodeletUse?> Edges(EdgeLayout[] edges, AxisTask? task) =>
        edges.Select(edge => Edge(edge, task)).SelectMany(uses => new[] { uses.FirstGroup, uses.LaterGroups, uses.LaterSteps });

    private static IEnumerable<CodeletUse?> Passes(AxisLayout axis) =>
        from level in Enumerable.Range(0, axis.Radices.Length)
        where axis.Primes[level] is null
        from array in Enumerable.Range(0, axis.Edges.Length)
        select Pass(axis, level, array);

    private static CodeletUse?[] Bottom(AxisLayout axis) => axis.Inner is not null ? [axis.IsPaired ? Conjugate : null] :
    [
        RotateLanes(axis),
        RotateRoots(axis),
        Leaf(axis, CodeletKind.ForwardLeaf),
        Leaf(axis, axis.IsPaired ? CodeletKind.MirroredRcmLeaf : axis.Task.IsRcm ? CodeletKind.RcmLeaf : CodeletKind.ProductLeaf),
        axis.Task.IsRcm ? Leaf(axis, CodeletKind.InverseLeaf) : null,
    ];
}
