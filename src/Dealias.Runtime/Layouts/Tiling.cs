using Dealias.Planning;

namespace Dealias.Layouts;

/// <summary>The indices of a part of an array. A problem of lower rank has index 0 alone on its leading axes.</summary>
internal readonly record struct Box(Extent Planes, Extent Rows, Extent Columns);

/// <summary>A box of planes, rows and columns, cut into tiles that are numbered in row-major order.</summary>
internal sealed class Tiling
{
    private readonly Extent[] _whole;
    private readonly long[] _lengths;
    private readonly long _down;
    private readonly long _across;

    /// <param name="whole">The indices on each of the three axes.</param>
    /// <param name="lengths">A tile's lengths. The last tile on an axis may be shorter.</param>
    public Tiling(Extent[] whole, long[] lengths)
    {
        (_whole, _lengths) = (whole, lengths);
        (_down, _across) = (Integers.CeilingDivide(whole[1].Length, lengths[1]), Integers.CeilingDivide(whole[2].Length, lengths[2]));
        Count = Integers.CeilingDivide(whole[0].Length, lengths[0]) * _down * _across;
    }

    public long Count { get; }

    public Box this[long tile]
    {
        get
        {
            long row = tile / _across;
            long plane = row / _down;
            return new Box(Part(0, plane), Part(1, row - (plane * _down)), Part(2, tile - (row * _across)));
        }
    }

    /// <summary>One value for each axis of a problem, with a filler for the leading axes that it lacks.</summary>
    public static T[] InThreeAxes<T>(T[] values, T filler) =>
        [values.Length > 2 ? values[0] : filler, values.Length > 1 ? values[values.Length - 2] : filler, values[values.Length - 1]];

    private Extent Part(int axis, long number)
    {
        long start = _whole[axis].Start + (number * _lengths[axis]);
        return new Extent(start, Math.Min(start + _lengths[axis], _whole[axis].End));
    }
}
