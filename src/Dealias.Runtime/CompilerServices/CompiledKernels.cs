using System.ComponentModel;

namespace Dealias.CompilerServices;

/// <summary>What the generator writes for one plan on one instruction set. It is for generated code only.</summary>
/// <typeparam name="T">The type of the scalars.</typeparam>
/// <param name="recipe">The text of the recipe that the codelets were compiled for.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class CompiledKernels<T>(string recipe)
    where T : unmanaged
{
    internal Recipe Recipe { get; } = Recipe.Parse(recipe);

    /// <summary>Finds a codelet.</summary>
    /// <param name="name">Its kind and its constants.</param>
    /// <returns>The codelet, or null if there is none of that name.</returns>
    public abstract object? Find(string name);

    /// <summary>Runs the whole of a short one-dimensional convolution. Nothing is checked.</summary>
    /// <param name="signal">The signal.</param>
    /// <param name="kernel">The kernel.</param>
    /// <param name="output">The result.</param>
    /// <param name="scratch">Aligned room for the buffers.</param>
    /// <param name="table">The twiddles.</param>
    /// <returns>Whether it did. If not, as when a value is not finite or overflows, the output is undefined.</returns>
    public virtual bool TryConvolve(ref T signal, ref T kernel, ref T output, ref T scratch, ref T table) => false;
}
