using Dealias.Codelets;
using Dealias.Model;

namespace Dealias.Layouts;

/// <summary>
/// How the first split numbers the scalars of the caller's arrays: row-major, over the indices that the buffers hold, with rows
/// rounded up to whole vectors. An array whose memory is in just that order is read where it lies.
/// </summary>
internal sealed record Storage(Operands Operands, CodeletForm Form)
{
    /// <summary>The scalars of a row, counted from index 0 of the last axis.</summary>
    public Extent Columns(int array)
    {
        Extent last = Operands.Extents[array][Operands.Rank - 1];
        return new Extent(last.Start, last.Start + Integers.RoundUp(last.Length, Operands.Target.Lanes)).Times(Form == CodeletForm.Real ? 1 : 2);
    }

    /// <summary>The rows of a plane, in three dimensions.</summary>
    public Extent Rows(int array) => Operands.Rank == 3 ? Operands.Extents[array][1] : new Extent(0, 1);

    /// <summary>The numbers of all the scalars of an array.</summary>
    public Extent Scalars(int array) =>
        Operands.Rank == 1 ? Columns(array) : Operands.Extents[array][0].Times(checked(Rows(array).Length * Columns(array).Length));
}
