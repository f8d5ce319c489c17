using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>A box of planes, rows and columns, cut into pieces that are numbered in row-major order.</summary>
internal sealed class Grid
{
    private readonly Extent[] _whole;
    private readonly long[] _lengths;
    private readonly long _down;
    private readonly long _across;

    /// <param name="whole">The indices on each of the three axes.</param>
    /// <param name="lengths">A piece's lengths. The last piece on an axis may be shorter.</param>
    public Grid(Extent[] whole, long[] lengths)
    {
        (_whole, _lengths) = (whole, lengths);
        (_down, _across) = (Integers.CeilingDivide(whole[1].Length, lengths[1]), Integers.CeilingDivide(whole[2].Length, lengths[2]));
        Count = Integers.CeilingDivide(whole[0].Length, lengths[0]) * _down * _across;
    }

    public long Count { get; }

    public Box this[long piece]
    {
        get
        {
            long row = piece / _across;
            long plane = row / _down;
            return new Box(Part(0, plane), Part(1, row - (plane * _down)), Part(2, piece - (row * _across)));
        }
    }

    /// <summary>How many of some pieces, from the first on, make a box together: those left in its row, or whole rows of one plane.</summary>
    public long Joinable(Extent pieces)
    {
        long row = Math.DivRem(pieces.Start, _across, out long column);
        return column > 0 || pieces.Length < _across ? Math.Min(pieces.Length, _across - column)
            : Math.Min(pieces.Length / _across, _down - (row % _down)) * _across;
    }

    private Extent Part(int axis, long number)
    {
        long start = _whole[axis].Start + (number * _lengths[axis]);
        return new Extent(start, Math.Min(start + _lengths[axis], _whole[axis].End));
    }
}
