using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using static System.FormattableString;

namespace Dealias.Engine;

/// <summary>The memory of a block: equal runs for the inputs, then for the outputs.</summary>
/// <param name="start">The first input's run.</param>
/// <param name="stride">The scalars from one array's run to the next.</param>
/// <param name="inputs">The number of inputs.</param>
/// <param name="outputs">The number of outputs.</param>
internal readonly unsafe struct Planes<T>(T* start, int stride, int inputs, int outputs)
    where T : unmanaged
{
    public int Inputs => inputs;

    public int Outputs => outputs;

    public int Stride => stride;

    /// <summary>What follows the last output.</summary>
    public T* End => start + ((inputs + outputs) * stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Input(int input) => start + (Checked(input, inputs, nameof(input)) * stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public T* Output(int output) => start + ((inputs + Checked(output, outputs, nameof(output))) * stride);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Checked(int index, int count, string name)
    {
        if ((uint)index >= (uint)count)
        {
            Refuse(index, count, name);
        }

        return index;
    }

    [DoesNotReturn]
    private static void Refuse(int index, int count, string name) =>
        throw new ArgumentOutOfRangeException(name, index, Invariant($"The plan's {name}s are numbered from 0 to {count - 1}."));
}
