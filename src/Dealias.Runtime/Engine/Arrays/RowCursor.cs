using Dealias.Planning;

namespace Dealias.Engine;

/// <summary>Walks a run of an array's scalars, a row at a time.</summary>
internal struct RowCursor
{
    private long _plane;
    private long _row;

    public RowCursor(in ArrayMap map, long start)
    {
        Column = start;
        if (map.Rank > 1)
        {
            _row = Integers.FloorDivide(start, map.Columns.Length);
            Column = map.Columns.Start + start - (_row * map.Columns.Length);
        }

        if (map.Rank > 2)
        {
            _plane = Integers.FloorDivide(_row, map.Rows.Length);
            _row += map.Rows.Start - (_plane * map.Rows.Length);
        }
    }

    /// <summary>The scalar within the row, counted from index 0 of the last axis.</summary>
    public long Column { get; private set; }

    /// <summary>How many of the next scalars are in this row.</summary>
    public readonly long Available(in ArrayMap map, long count) => map.Rank == 1 ? count : Math.Min(count, map.Columns.End - Column);

    /// <summary>Finds the row's first element in memory, or returns false if the row is all zero or unwanted.</summary>
    public readonly bool TryOffset(in ArrayMap map, out long offset)
    {
        bool found = map.View.Planes.TryOffset(_plane, map.View.Boundary, out long plane) & map.View.Rows.TryOffset(_row, map.View.Boundary, out long row);
        offset = map.View.Origin + plane + row;
        return found;
    }

    public void NextRow(in ArrayMap map)
    {
        Column = map.Columns.Start;
        if (++_row == map.Rows.End && map.Rank == 3)
        {
            _row = map.Rows.Start;
            _plane++;
        }
    }
}
