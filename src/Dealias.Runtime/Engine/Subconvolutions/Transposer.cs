using System.Numerics;
using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>
/// Moves W rows of packets into the lanes and back, a square of W × W values at a time. Each move needs room for W offsets.
/// </summary>
internal readonly unsafe struct Transposer<T>(Builder<T> builder)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly EdgeCodelet<T> _toLanes = builder.Edge(CodeletUses.Transpose(builder.Target, CodeletKind.RowsToLanes));
    private readonly EdgeCodelet<T> _toRows = builder.Edge(CodeletUses.Transpose(builder.Target, CodeletKind.LanesToRows));
    private readonly int _lanes = builder.Target.Lanes;

    public void ToLanes(T** rows, nint* offsets, T* lanes, nuint squares) => Transpose(_toLanes, rows, offsets, lanes, squares);

    public void ToRows(T** rows, nint* offsets, T* lanes, nuint squares) => Transpose(_toRows, rows, offsets, lanes, squares);

    private void Transpose(EdgeCodelet<T> codelet, T** rows, nint* offsets, T* lanes, nuint squares)
    {
        for (int row = 0; row < _lanes; row++)
        {
            offsets[row] = ((nint)rows[row] - (nint)rows[0]) >> (sizeof(T) == 8 ? 3 : 2);
        }

        codelet.Run(ref *rows[0], ref *offsets, ref *lanes, 0, ref *lanes, squares);
    }
}
