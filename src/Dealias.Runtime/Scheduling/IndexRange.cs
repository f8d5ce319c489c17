namespace Dealias.Scheduling;

/// <summary>The indices [Start, Start + Length) of a loop.</summary>
internal readonly record struct IndexRange(int Start, int Length);
