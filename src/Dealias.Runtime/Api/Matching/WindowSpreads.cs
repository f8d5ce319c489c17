using System.Runtime.CompilerServices;

namespace Dealias;

/// <summary>For each place of a window on an array, the sum of its values' squared distances from their mean.</summary>
/// <remarks>
/// Running sums would subtract large squares, and leave noise where the window is flat. This only ever joins two groups of values, each with
/// its mean counted from its own first value. So no offset costs any accuracy, a flat window gives exactly 0, and a NaN stays in its windows.
/// </remarks>
/// <example>
/// With a window of 4, an axis is cut into blocks of 4. The window at 5 is the end of a block, 5 to 7, and the start of the next, 8. All the
/// ends take one sweep backwards, and all the starts one forwards.
/// </example>
internal static class WindowSpreads
{
    /// <summary>The spreads, each at the index of its window's first value.</summary>
    /// <param name="values">The array.</param>
    /// <param name="shape">Its shape.</param>
    /// <param name="window">The window's.</param>
    /// <param name="means">Room of the array's size.</param>
    public static double[] Of(double[] values, int[] shape, int[] window, double[] means)
    {
        Array.Clear(means);
        Groups all = new(values, means, new double[values.Length]);
        for (int axis = shape.Length - 1, stride = 1, count = 1; axis >= 0; stride *= shape[axis], count *= window[axis--])
        {
            Groups starts = new(new double[stride], new double[stride], new double[stride]);
            for (int line = 0; line < values.Length && window[axis] > 1; line += stride * shape[axis])
            {
                for (int block = 0; block <= shape[axis] - window[axis]; block += window[axis])
                {
                    int places = Math.Min(window[axis], shape[axis] - window[axis] + 1 - block);
                    Slide(all, starts, line + (block * stride), stride, window[axis], places, count);
                }
            }
        }

        return all.Spreads;
    }

    /// <summary>Turns the groups of a block, which hold some count of values each, into those of the windows at its first places.</summary>
    private static void Slide(Groups all, Groups starts, int block, int stride, int length, int places, double count)
    {
        for (int place = length - 2; place >= 0; place--)
        {
            Join(all, block + (place * stride), count, all, block + ((place + 1) * stride), (length - 1 - place) * count, stride);
        }

        for (int place = 1, next = block + (length * stride); place < places; place++, next += stride)
        {
            if (place == 1)
            {
                Array.Copy(all.Firsts, next, starts.Firsts, 0, stride);
                Array.Copy(all.Means, next, starts.Means, 0, stride);
                Array.Copy(all.Spreads, next, starts.Spreads, 0, stride);
            }
            else
            {
                Join(starts, 0, (place - 1) * count, all, next, count, stride);
            }

            Join(all, block + (place * stride), (length - place) * count, starts, 0, place * count, stride);
        }
    }

    /// <summary>Adds to each of a row of groups one from another row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Join(Groups groups, int at, double count, Groups others, int from, double otherCount, int length)
    {
        double share = otherCount / (count + otherCount), weight = count * share;
        for (int end = at + length; at < end; at++, from++)
        {
            double distance = others.Firsts[from] - groups.Firsts[at] + (others.Means[from] - groups.Means[at]);
            groups.Means[at] += share * distance;
            groups.Spreads[at] += others.Spreads[from] + (weight * distance * distance);
        }
    }

    private readonly record struct Groups(double[] Firsts, double[] Means, double[] Spreads);
}
