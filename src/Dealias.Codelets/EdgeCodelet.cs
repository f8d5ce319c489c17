using System.ComponentModel;

namespace Dealias.CompilerServices;

/// <summary>A codelet that moves data between blocks at any addresses and a buffer: a split, a merge, a fold or a transposition.</summary>
/// <remarks>No codelet checks bounds. Offsets and strides count scalars.</remarks>
/// <typeparam name="T">The type of the scalars.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class EdgeCodelet<T>
    where T : unmanaged
{
    /// <summary>Runs the codelet's loop.</summary>
    /// <param name="array">The address that the offsets start from.</param>
    /// <param name="offsets">Where each block starts.</param>
    /// <param name="buffer">The first residue.</param>
    /// <param name="stride">The distance between residues.</param>
    /// <param name="twiddles">A complex factor per block. A merge takes their conjugates.</param>
    /// <param name="count">The number of vectors or packets to take from each block; at least 1.</param>
    public abstract void Run(ref T array, ref nint offsets, ref T buffer, nuint stride, ref T twiddles, nuint count);
}
