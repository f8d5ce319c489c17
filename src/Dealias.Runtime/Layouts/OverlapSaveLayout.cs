using Dealias.Planning;

namespace Dealias.Layouts;

/// <summary>
/// Overlap-save: the output is cut into blocks. Each comes from a short transform of the signal that reaches it, whose first outputs have
/// wrapped around and are discarded.
/// </summary>
internal sealed class OverlapSaveLayout : RepeatedLayout
{
    private OverlapSaveLayout(Layout block, Tiling blocks, long[] overlaps, int maxThreads, double blockOverhead)
        : base(block, blocks.Count, kernels: 1, bands: 1, maxThreads, batch: null, blockOverhead) =>
            (Blocks, Overlaps) = (blocks, overlaps);

    public Tiling Blocks { get; }

    /// <summary>For planes, rows and columns, the outputs that a block discards; or −1 if the axis is not cut.</summary>
    public long[] Overlaps { get; }

    /// <summary>The layout of a recipe that <see cref="ShortKernels"/> accepts. A single block needs no layout but its own.</summary>
    public static Layout Build(Problem oriented, Recipe recipe, int maxThreads)
    {
        Problem problem = ShortKernels.Block(oriented, recipe.InstructionSet, recipe.Blocks!);
        Layout block = MethodLayouts.Build(problem, recipe.Transform);
        Tiling blocks = new(Tiling.InThreeAxes(oriented.Output, new Extent(0, 1)), Tiling.InThreeAxes(recipe.Blocks!, 1));
        long[] overlaps = new long[oriented.Rank];
        for (int axis = 0; axis < overlaps.Length; axis++)
        {
            overlaps[axis] = recipe.Blocks![axis] < oriented.Output[axis].Length
                ? ShortKernels.Overlap(oriented, recipe.InstructionSet, axis)
                : -1;
        }

        return blocks.Count == 1
            ? block
            : new OverlapSaveLayout(
                block, blocks, Tiling.InThreeAxes(overlaps, -1), maxThreads, CostModel.BlockOverhead(oriented, problem, block));
    }
}
