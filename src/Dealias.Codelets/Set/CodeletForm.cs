namespace Dealias.Codelets;

/// <summary>How a codelet's data is laid out.</summary>
internal enum CodeletForm : byte
{
    /// <summary>Packets whose lanes never meet.</summary>
    Packets,

    /// <summary>The array side of a split or merge has real and imaginary parts in turn: complex data, or packed real data.</summary>
    Interleaved,

    /// <summary>The array side of a split or merge is real.</summary>
    Real,

    /// <summary>A leaf whose lanes hold consecutive values of one transform, and which transposes them in registers.</summary>
    Tile,
}
