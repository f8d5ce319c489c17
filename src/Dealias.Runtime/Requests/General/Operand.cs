using System.Runtime.InteropServices;
using Dealias.Requests;
using static System.FormattableString;

namespace Dealias;

/// <summary>
/// One array in a list of a plan's inputs or outputs. Arrays and memory convert to it without copying, so write <c>[f, g]</c>.
/// </summary>
/// <typeparam name="T">The type of the elements.</typeparam>
/// <remarks>
/// An array of two or three axes must have the plan's shape. Anything flat must have its length, and is read as row-major.
/// </remarks>
public readonly struct Operand<T>
    where T : unmanaged
{
    private readonly Array? _array;
    private readonly Memory<T> _memory;
    private readonly bool _isMemory;
    private readonly bool _isReadOnly;

    private Operand(Array array) => _array = array;

    private Operand(Memory<T> memory, bool isReadOnly) => (_memory, _isMemory, _isReadOnly) = (memory, true, isReadOnly);

    /// <summary>Refers to a flat array.</summary>
    /// <param name="array">The array.</param>
    public static implicit operator Operand<T>(T[] array) => new(array);

    /// <summary>Refers to an array of two axes.</summary>
    /// <param name="array">The array.</param>
    public static implicit operator Operand<T>(T[,] array) => new(array);

    /// <summary>Refers to an array of three axes.</summary>
    /// <param name="array">The array.</param>
    public static implicit operator Operand<T>(T[,,] array) => new(array);

    /// <summary>Refers to memory.</summary>
    /// <param name="memory">The memory.</param>
    public static implicit operator Operand<T>(Memory<T> memory) => new(memory, isReadOnly: false);

    /// <summary>Refers to memory that can only be an input.</summary>
    /// <param name="memory">The memory.</param>
    public static implicit operator Operand<T>(ReadOnlyMemory<T> memory) => new(MemoryMarshal.AsMemory(memory), isReadOnly: true);

    /// <summary>The elements, once they are known to suit their place in a call.</summary>
    internal Span<T> Elements(OperandRole role)
    {
        if (_array is null && !_isMemory)
        {
            throw new ArgumentNullException(role.Parameter, $"{role} is null, but it should be an array.");
        }

        if (_isReadOnly && role.Use != OperandUse.Input)
        {
            throw new ArgumentException($"{role} is read-only memory, but it is to be written.", role.Parameter);
        }

        Span<T> elements = _array is null ? _memory.Span
            : _array.Rank == 1 ? (T[])_array
            : Shapes.Flatten<T>(_array, role.Shape, role.Parameter);
        return elements.Length == role.Length ? elements : throw new ArgumentException(
            Invariant(
                $"{role} has {elements.Length} elements, but the plan needs {role.Length}, for the shape {Shapes.Spell(role.Shape)}."),
            role.Parameter);
    }
}
