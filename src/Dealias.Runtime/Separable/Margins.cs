using Dealias.Model;

namespace Dealias.Separable;

/// <summary>Writes a boundary's values beside the rows of a buffer, so that the pass along them stages nothing.</summary>
/// <example>Five mirrored taps on rows of 500 read the indices −2 up to 502. So each row's 2 goes to −2, 1 to −1, 498 to 500 and 497 to 501.</example>
internal sealed unsafe class Margins
{
    /// <summary>For each scalar of a row's margins, its place and that of its value.</summary>
    private readonly (int Target, int Source)[] _moves;
    private readonly bool _areZero;

    /// <param name="length">The elements in a row.</param>
    /// <param name="stride">The scalars in each.</param>
    /// <param name="reached">The indices that are read.</param>
    /// <param name="boundary">What lies beyond the row.</param>
    public Margins(int length, int stride, Extent reached, ConvolutionBoundary boundary)
    {
        List<(int, int)> moves = [];
        foreach (Extent side in (Extent[])[reached.Within(new(long.MinValue, 0)), reached.Within(new(length, long.MaxValue))])
        {
            for (long index = side.Start; index < side.End; index++)
            {
                long place = boundary == ConvolutionBoundary.Zero ? 0 : AxisView.Whole(length).StretchAt(index, boundary).Place;
                moves.AddRange(Enumerable.Range(0, stride).Select(part => ((int)(index * stride) + part, (int)(place * stride) + part)));
            }
        }

        (_moves, _areZero) = ([.. moves], boundary == ConvolutionBoundary.Zero);
    }

    public void Fill<T>(T* first, long rows, long pitch)
        where T : unmanaged
    {
        for (T* row = first; rows > 0; rows--, row += pitch)
        {
            foreach ((int target, int source) in _moves)
            {
                row[target] = _areZero ? default : row[source];
            }
        }
    }
}
