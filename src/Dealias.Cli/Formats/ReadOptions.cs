namespace Dealias.Cli.Formats;

/// <summary>How to take a table of text.</summary>
internal sealed record ReadOptions
{
    /// <summary>The one column to read, by its name or its number from 1; or null for all.</summary>
    public string? Column { get; init; }

    /// <summary>Whether an empty cell, or one such as NA, reads as NaN.</summary>
    public bool AllowsMissing { get; init; }

    /// <summary>Hears how far the passes have come that find a table's shape.</summary>
    public IProgress<double>? Progress { get; init; }
}
