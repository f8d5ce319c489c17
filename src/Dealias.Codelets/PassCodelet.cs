using System.ComponentModel;

namespace Dealias.CompilerServices;

/// <summary>A codelet that splits consecutive remainders into their children in place, or merges them.</summary>
/// <typeparam name="T">The type of the scalars.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class PassCodelet<T>
    where T : unmanaged
{
    /// <summary>Runs the codelet's loop.</summary>
    /// <param name="data">The first block of the first remainder.</param>
    /// <param name="stride">The length of a block, in scalars.</param>
    /// <param name="twiddles">For each remainder, a complex factor for each block but the first.</param>
    /// <param name="length">The number of scalars to take from each block: whole packets, and at least one.</param>
    /// <param name="count">The number of remainders; at least 1.</param>
    public abstract void Run(ref T data, nuint stride, ref T twiddles, nuint length, nuint count);
}
