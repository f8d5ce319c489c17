namespace Dealias.Generators.Algebra;

/// <summary>What a node does with its operands a, b and c. Each is one vector instruction.</summary>
internal enum Operation
{
    /// <summary>The same number in each lane.</summary>
    Constant,

    /// <summary>A vector from memory.</summary>
    Load,

    /// <summary>A scalar from memory, in each lane.</summary>
    Broadcast,

    /// <summary>Writes a to memory.</summary>
    Store,

    /// <summary>−a.</summary>
    Negate,

    /// <summary>a + b.</summary>
    Add,

    /// <summary>a − b.</summary>
    Subtract,

    /// <summary>ab.</summary>
    Multiply,

    /// <summary>ab + c.</summary>
    MultiplyAdd,

    /// <summary>ab − c.</summary>
    MultiplySubtract,

    /// <summary>−ab + c.</summary>
    NegatedMultiplyAdd,

    /// <summary>−ab − c.</summary>
    NegatedMultiplySubtract,

    /// <summary>Picks lanes of a, or of a followed by b.</summary>
    Shuffle,
}
