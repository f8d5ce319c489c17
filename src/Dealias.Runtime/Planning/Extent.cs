namespace Dealias.Planning;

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
