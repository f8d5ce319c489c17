namespace Dealias.Cli.Formats;

/// <summary>A dense row-major array in memory.</summary>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Values">The elements. A complex one takes two entries, the real part first.</param>
/// <param name="IsComplex">Whether the elements are complex.</param>
/// <param name="Kind">What the array stands for.</param>
internal sealed record DataArray(int[] Shape, double[] Values, bool IsComplex, DataKind Kind)
{
    private const int BlockLength = 1 << 16;

    /// <summary>The same memory, in the form that writers take.</summary>
    public BlockedArray InBlocks()
    {
        int step = Values.Length / Shape[0];
        int length = step * Math.Max(1, BlockLength / step);
        IEnumerable<ReadOnlyMemory<double>> blocks = Enumerable.Range(0, ((Values.Length - 1) / length) + 1)
            .Select(block => new ReadOnlyMemory<double>(Values, block * length, Math.Min(length, Values.Length - (block * length))));
        return new BlockedArray([.. Shape.Select(axis => (long)axis)], blocks, IsComplex, Kind);
    }
}
