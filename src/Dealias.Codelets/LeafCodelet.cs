namespace Dealias.Codelets;

/// <summary>A codelet that works on consecutive runs of a few packets, each wholly in registers.</summary>
internal abstract class LeafCodelet<T>
    where T : unmanaged
{
    /// <param name="source">The input.</param>
    /// <param name="kernel">For a product, the other factor's spectrum.</param>
    /// <param name="target">The output, which may be the input.</param>
    /// <param name="twiddles">For each leaf, a complex factor for each packet but the first.</param>
    /// <param name="laneTwiddles">For each tile, the packets that <see cref="LeafShape.LaneTwiddleCount"/> counts.</param>
    /// <param name="count">The number of leaves; at least 1.</param>
    public abstract void Run(ref T source, ref T kernel, ref T target, ref T twiddles, ref T laneTwiddles, nuint count);
}
