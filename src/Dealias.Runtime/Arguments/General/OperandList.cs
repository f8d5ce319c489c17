using System.Numerics;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Dealias.Arguments;

/// <summary>An array's place in a call.</summary>
/// <param name="Parameter">The parameter that holds it.</param>
/// <param name="Index">Its place in that list, or −1 if the parameter is just this array.</param>
/// <param name="Shape">The shape that it must have.</param>
/// <param name="Length">The number of elements in that.</param>
/// <param name="IsWritten">Whether the call writes it.</param>
internal readonly record struct OperandRole(string Parameter, int Index, int[] Shape, int Length, bool IsWritten)
{
    public override string ToString() => Index < 0 ? Parameter : Invariant($"{Parameter}[{Index}]");
}

/// <summary>The arrays of one call, numbered through: the inputs, the outputs, and any transforms.</summary>
internal readonly ref struct OperandList<T>
    where T : unmanaged
{
    private readonly MultiArrayRequest _request;
    private readonly ReadOnlySpan<Operand<T>> _inputs;
    private readonly ReadOnlySpan<Operand<T>> _outputs;

    public OperandList(MultiArrayRequest request, ReadOnlySpan<Operand<T>> inputs, ReadOnlySpan<Operand<T>> outputs)
    {
        CheckCount(inputs.Length, request.InputShapes.Length, nameof(inputs));
        CheckCount(outputs.Length, request.Problem.OutputCount, nameof(outputs));
        _request = request;
        _inputs = inputs;
        _outputs = outputs;
    }

    /// <summary>Whether the only output was a parameter by itself.</summary>
    public bool HasLoneOutput { get; init; }

    public ReadOnlySpan<Operand<Complex>> Transforms { get; init; }

    /// <summary>The role of every transform, but for its index.</summary>
    public OperandRole TransformRole { get; init; }

    public int Count => FirstTransform + Transforms.Length;

    public int FirstOutput => _inputs.Length;

    public int FirstTransform => _inputs.Length + _outputs.Length;

    public static void CheckCount(int count, int expected, string name)
    {
        if (count != expected)
        {
            throw new ArgumentException(Invariant($"The list of {name} has {count} arrays, but the plan needs {expected}."), name);
        }
    }

    /// <summary>An input or an output, checked.</summary>
    public Span<T> Elements(int array) => (array < FirstOutput ? _inputs[array] : _outputs[array - FirstOutput]).Elements(Role(array));

    /// <summary>The start of any array, checked.</summary>
    public ref byte Start(int array) => ref array < FirstTransform
        ? ref MemoryMarshal.GetReference(MemoryMarshal.AsBytes(Elements(array)[..1]))
        : ref MemoryMarshal.GetReference(MemoryMarshal.AsBytes(Transforms[array - FirstTransform].Elements(Role(array))[..1]));

    /// <summary>An output may be an input, element for element. Nothing else that is written may overlap anything.</summary>
    public unsafe void CheckOverlaps(void** starts)
    {
        for (int written = FirstOutput; written < Count; written++)
        {
            byte* end = (byte*)starts[written] + Bytes(written);
            for (int other = 0; other < written; other++)
            {
                bool mayCoincide = other < FirstOutput && written < FirstTransform;
                byte* otherEnd = (byte*)starts[other] + Bytes(other);
                if (starts[written] < otherEnd && starts[other] < end
                    && !(mayCoincide && starts[other] == starts[written] && otherEnd == end))
                {
                    string rule = mayCoincide ? " in part, but it should be either the very same memory or" : ", but it should be";
                    throw new ArgumentException($"{Role(written)} overlaps {Role(other)}{rule} apart from it.", Role(written).Parameter);
                }
            }
        }
    }

    private unsafe long Bytes(int array) =>
        array < FirstOutput ? (long)_request.InputLengths[array] * sizeof(T)
        : array < FirstTransform ? (long)_request.OutputLength * sizeof(T)
        : (long)TransformRole.Length * sizeof(Complex);

    private OperandRole Role(int array) =>
        array < FirstOutput ? new("inputs", array, _request.InputShapes[array], _request.InputLengths[array], IsWritten: false)
        : array >= FirstTransform ? TransformRole with { Index = array - FirstTransform }
        : HasLoneOutput ? new("output", -1, _request.OutputShape, _request.OutputLength, IsWritten: true)
        : new("outputs", array - FirstOutput, _request.OutputShape, _request.OutputLength, IsWritten: true);
}
