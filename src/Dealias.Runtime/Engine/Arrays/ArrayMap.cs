using Dealias.Layouts;
using Dealias.Planning;

namespace Dealias.Engine;

/// <summary>An array as an edge reads or writes it: one long run of scalars, numbered as <see cref="Storage"/> says.</summary>
/// <remarks>
/// Where memory holds a part of that run as it is, codelets use it in place. The rest passes through a small stage, which is how ragged
/// rows, windows, boundaries, strides and reversal all cost no padded copy.
/// </remarks>
internal readonly struct ArrayMap
{
    public ArrayMap(in ArrayView view, Storage storage, int array)
    {
        View = view;
        Rank = storage.Operands.Rank;
        Rows = storage.Rows(array);
        Columns = storage.Columns(array);
        AxisView first = Rank == 1 ? view.Columns : Rank == 2 ? view.Rows : view.Planes;
        long slice = Rank == 1 ? view.ElementScalars : Rows.Length * Columns.Length;
        Live = first.Live.Times(slice);

        bool wholeColumns = Rank < 2 || (HasPlainColumns && view.Columns.Interior.Times(view.ElementScalars) == Columns);
        bool wholeRows = Rank < 3 || (view.Rows.Interior == Rows && view.Rows.Stride == Columns.Length);
        if (wholeColumns && wholeRows && first.Stride == slice && !view.Conjugates)
        {
            Direct = first.Interior.Times(slice);
            DirectOffset = view.Origin + (view.Planes.Shift * view.Planes.Stride) + (view.Rows.Shift * view.Rows.Stride)
                + (view.Columns.Shift * view.Columns.Stride) + (Rank > 1 ? Columns.Start : 0) + (Rank > 2 ? Rows.Start * Columns.Length : 0);
        }
    }

    /// <summary>A buffer of the engine's own, which holds just these scalars, in order.</summary>
    public ArrayMap(Extent scalars)
    {
        View = ArrayView.Of([new AxisView(scalars.Length, 1, scalars, -scalars.Start)], 1);
        (Rank, Live, Direct, DirectOffset) = (1, scalars, scalars, -scalars.Start);
    }

    public ArrayView View { get; }

    public int Rank { get; }

    /// <summary>The rows that are numbered in each plane.</summary>
    public Extent Rows { get; }

    /// <summary>The scalars that are numbered in each row.</summary>
    public Extent Columns { get; }

    /// <summary>Outside this, every scalar is zero or unwanted.</summary>
    public Extent Live { get; }

    /// <summary>The scalars that lie in memory in order.</summary>
    public Extent Direct { get; }

    /// <summary>The offset at which scalar 0 would lie, if it were among those.</summary>
    public long DirectOffset { get; }

    /// <summary>Whether the interior of each row lies in memory as it is.</summary>
    public bool HasPlainColumns => View.Columns.Stride == View.ElementScalars && !View.Conjugates;

    /// <summary>Finds a run of scalars in memory, if it lies there in order.</summary>
    public bool TryLocate(long start, long count, out long offset)
    {
        offset = DirectOffset + start;
        if (Direct.Start <= start && start + count <= Direct.End)
        {
            return true;
        }

        if (Rank == 1 || count > Columns.Length || !HasPlainColumns)
        {
            return false;
        }

        RowCursor cursor = new(this, start);
        bool found = cursor.TryOffset(this, out offset);
        offset += cursor.Column + (View.Columns.Shift * View.ElementScalars);
        return found && View.Columns.Interior.Times(View.ElementScalars).Contains(new Extent(cursor.Column, cursor.Column + count));
    }
}
