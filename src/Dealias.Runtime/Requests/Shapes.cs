using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Dealias.Requests;

/// <summary>Checks shapes, and arrays against them.</summary>
internal static class Shapes
{
    public const int MostAxes = 3;

    public static string Spell(ReadOnlySpan<int> shape) =>
        $"({string.Join(", ", shape.ToArray().Select(length => Invariant($"{length}")))})";

    public static int[] Of(Array array, string name)
    {
        ArgumentNullException.ThrowIfNull(array, name);
        int[] shape = new int[array.Rank];
        for (int axis = 0; axis < shape.Length; axis++)
        {
            shape[axis] = array.GetLength(axis);
        }

        return shape;
    }

    /// <summary>The number of elements in a shape.</summary>
    /// <exception cref="ArgumentException">The shape has no axes, is empty, or is too large.</exception>
    public static int Count(ReadOnlySpan<int> shape, string name)
    {
        double count = 1;
        foreach (int length in shape)
        {
            count *= length > 0
                ? length
                : throw new ArgumentException($"The shape is {Spell(shape)}, but every length should be at least 1.", name);
        }

        return shape.IsEmpty ? throw new ArgumentException("The shape has no axes, but it should have at least one.", name)
            : count > int.MaxValue ? throw new ArgumentException(
                Invariant($"The shape {Spell(shape)} has {count:F0} elements, but an array can have at most {int.MaxValue}."), name)
            : (int)count;
    }

    /// <summary>The elements of an array of any rank, once it is known to have a shape.</summary>
    public static Span<T> Flatten<T>(Array array, int[] shape, string name)
    {
        ArgumentNullException.ThrowIfNull(array, name);
        bool matches = array.Rank == shape.Length;
        for (int axis = 0; matches && axis < shape.Length; axis++)
        {
            matches = array.GetLength(axis) == shape[axis];
        }

        return matches
            ? MemoryMarshal.CreateSpan(ref Unsafe.As<byte, T>(ref MemoryMarshal.GetArrayDataReference(array)), array.Length)
            : throw new ArgumentException($"The array has the shape {Spell(Of(array, name))}, but the plan needs {Spell(shape)}.", name);
    }

    public static void CheckLength(int length, int expected, int[] shape, string name)
    {
        if (length != expected)
        {
            throw WrongLength(length, expected, shape, name);
        }
    }

    /// <summary>An output may be an input, element for element, or apart from it.</summary>
    public static unsafe void CheckOverlap<T>(T* input, int inputLength, string inputName, T* output, int outputLength, string outputName)
        where T : unmanaged
    {
        if (input != null && input < output + outputLength && output < input + inputLength && (input != output || inputLength != outputLength))
        {
            throw PartialOverlap(inputName, outputName);
        }
    }

    public static ArgumentException WrongLength(int length, long expected, int[] shape, string name) =>
        new(Invariant($"The {name} has {length} elements, but the plan needs {expected}, for the shape {Spell(shape)}."), name);

    public static ArgumentException PartialOverlap(string inputName, string outputName) =>
        new(
            $"The {outputName} overlaps the {inputName} in part, but it should be either the very same memory or apart from it.",
            outputName);
}
