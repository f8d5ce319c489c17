using System.ComponentModel;

namespace Dealias.CompilerServices;

/// <summary>A product leaf with the RCM operator, which finishes the spectrum at −k beside that at k.</summary>
/// <typeparam name="T">The type of the scalars.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RcmCodelet<T>
    where T : unmanaged
{
    /// <summary>Runs the codelet's loop.</summary>
    /// <param name="source">The signal, before the forward leaf.</param>
    /// <param name="kernel">The kernel's spectrum.</param>
    /// <param name="target">The result, after the inverse leaf. It may be the source.</param>
    /// <param name="partner">The signal's spectrum at −k.</param>
    /// <param name="partnerKernel">The kernel's spectrum at −k.</param>
    /// <param name="partnerTarget">The result's spectrum at −k. It may be the partner.</param>
    /// <param name="twiddles">For each leaf, a complex factor for each packet but the first.</param>
    /// <param name="laneTwiddles">For each tile, the packets of twiddles of its stages within the lanes.</param>
    /// <param name="roots">ζᵏ/4 for each value: a packet for each packet of a tile, otherwise one complex number.</param>
    /// <param name="count">The number of leaves; at least 1.</param>
    public abstract void Run(
        ref T source,
        ref T kernel,
        ref T target,
        ref T partner,
        ref T partnerKernel,
        ref T partnerTarget,
        ref T twiddles,
        ref T laneTwiddles,
        ref T roots,
        nuint count);
}
