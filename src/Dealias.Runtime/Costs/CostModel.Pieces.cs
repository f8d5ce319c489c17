using Dealias.Codelets;
using Dealias.Layouts;
using Dealias.Model;

namespace Dealias.Costs;

// The costs of work that is cut into pieces: the direct sum, overlap-save and batches.
internal sealed partial class CostModel
{
    /// <summary>Roughly, a section's cost before it has a recipe: two transforms, whose sweeps shrink from the whole to a small part.</summary>
    public double RoughSection(Problem whole, double scalars, double rows, VectorTarget target)
    {
        double bytes = scalars * target.ScalarBytes;
        double traffic = (2 * Traffic(2 * bytes, target)) + Traffic(bytes / 4, target) + Traffic(bytes / 32, target);
        return (scalars / target.Packet * ((machine.RoughPass * Math.Log(scalars, 2)) + traffic)) + (rows * 2 * machine.Call)
            + SectionOverhead(whole, scalars, rows, target);
    }

    /// <summary>Whether a comb's rows fall on the same sets of the first cache, so that each run would fetch them again.</summary>
    public bool IsCrowded(DirectLayout direct, long rowStride) =>
        direct is { StepsByRows: true, Kernel.Columns.Length: > 1 } && machine.Crowds(2 * DirectLayout.Depth, rowStride * direct.Target.ScalarBytes);

    private static double ArrayBytes(Problem problem, VectorTarget target) =>
        (ShortKernels.Volume(problem.Inputs[0]) + ShortKernels.Volume(problem.Output)) * problem.ElementScalars * target.ScalarBytes;

    private double Repeated(RepeatedLayout layout)
    {
        double overhead = layout is BatchLayout batch ? ItemOverhead(batch) / batch.Turns : SectionOverhead((OverlapSaveLayout)layout);
        double piece = Of(layout.Inner) / layout.Turns;
        if (IsPrepared || layout.Wave == 0)
        {
            return layout.Pieces * (piece + overhead);
        }

        double prepared = Prepared.Of(layout.Inner);
        return (layout.Pieces * ((prepared / layout.Turns) + overhead)) + (layout.Kernels * ((layout.Turns * piece) - prepared));
    }

    private double Direct(DirectLayout direct)
    {
        (VectorTarget target, Problem problem, int last) = (direct.Target, direct.Problem, direct.Problem.Rank - 1);
        bool isCrowded = IsCrowded(direct, problem.Inputs[0][last].Length * direct.Element);
        double runs = machine.TapRun * direct.Runs;
        double sums = direct.TapScalars * direct.Combs * (((direct.IsFlat ? machine.FlatTap : machine.Tap) * direct.Taps) + runs + machine.TapRun);
        double bytes = direct.Combs * DirectLayout.Depth * target.Lanes * target.ScalarBytes;
        double traffic = bytes / 128 * machine.ArrayTraffic(direct.Channels * ArrayBytes(problem, target));
        double main = direct.StepsByRows || (direct.IsFlat && last > 0) ? sums + (traffic * (isCrowded ? machine.CrowdedRows : 1))
            : Math.Max(sums, machine.RowTraffic * traffic);

        // The combs at the ends of each axis are staged, and all where the rows are crowded.
        double ends = (2.0 * (direct.CombColumns + direct.Kernel.Columns.Length) / problem.Output[last].Length)
            + (last > 0 ? 2.0 * (direct.CombRows + direct.Kernel.Rows.Length) / problem.Output[last - 1].Length : 0);
        double rows = (direct.Kernel.Planes.Length * direct.InputRows) + direct.PatchRows;
        double staging = (isCrowded ? 1 : Math.Min(1, ends))
            * ((2 * machine.Piece) + (rows * machine.Row) + (direct.WorkerScalars * target.ScalarBytes / 64 * machine.Staging));
        return (3 * machine.Piece) + direct.Taps + main + (direct.Pieces * (machine.Piece + staging));
    }

    /// <summary>Two channels are taken apart a vector at a time, which costs half as much. The copies are written and then read.</summary>
    private double Bundle(BundleLayout bundle) =>
        Of(bundle.Items) + (bundle.Offsets[3] * ((machine.Bundling / (bundle.Axis.Length == 2 ? 2 : 1)) + (2 * Traffic(bundle) / bundle.Target.Packet)));

    /// <summary>What an item of a batch costs beyond its layout, which knows of no strides.</summary>
    private double ItemOverhead(BatchLayout layout)
    {
        if (!layout.Batch.IsInterleaved)
        {
            return machine.Item;
        }

        // Each scalar is moved singly. Unless the items take turns, each also sweeps the cache lines of its neighbours.
        double bytes = ArrayBytes(layout.Problem, layout.Target);
        long together = Math.Min(layout.Batch.Axes[layout.Batch.Axes.Length - 1].Length, 64 / layout.Target.ScalarBytes);
        double sweeps = layout.Inner is AxisLayout axis ? axis.Task.Residues.Count : 1;
        double neighbours = layout.Turns > 1 ? 0 : (together - 1) * bytes / 256 * machine.ArrayTraffic(together * bytes);
        return (layout.Turns * machine.Item) + (sweeps * ((machine.Gather * bytes / layout.Target.ScalarBytes) + neighbours));
    }

    /// <summary>What a section costs beyond its transform, which by itself would find its arrays in the caches.</summary>
    private double SectionOverhead(OverlapSaveLayout layout)
    {
        Extent[] output = layout.Section.Output;
        double points = ShortKernels.Volume(output);
        return (layout.Inner is BundleLayout bundle ? bundle.Axis.Length
            : 1) * SectionOverhead(layout.Problem, points * layout.Problem.ElementScalars, points / output[output.Length - 1].Length, layout.Target);
    }

    private double SectionOverhead(Problem whole, double scalars, double rows, VectorTarget target)
    {
        // The buffer and the spectrum evict each other from the second cache, and the arrays evict both from the last.
        (double bytes, double arrayBytes, double room) = (scalars * target.ScalarBytes, ArrayBytes(whole, target), machine.SecondRoom * machine.Caches.Second);
        double spectrum = (machine.SpectrumFromLast * Machine.Misses(2 * bytes, room))
            + (machine.SpectrumFromMemory * Machine.Misses(bytes, machine.SpectrumRoom * machine.Caches.Second));
        double cold = Machine.Misses(arrayBytes, room) * machine.ColdRow * (whole.Rank == 1 ? machine.ColdRows : rows);
        return (4 * machine.Piece) + (2 * ((rows * machine.Row) + cold)) + (bytes / 128 * (machine.ArrayTraffic(arrayBytes) + spectrum));
    }
}
