namespace Dealias.Model;

/// <summary>The indices from <paramref name="Start"/> up to, but not including, <paramref name="End"/>.</summary>
internal readonly record struct Extent(long Start, long End)
{
    public long Length => End - Start;

    /// <summary>The numbers of the runs of <paramref name="size"/> indices that this touches.</summary>
    public Extent InRunsOf(long size) => new(Integers.FloorDivide(Start, size), Integers.CeilingDivide(End, size));

    public Extent Times(long factor) => new(Start * factor, End * factor);

    public Extent Shifted(long distance) => new(Start + distance, End + distance);

    public Extent Within(Extent other) => new(Math.Max(Start, other.Start), Math.Min(End, other.End));

    public bool Contains(long index) => Start <= index && index < End;

    public bool Contains(Extent other) => Start <= other.Start && other.End <= End;
}

/// <summary>The indices of a part of an array. A problem of lower rank has index 0 alone on its leading axes.</summary>
internal readonly record struct Box(Extent Planes, Extent Rows, Extent Columns)
{
    /// <summary>One value for each axis of a problem, with a filler for the leading axes that it lacks.</summary>
    public static T[] InThreeAxes<T>(T[] values, T filler) =>
        [values.Length > 2 ? values[0] : filler, values.Length > 1 ? values[values.Length - 2] : filler, values[values.Length - 1]];
}
