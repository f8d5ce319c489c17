namespace Dealias.Cli.Formats;

/// <summary>A dense row-major array that arrives in pieces, so that it may be larger than memory.</summary>
/// <param name="Shape">The length of each axis.</param>
/// <param name="Blocks">The values, in whole steps of the first axis. A block is valid until the next is asked for.</param>
/// <param name="IsComplex">Whether each element takes two entries, the real part first.</param>
/// <param name="Kind">What the array stands for.</param>
internal sealed record BlockedArray(long[] Shape, IEnumerable<ReadOnlyMemory<double>> Blocks, bool IsComplex, DataKind Kind);
