using System.Runtime.CompilerServices;
using Dealias.Model;

namespace Dealias.Engine;

/// <summary>Walks a run of an array's scalars, a row at a time.</summary>
internal struct RowCursor
{
    public RowCursor(in ArrayMap map, long start)
    {
        Column = start;
        if (map.Rank > 1)
        {
            Row = Integers.FloorDivide(start, map.Columns.Length);
            Column = map.Columns.Start + start - (Row * map.Columns.Length);
        }

        if (map.Rank > 2)
        {
            Plane = Integers.FloorDivide(Row, map.Rows.Length);
            Row += map.Rows.Start - (Plane * map.Rows.Length);
        }
    }

    public long Plane { get; private set; }

    public long Row { get; private set; }

    /// <summary>The scalar within the row, counted from index 0 of the last axis.</summary>
    public long Column { get; private set; }

    /// <summary>The cursor some indices further along the first axis, or in one dimension, some scalars further.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly RowCursor Moved(in ArrayMap map, long indices, long scalars) =>
        map.Rank == 1 ? this with { Column = Column + scalars }
        : map.Rank == 2 ? this with { Row = Row + indices }
        : this with { Plane = Plane + indices };

    /// <summary>How many of the next scalars are in this row.</summary>
    public readonly long Available(in ArrayMap map, long count) => map.Rank == 1 ? count : Math.Min(count, map.Columns.End - Column);

    /// <summary>Finds the row's first element in memory, or returns false if the row is all zero or unwanted.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool TryOffset(in ArrayMap map, out long offset)
    {
        bool found = map.View.Planes.TryOffset(Plane, map.View.Boundary, out long plane)
            & map.View.Rows.TryOffset(Row, map.View.Boundary, out long row);
        offset = map.View.Origin + plane + row;
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void NextRow(in ArrayMap map)
    {
        Column = map.Columns.Start;
        if (++Row == map.Rows.End && map.Rank == 3)
        {
            Row = map.Rows.Start;
            Plane++;
        }
    }
}
