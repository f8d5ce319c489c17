using System.Numerics;

namespace Dealias.Engine;

/// <summary>The convolution of one slice of each array, or of a gang of slices at once, along the inner axes (section 5 of the paper).</summary>
internal abstract unsafe class Subconvolution<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Writes the offsets of evenly spaced slices. Spare lanes repeat the last: they compute what it does, and store it there.</summary>
    public static void Space(nint* offsets, int gang, long slices, long step)
    {
        for (int lane = 0; lane < gang; lane++)
        {
            offsets[lane] = (nint)(Math.Min(lane, slices - 1) * step);
        }
    }

    /// <param name="slices">For each array, the gang's first slice, or null if it is left out. An output may be its host.</param>
    /// <param name="offsets">For each array and lane, the scalars from the first slice to that lane's.</param>
    /// <param name="spectrum">Where this gang's part of the stored spectrum starts.</param>
    /// <param name="scratch">The thread's own scratch.</param>
    /// <param name="worker">The thread.</param>
    public abstract void Run(T** slices, nint* offsets, long spectrum, T* scratch, Worker<T> worker);
}
