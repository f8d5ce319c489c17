using System.Numerics;

namespace Dealias;

/// <summary>What a general convolution does between its transforms: it makes the spectra of the outputs from those of the inputs.</summary>
/// <remarks>
/// Implement it with a struct, which may hold parameters and may be a ref struct. Each output value must depend only on the input values
/// at the same index and on their wavenumbers. Blocks come in no particular order and on several threads at once, each to a fresh copy of
/// the struct, and a value may come more than once. An exception ends the call and reaches its caller.
/// </remarks>
public interface IMultiplier
{
    /// <summary>Writes every value of every output of a block.</summary>
    /// <typeparam name="T"><see cref="float"/> in a plan of floats, and otherwise <see cref="double"/>.</typeparam>
    /// <param name="block">The block. Its spans are valid until this returns.</param>
    void Multiply<T>(SpectrumBlock<T> block)
        where T : unmanaged, IFloatingPointIeee754<T>;
}
