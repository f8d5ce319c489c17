using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Planning;

/// <summary>The costs of work that is cut into pieces: the direct sum, overlap-save and batches.</summary>
internal static partial class CostModel
{
    /// <summary>Finding an item of a batch.</summary>
    private const double Item = 30;

    /// <summary>Finding a tile or a block, and mapping its part of an array.</summary>
    private const double Piece = 60;

    /// <summary>Finding one row of a tile or a block in an array.</summary>
    private const double Row = 12;

    /// <summary>
    /// Waiting for the first lines of a row that is not in the second-level cache, before the processor prefetches the rest.
    /// </summary>
    private const double ColdRow = 50;

    /// <summary>The multiply-adds of one tap in a block of the direct sum.</summary>
    private const double Tap = 2.6;

    /// <summary>The loads that start a run of taps, most of which straddle cache lines.</summary>
    private const double TapRun = 6.5;

    /// <summary>What one dimension's edges wait for a block that is not in the second-level cache, counted in rows.</summary>
    private const double ColdSlots = 20;

    public static double Direct(DirectLayout direct, Problem problem)
    {
        // Rows that are whole pages apart fall on the same sets of the first-level cache, so each run fetches them again.
        VectorTarget target = direct.Target;
        int last = problem.Rank - 1;
        bool isCrowded = direct.StepsByRows && problem.Inputs[0][last].Length * direct.Element * target.ScalarBytes % 4096 == 0;
        double sums = direct.Element * direct.Blocks * ((Tap * direct.Taps) + (TapRun * (isCrowded ? 2.5 : 1) * direct.Runs) + TapRun);
        double bytes = direct.Blocks * DirectLayout.Depth * target.Lanes * target.ScalarBytes;

        // Along a row, the processor prefetches behind the arithmetic.
        double traffic = bytes / 128 * ArrayTraffic(ArrayBytes(problem, target));
        double main = direct.StepsByRows ? sums + traffic : Math.Max(sums, 1.6 * traffic);

        // The tiles at the ends of each axis are staged, and every tile of complex sums.
        double ends = (2.0 * direct.TileColumns / problem.Output[last].Length)
            + (last > 0 ? 2.0 * direct.TileRows / problem.Output[last - 1].Length : 0);
        double rows = (direct.Kernel.Planes.Length * direct.InputRows) + direct.TileRows;
        double staging = Math.Min(1, ends) * ((2 * Piece) + (rows * Row) + (direct.WorkerScalars * target.ScalarBytes / 64 * Staging));
        double combining = direct.Element == 2 ? bytes / 16 : 0;
        return (3 * Piece) + direct.Taps + main + combining + (direct.Pieces * (Piece + staging));
    }

    /// <summary>What an item of a batch costs beyond its layout, which knows of no strides.</summary>
    public static double ItemOverhead(Problem problem, Layout item, Batch batch, long bands)
    {
        if (!batch.IsInterleaved)
        {
            return Item;
        }

        // Each scalar is moved singly. Unless the items take turns, each also sweeps the cache lines of its neighbours.
        VectorTarget target = item.Storage.Operands.Target;
        double bytes = ArrayBytes(problem, target);
        long together = Math.Min(batch.Axes[batch.Axes.Length - 1].Length, 64 / target.ScalarBytes);
        double sweeps = item is AxisLayout axis ? axis.Task.Residues.Count : 1;
        double neighbours = bands > 1 ? 0 : (together - 1) * bytes / 256 * ArrayTraffic(together * bytes);
        return (bands * Item) + (sweeps * ((bytes / target.ScalarBytes) + neighbours));
    }

    /// <summary>What a block of overlap-save costs beyond its transform, which by itself would find its arrays in the caches.</summary>
    public static double BlockOverhead(Problem whole, Problem block, Layout transform)
    {
        double points = ShortKernels.Volume(block.Output);
        double rows = points / block.Output[block.Rank - 1].Length;
        return BlockOverhead(whole, points * (whole.Domain == Domain.Real ? 1 : 2), rows, transform.Storage.Operands.Target);
    }

    /// <summary>
    /// Roughly, a block's cost before it has a recipe: two transforms, each of about one cycle for a packet and a factor of 2.
    /// </summary>
    public static double RoughBlock(Problem whole, double scalars, double rows, VectorTarget target)
    {
        double bytes = scalars * target.ScalarBytes;
        double traffic = (2 * Traffic(2 * bytes, target)) + Traffic(bytes / 4, target) + Traffic(bytes / 32, target);
        return (scalars / target.Packet * ((2.2 * Math.Log(scalars, 2)) + traffic)) + (rows * 2 * Call)
            + BlockOverhead(whole, scalars, rows, target);
    }

    private static double BlockOverhead(Problem whole, double scalars, double rows, VectorTarget target)
    {
        // The buffer and the spectrum evict each other from the second-level cache, and the arrays evict both from the last.
        double bytes = scalars * target.ScalarBytes;
        double spectrum = (8 * Beyond(bytes, 450e3)) + (20 * Beyond(bytes, 1.4e6));
        double cold = Beyond(ArrayBytes(whole, target), 900e3) * ColdRow * (whole.Rank == 1 ? ColdSlots : rows);
        return (4 * Piece) + (2 * ((rows * Row) + cold)) + (bytes / 128 * (ArrayTraffic(ArrayBytes(whole, target)) + spectrum));
    }

    /// <summary>What it costs to read 128 bytes of the signal and write as many of the output, besides the instructions.</summary>
    private static double ArrayTraffic(double bytes) => (1.6 * Beyond(bytes, 40e3)) + (5 * Beyond(bytes, 900e3)) + (7 * Beyond(bytes, 5e6));

    private static double ArrayBytes(Problem problem, VectorTarget target) =>
        (ShortKernels.Volume(problem.Inputs[0]) + ShortKernels.Volume(problem.Output))
            * (problem.Domain == Domain.Real ? 1 : 2) * target.ScalarBytes;
}
