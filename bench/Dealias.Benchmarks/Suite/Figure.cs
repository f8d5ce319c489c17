namespace Dealias.Benchmarks.Suite;

/// <summary>One measured number, and the target that it is held to.</summary>
/// <param name="Case">What was measured.</param>
/// <param name="Value">The figure.</param>
/// <param name="Detail">The times behind it.</param>
internal sealed record Figure(string Case, double Value, string Detail = "")
{
    public double? AtLeast { get; init; }

    public double? AtMost { get; init; }

    public bool IsShort => Value < AtLeast || Value > AtMost;

    /// <summary>A time to three digits, in the unit that suits it.</summary>
    public static string Time(double microseconds) => microseconds switch
    {
        < 999.5 => $"{microseconds:G3} µs",
        < 999.5e3 => $"{microseconds / 1e3:G3} ms",
        _ => $"{microseconds / 1e6:G3} s",
    };

    /// <summary>One time over another.</summary>
    public static Figure Ratio(string name, double[] times) => new(name, times[0] / times[1], $"{Time(times[0])} against {Time(times[1])}");

    /// <summary>The figure as a row of a Markdown table.</summary>
    public override string ToString()
    {
        string target = AtLeast is { } least ? $"≥ {least:0.###}" : AtMost is { } most ? $"≤ {most:0.###}" : "";
        return $"| {Case} | {Value:0.00} | {target}{(IsShort ? " (missed)" : "")} | {Detail} |";
    }
}
