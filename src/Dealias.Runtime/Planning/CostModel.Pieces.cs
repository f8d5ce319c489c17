using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Planning;

/// <summary>The costs of work that is cut into pieces: the direct sum, overlap-save and batches.</summary>
internal static partial class CostModel
{
    /// <summary>Finding an item of a batch.</summary>
    public const double Item = 60;

    /// <summary>Finding a tile or a block, and mapping its parts of the arrays.</summary>
    private const double Piece = 250;

    /// <summary>Finding one row of a tile or a block in an array.</summary>
    private const double Row = 25;

    public static double Direct(DirectLayout direct, Problem problem)
    {
        // Eight multiply-adds take four cycles. A run starts with seven loads that straddle cache lines.
        double block = (4.2 * direct.Taps) + (7 * direct.Runs) + 10;
        double packets = direct.Blocks * DirectLayout.Depth / 2;
        double sums = direct.Element * direct.Blocks * block;
        double combining = direct.Element == 2 ? packets * direct.Target.Lanes * 1.5 : 0;

        // The tiles at the ends of each axis are staged.
        double staged = Math.Min(direct.Pieces, 2 * Math.Pow(direct.Pieces, 1 - (1.0 / direct.Rank)));
        double rows = (direct.Kernel.Planes.Length * direct.InputRows) + direct.TileRows;
        double staging = staged * ((2 * Piece) + (rows * Row) + (direct.WorkerScalars * Staging / direct.Target.Lanes));
        return Piece + (2 * direct.Taps) + sums + combining + staging + (direct.Pieces * Piece / 4) + (packets * ArrayTraffic(problem, direct.Target));
    }

    /// <summary>What a block of overlap-save costs beyond its transform, which by itself would find its arrays in the caches.</summary>
    public static double BlockOverhead(Problem whole, Problem block, Layout transform)
    {
        VectorTarget target = transform.Storage.Operands.Target;
        double points = ShortKernels.Volume(block.Output);
        double packets = points * (whole.Domain == Domain.Real ? 1 : 2) / target.Packet;
        double rows = points / block.Output[block.Rank - 1].Length;
        return (2 * Piece) + (2 * rows * Row) + (packets * Math.Max(0, ArrayTraffic(whole, target) - ArrayTraffic(block, target)));
    }

    /// <summary>Roughly, a block's cost before it has a recipe: two transforms, of about 1.1 cycles for each packet and each factor of 2.</summary>
    public static double RoughBlock(double scalars, double rows, VectorTarget target)
    {
        double bytes = scalars * target.ScalarBytes;
        double traffic = (2 * Traffic(2 * bytes, target)) + Traffic(bytes / 4, target) + Traffic(bytes / 32, target);
        return (3 * Piece) + (2 * rows * Row) + (scalars / target.Packet * ((2.2 * Math.Log(scalars, 2)) + 6 + traffic));
    }

    /// <summary>What it costs to read a packet of the signal and write one of the output, besides the instructions.</summary>
    private static double ArrayTraffic(Problem problem, VectorTarget target)
    {
        double elements = ShortKernels.Volume(problem.Inputs[0]) + ShortKernels.Volume(problem.Output);
        return Traffic(elements * (problem.Domain == Domain.Real ? 1 : 2) * target.ScalarBytes, target);
    }
}
