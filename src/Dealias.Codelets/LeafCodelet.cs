using System.ComponentModel;

namespace Dealias.CompilerServices;

/// <summary>A codelet that works on consecutive runs of a few packets.</summary>
/// <typeparam name="T">The type of the scalars.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class LeafCodelet<T>
    where T : unmanaged
{
    /// <summary>Runs the codelet's loop.</summary>
    /// <param name="source">The input.</param>
    /// <param name="kernel">For a product, the other factor's spectrum.</param>
    /// <param name="target">The output, which may be the input. A tile also works in it, so there it may not be the kernel.</param>
    /// <param name="twiddles">For each leaf, a complex factor for each packet but the first.</param>
    /// <param name="laneTwiddles">For each tile, the packets of twiddles of its stages within the lanes.</param>
    /// <param name="count">The number of leaves; at least 1.</param>
    public abstract void Run(ref T source, ref T kernel, ref T target, ref T twiddles, ref T laneTwiddles, nuint count);
}
