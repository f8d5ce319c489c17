using System.Numerics;
using Dealias.Model;

namespace Dealias.Mpi;

/// <summary>Symmetrizes a slab of modes. Where the last index is 0, they form a plane, or with two axes a line, in which −k may be another rank's.</summary>
/// <param name="channel">The ranks.</param>
/// <param name="slab">The slab.</param>
/// <param name="shape">The grid.</param>
internal sealed class SlabSymmetry(Channel channel, Slab slab, int[] shape)
{
    private readonly Complex[] _plane = new Complex[slab.Shape[0] * PlaneOf(slab, channel.Rank).Columns.Length];
    private readonly Complex[] _mirrored = new Complex[slab.Shape[0] * PlaneOf(slab, channel.Rank).Columns.Length];

    public void Run(Span<Complex> modes)
    {
        (int rows, int width, int cell) = (slab.Shape[0], slab.Shape[1], slab.CellElements);
        int columns = _plane.Length / rows;
        for (int place = 0; place < _plane.Length; place++)
        {
            _plane[place] = modes[((place / columns * width) + (place % columns)) * cell];
        }

        int sum = shape.Length == 3 ? shape[1] / 2 * 2 : 0;
        channel.Shuffle.Run<Complex>(_plane, rank => PlaneOf(slab, rank), _mirrored, rank => PlaneOf(slab, rank).Mirrored(sum), 1);
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < width; column++)
            {
                Span<Complex> line = modes.Slice(((row * width) + column) * cell, cell);
                if (IsNyquist(0, row) || IsNyquist(1, slab.Start + column))
                {
                    line.Clear();
                    continue;
                }

                if (column < columns)
                {
                    line[0] = (0.5 * line[0]) + (0.5 * Complex.Conjugate(_mirrored[(((rows / 2 * 2) - row) * columns) + columns - 1 - column]));
                }

                line[^1] = shape.Length == 3 && IsNyquist(2, cell - 1) ? 0 : line[^1];
            }
        }
    }

    private static Patch PlaneOf(Slab slab, int rank)
    {
        Patch held = slab.PatchOf(rank);
        return slab.Shape.Length == 3 ? held : held with { Columns = new Extent(0, held.Columns.Contains(0) ? 1 : 0) };
    }

    private bool IsNyquist(int axis, int index) => shape[axis] % 2 == 0 && index == (axis == shape.Length - 1 ? shape[axis] / 2 : 0);
}
