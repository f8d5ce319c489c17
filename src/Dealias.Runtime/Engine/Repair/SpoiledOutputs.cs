using System.Numerics;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Finds the outputs whose sums the non-finite values of an input enter, in time that does not depend on the other inputs' sizes.</summary>
/// <example>
/// Index j enters a box of outputs, from j up to j + K. Each box puts ±1 at its corners, and running sums along each axis then count the
/// boxes over each output. With K = 3, NaNs at 1 and 2 give the corners 0 1 1 0 −1 −1, and so the counts 0 1 2 2 1 0.
/// </example>
/// <param name="views">The inputs and the output of a linear problem.</param>
/// <param name="input">The input in question.</param>
/// <param name="counts">A zero for each element of the output.</param>
internal readonly unsafe struct SpoiledOutputs<T>(ArrayView[] views, int input, long* counts)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int StagedScalars = 1024;

    private int Parts => views[0].ElementScalars;

    /// <summary>Puts zeros in place of the non-finite scalars.</summary>
    public static void ClearNonFinite(T* values, long count)
    {
        for (long index = 0; (index += Samples<T>.FirstNonFinite(values + index, count - index)) < count; index++)
        {
            values[index] = T.Zero;
        }
    }

    /// <summary>Adds the corners of the boxes of one item or channel of the input, whose outputs start at an offset.</summary>
    public void AddCorners(T* data, long offset)
    {
        ArrayMap map = DenseInput<T>.MapOf(views[input]);
        T* stage = stackalloc T[StagedScalars];
        (long planes, long rows, long columns) = (1, 1, 1);
        for (int other = 0; other < views.Length - 1; other++)
        {
            // A box is as large as the full convolution of the other inputs.
            ArrayView factor = other == input ? new(AxisView.Absent, AxisView.Absent, AxisView.Absent, 1) : views[other];
            (planes, rows, columns) = (planes + factor.Planes.Live.End - 1, rows + factor.Rows.Live.End - 1, columns + factor.Columns.Live.End - 1);
        }

        for (long start = 0; start < map.Live.End; start += StagedScalars)
        {
            long count = Math.Min(StagedScalars, map.Live.End - start);
            Staging<T>.Gather(data, map, start, count, stage);
            for (long index = 0; (index += Samples<T>.FirstNonFinite(stage + index, count - index)) < count; index++)
            {
                AddBox(new RowCursor(map, start + index), [planes, rows, columns], offset);
            }
        }
    }

    /// <summary>Turns the corners of one item's outputs into counts.</summary>
    public void Integrate(long offset)
    {
        ReadOnlySpan<AxisView> axes = [views[^1].Planes, views[^1].Rows, views[^1].Columns];
        for (int turn = 0; turn < 3; turn++)
        {
            for (long plane = turn == 0 ? 1 : 0; plane < axes[0].Length; plane++)
            {
                for (long row = turn == 1 ? 1 : 0; row < axes[1].Length; row++)
                {
                    for (long column = turn == 2 ? 1 : 0; column < axes[2].Length; column++)
                    {
                        long place = offset + (plane * axes[0].Stride) + (row * axes[1].Stride) + (column * axes[2].Stride);
                        counts[place >> (Parts - 1)] += counts[(place - axes[turn].Stride) >> (Parts - 1)];
                    }
                }
            }
        }
    }

    /// <summary>Adds to each scalar of a result the sum of its non-finite terms. A part of a complex factor enters both parts of a product.</summary>
    /// <param name="result">The result.</param>
    /// <param name="scalars">Its size.</param>
    /// <param name="signs">For each scalar, its terms of +∞ less those of −∞, which make an infinity if they are all; or null for NaN.</param>
    public void Mark(T* result, long scalars, double* signs)
    {
        for (long index = 0, shift = Parts - 1; index < scalars; index++)
        {
            if (counts[index >> (int)shift] is > 0 and long count)
            {
                double sign = signs == null ? 0 : signs[index];
                result[index] += Math.Abs(sign) < count - 0.5 ? T.NaN : sign > 0 ? T.PositiveInfinity : T.NegativeInfinity;
            }
        }
    }

    private void AddBox(RowCursor first, ReadOnlySpan<long> reach, long offset)
    {
        ref readonly ArrayView output = ref views[^1];
        for (int corner = 0; corner < 8; corner++)
        {
            long plane = Math.Max(first.Plane + ((corner & 1) * reach[0]), output.Planes.Live.Start);
            long row = Math.Max(first.Row + (((corner >> 1) & 1) * reach[1]), output.Rows.Live.Start);
            long column = Math.Max((first.Column >> (Parts - 1)) + ((corner >> 2) * reach[2]), output.Columns.Live.Start);
            if (plane < output.Planes.Live.End && row < output.Rows.Live.End && column < output.Columns.Live.End)
            {
                counts[(offset + output.Offset(plane, row, column)) >> (Parts - 1)] += 1 - (2 * (int.PopCount(corner) & 1));
            }
        }
    }
}
