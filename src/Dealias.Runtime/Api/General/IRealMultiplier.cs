namespace Dealias;

/// <summary>What a Hermitian convolution does in physical space, where its fields are real.</summary>
/// <remarks>
/// Implement it with a struct, which may hold parameters and may be a ref struct. Each output value must depend only on the input values
/// at the same index. Blocks come in no particular order and on several threads at once, each to a fresh copy of the struct, and a value
/// may come more than once. An exception ends the call and reaches its caller.
/// </remarks>
public interface IRealMultiplier
{
    /// <summary>Writes every value of every output of a block.</summary>
    /// <param name="block">The block. Its spans are valid until this returns.</param>
    void Multiply(RealBlock block);
}
