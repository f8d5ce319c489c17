using System.Numerics;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>Computes roots of unity, and the tables of them that codelets broadcast from.</summary>
internal static unsafe class Twiddles<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Writes scale·exp(2πi·a·b/order) as a real part, and an imaginary part some scalars further on.</summary>
    public static void Write(T* place, long a, long b, long order, double scale = 1, int imaginaryOffset = 1)
    {
        // The angle is reduced exactly, to within an eighth of a turn of an axis, before anything is rounded.
        long turn = (ulong)(a | b) >> 31 == 0 ? a * b % order : (long)((((Int128)a * b % order) + order) % order);
        long quarter = ((8 * turn) + order) / (2 * order);
        (double sine, double cosine) = double.SinCosPi((double)((4 * turn) - (quarter * order)) / (2 * order));
        (double real, double imaginary) = (quarter & 3) switch
        {
            0 => (cosine, sine),
            1 => (-sine, cosine),
            2 => (-cosine, -sine),
            _ => (sine, -cosine),
        };
        place[0] = T.CreateTruncating(scale * real);
        place[imaginaryOffset] = T.CreateTruncating(scale * imaginary);
    }

    /// <summary>For each remainder of a length, in order of position, wᵗ for t from 1 to radix − 1.</summary>
    public static Pinned<T> ForRemainders(Residues residues, DigitOrder order, long length, int radix)
    {
        Pinned<T> table = new(residues.Count * (residues.Length / length) * 2 * (radix - 1));
        T* place = table.Start;
        for (long group = 0; group < residues.Count && radix > 1; group++)
        {
            for (long position = 0; position < residues.Length; position += length)
            {
                long exponent = residues.Root(group, order.Frequency(position)) * (length / radix);
                for (int t = 1; t < radix; t++, place += 2)
                {
                    Write(place, exponent, t, residues.Order);
                }
            }
        }

        return table;
    }

    /// <summary>The twiddles of the passes at one level of an axis.</summary>
    public static Pinned<T> ForLevel(AxisLayout axis, int level) =>
        ForRemainders(axis.Task.Residues, axis.Order, axis.NodeRows[level] * axis.Width, axis.Radices[level]);

    /// <summary>For each group, step and slot, scale·wᵗ, where t is the slot's block.</summary>
    public static Pinned<T> ForEdge(Residues residues, EdgeLayout edge, int width, double scale)
    {
        Pinned<T> table = new(residues.Count * edge.Blocks.Length * 2);
        T* place = table.Start;
        for (long group = 0; group < residues.Count; group++)
        {
            long exponent = residues.Root(group) * edge.BlockRows * width;
            for (long index = 0; index < edge.Blocks.Length; index++, place += 2)
            {
                Write(place, exponent, edge.Block(index / edge.Slots, (int)(index % edge.Slots)), residues.Order, scale);
            }
        }

        return table;
    }
}
