namespace Dealias.Generators.Algebra;

/// <summary>A place in memory, relative to the current turn of a codelet's loop.</summary>
/// <param name="Run">The run of memory.</param>
/// <param name="Offset">The distance from the run's cursor, in scalars.</param>
/// <param name="Slot">
/// The block or packet of data that it belongs to, or −1 for a table. An input and an output may be the same memory slot for slot,
/// so a store waits for every load from its slot.
/// </param>
internal readonly record struct Address(MemoryRun Run, int Offset, int Slot = -1)
{
    public static Address operator +(Address address, int scalars) => address with { Offset = address.Offset + scalars };
}

/// <summary>A run of memory that a codelet walks through.</summary>
/// <param name="Name">The name of the reference to its start.</param>
/// <param name="Cursor">The name of the index that walks it, or null if every turn reads the same place.</param>
/// <param name="Start">The expression for its start, or null if the reference is a parameter.</param>
internal sealed record MemoryRun(string Name, string? Cursor, string? Start = null)
{
    /// <summary>For a run among several. From main memory, this was about 5% faster than 512, and 8% faster than no prefetching.</summary>
    public const int NearPrefetchBytes = 1536;

    /// <summary>For the only run that comes from afar. A prepared kernel took up to a third longer with the near distance.</summary>
    public const int FarPrefetchBytes = 4096;

    /// <summary>Whether stores to it bypass the caches.</summary>
    public bool IsStreamed { get; init; }

    /// <summary>How far ahead each load from it asks for what later turns will load, or 0 if it does not.</summary>
    public int PrefetchBytes { get; init; }
}
