namespace Dealias.Codelets;

/// <summary>Whether a codelet has twiddles, and whether it adds to its output.</summary>
internal enum CodeletVariant : byte
{
    /// <summary>Reads twiddles, if its kind has any, and overwrites its output.</summary>
    General,

    /// <summary>Serves the residues whose twiddles are all 1, and overwrites its output.</summary>
    Untwiddled,

    /// <summary>Reads twiddles, if its kind has any, and adds to its output.</summary>
    Accumulating,

    /// <summary>A general split, forward pass or product leaf for data beyond the near caches. It prefetches, and a split's stores bypass them.</summary>
    Streaming,
}
