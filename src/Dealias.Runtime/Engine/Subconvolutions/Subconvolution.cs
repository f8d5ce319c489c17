using System.Numerics;

namespace Dealias.Engine;

/// <summary>The convolution of one slice of each array, or of a batch of slices at once, along the inner axes (section 5 of the paper).</summary>
internal abstract unsafe class Subconvolution<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <param name="slices">For each array, the batch's slices, or nulls if it is left out. An output may be its host.</param>
    /// <param name="spectrum">Where this batch's part of the stored spectrum starts.</param>
    /// <param name="scratch">The thread's own scratch.</param>
    /// <param name="worker">The thread.</param>
    public abstract void Run(T** slices, long spectrum, T* scratch, Worker<T> worker);
}
