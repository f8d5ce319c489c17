using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>
/// Neighbours in an interleaved batch, which are transposed together into dense arrays, convolved there, and transposed back. So each cache
/// line of the caller's arrays is fetched once, and not once for each item and group of residues.
/// </summary>
/// <example>
/// The columns of a 1000×1100 array go 16 at a time. Each row then gives two whole lines of doubles to 16 dense signals of 1000. A kernel
/// that they all share is read where it lies.
/// </example>
internal sealed class BundleLayout : Layout
{
    /// <param name="items">The dense items, as <see cref="Dense"/> describes them.</param>
    public BundleLayout(BatchLayout items)
    {
        Items = items;
        for (int array = 0; array < 3; array++)
        {
            Offsets[array + 1] = Offsets[array] + (Axis.Length * Axis.Stride(array));
        }
    }

    public BatchLayout Items { get; }

    public BatchAxis Axis => Items.Batch.Axes[0];

    /// <summary>Where the dense signals, kernels and outputs start in the scratch, and then the items' own.</summary>
    public long[] Offsets { get; } = new long[4];

    public override long SharedScalars => Offsets[3] + Items.SharedScalars;

    public override long WorkerScalars => Items.WorkerScalars;

    public override long SpectrumScalars => Items.SpectrumScalars;

    public override Layout[] Children => [Items];

    public override Storage Storage => Items.Storage;

    /// <summary>The dense copies of some items on an axis.</summary>
    public static Batch Dense(Problem problem, BatchAxis axis, long items)
    {
        BatchAxis dense = new(items, Stride(0, problem.Inputs[0]), Stride(1, problem.Inputs[1]), Stride(2, problem.Output)) { Axis = axis.Axis };
        return new([dense], IsInterleaved: false);

        long Stride(int array, Extent[] extents) =>
            axis.Stride(array) == 0 ? 0 : Pitch((long)ShortKernels.Volume(extents) * problem.ElementScalars);
    }
}
