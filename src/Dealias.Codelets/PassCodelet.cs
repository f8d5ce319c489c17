namespace Dealias.Codelets;

/// <summary>A codelet that splits consecutive remainders into their children in place, or merges them.</summary>
internal abstract class PassCodelet<T>
    where T : unmanaged
{
    /// <param name="data">The first block of the first remainder.</param>
    /// <param name="stride">The length of a block, in scalars.</param>
    /// <param name="twiddles">For each remainder, a complex factor for each block but the first.</param>
    /// <param name="length">The number of scalars to take from each block: whole packets, and at least one.</param>
    /// <param name="count">The number of remainders; at least 1.</param>
    public abstract void Run(ref T data, nuint stride, ref T twiddles, nuint length, nuint count);
}
