using System.Numerics;
using Dealias.Engine;
using Dealias.Planning;

namespace Dealias.Layers;

/// <summary>Finds the outputs whose sums some elements of a signal enter, in time that does not depend on the kernel's size.</summary>
/// <remarks>
/// Index j of the problem enters a box of outputs, from j up to j + K. Each box puts ±1 at its corners, and running sums along each axis
/// then count the boxes that cover each output.
/// </remarks>
internal static unsafe class SpoiledOutputs
{
    /// <param name="views">The signal, the kernel and the output.</param>
    /// <param name="marked">For each element of the signal, whether it counts.</param>
    /// <param name="counts">For each output, gets a number that is 0 only if no marked element enters it.</param>
    public static void Find(ArrayView[] views, ReadOnlySpan<bool> marked, Span<int> counts)
    {
        (ArrayView signal, ArrayView kernel, ArrayView output) = (views[0], views[1], views[2]);
        counts.Clear();
        for (long plane = 0; plane < signal.Planes.Live.End; plane++)
        {
            for (long row = 0; row < signal.Rows.Live.End; row++)
            {
                for (long column = 0; column < signal.Columns.Live.End; column++)
                {
                    if (signal.Planes.TryOffset(plane, signal.Boundary, out long planeOffset)
                        && signal.Rows.TryOffset(row, signal.Boundary, out long rowOffset)
                        && signal.Columns.TryOffset(column, signal.Boundary, out long columnOffset)
                        && marked[(int)((planeOffset + rowOffset + columnOffset) >> (signal.ElementScalars - 1))])
                    {
                        (Extent planes, Extent rows) = (Reach(plane, kernel.Planes, output.Planes), Reach(row, kernel.Rows, output.Rows));
                        AddCorners(planes, rows, Reach(column, kernel.Columns, output.Columns), output, counts);
                    }
                }
            }
        }

        int stride = 1;
        foreach (long length in (ReadOnlySpan<long>)[output.Columns.Length, output.Rows.Length, output.Planes.Length])
        {
            int run = stride * (int)length;
            for (int start = 0; start < counts.Length; start += run)
            {
                for (int index = start + stride; index < start + run; index++)
                {
                    counts[index] += counts[index - stride];
                }
            }

            stride = run;
        }
    }

    /// <summary>Puts NaN in the elements of one output channel whose counts are not 0.</summary>
    public static void Spoil<T>(ReadOnlySpan<int> counts, T* output, int elementScalars)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        for (int index = 0; index < counts.Length; index++, output += elementScalars)
        {
            if (counts[index] != 0)
            {
                output[0] = output[elementScalars - 1] = T.NaN;
            }
        }
    }

    /// <summary>The places in the output that an index of the signal enters, on one axis. Every live index enters some.</summary>
    private static Extent Reach(long index, AxisView kernel, AxisView output) =>
        kernel.Live.Shifted(index).Within(output.Live).Shifted(output.Shift);

    private static void AddCorners(Extent planes, Extent rows, Extent columns, in ArrayView output, Span<int> counts)
    {
        for (uint corner = 0; corner < 8; corner++)
        {
            long plane = (corner & 4) == 0 ? planes.Start : planes.End;
            long row = (corner & 2) == 0 ? rows.Start : rows.End;
            long column = (corner & 1) == 0 ? columns.Start : columns.End;
            if (plane < output.Planes.Length && row < output.Rows.Length && column < output.Columns.Length)
            {
                counts[(int)((((plane * output.Rows.Length) + row) * output.Columns.Length) + column)] +=
                    1 - (2 * (BitOperations.PopCount(corner) & 1));
            }
        }
    }
}
