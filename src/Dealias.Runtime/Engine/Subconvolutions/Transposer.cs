using System.Numerics;
using Dealias.Codelets;
using Dealias.Layouts;

namespace Dealias.Engine;

/// <summary>Moves W rows of packets, at any offsets from the first, into the lanes and back, a square of W × W values at a time.</summary>
internal readonly unsafe struct Transposer<T>(Builder<T> builder)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly EdgeCodelet<T> _toLanes = builder.Edge(CodeletUses.Transpose(builder.Target, CodeletKind.RowsToLanes));
    private readonly EdgeCodelet<T> _toRows = builder.Edge(CodeletUses.Transpose(builder.Target, CodeletKind.LanesToRows));

    public void ToLanes(T* row, nint* offsets, T* lanes, nuint squares) => _toLanes.Run(ref *row, ref *offsets, ref *lanes, 0, ref *lanes, squares);

    public void ToRows(T* row, nint* offsets, T* lanes, nuint squares) => _toRows.Run(ref *row, ref *offsets, ref *lanes, 0, ref *lanes, squares);
}
