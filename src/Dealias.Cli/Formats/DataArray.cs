namespace Dealias.Cli.Formats;

/// <summary>A dense row-major array in memory.</summary>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Numbers">The elements. A complex one takes two entries, the real part first.</param>
/// <param name="IsComplex">Whether the elements are complex.</param>
/// <param name="Kind">What the array stands for.</param>
internal sealed record DataArray(int[] Shape, NumberArray Numbers, bool IsComplex, DataKind Kind)
{
    private const int BlockLength = 1 << 16;

    public DataArray(int[] shape, double[] values, bool isComplex, DataKind kind)
        : this(shape, new NumberArray(values), isComplex, kind)
    {
    }

    /// <summary>The same values, in the form that writers take.</summary>
    public BlockedArray InBlocks()
    {
        int step = Numbers.Length / Shape[0];
        int length = step * Math.Max(1, BlockLength / step);
        double[]? buffer = null;
        IEnumerable<ReadOnlyMemory<double>> blocks = Enumerable.Range(0, ((Numbers.Length - 1) / length) + 1)
            .Select(block => Numbers.Run(block * length, Math.Min(length, Numbers.Length - (block * length)), ref buffer));
        return new BlockedArray([.. Shape.Select(axis => (long)axis)], blocks, IsComplex, Kind);
    }
}
