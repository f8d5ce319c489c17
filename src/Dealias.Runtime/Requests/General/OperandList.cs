using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace Dealias.Requests;

/// <summary>An array's place in a call.</summary>
/// <param name="Parameter">The parameter that holds it.</param>
/// <param name="Index">Its place in that list, or −1 if the parameter is just this array.</param>
/// <param name="Shape">The shape that it must have.</param>
/// <param name="ElementBytes">The size of an element.</param>
/// <param name="Use">What the call does with it.</param>
internal sealed record OperandRole(string Parameter, int Index, int[] Shape, int ElementBytes, OperandUse Use)
{
    public int Length { get; } = (int)Request.Stride(Shape, -1);

    /// <summary>The roles of a list of arrays.</summary>
    public static OperandRole[] List(string parameter, IEnumerable<int[]> shapes, int elementBytes, OperandUse use) =>
        [.. shapes.Select((shape, index) => new OperandRole(parameter, index, shape, elementBytes, use))];

    /// <summary>An output may be an input, element for element. Nothing else that is written may overlap anything.</summary>
    public static unsafe void CheckOverlaps(OperandRole[] roles, void** starts)
    {
        for (int written = roles.Length - 1; roles[written].Use != OperandUse.Input; written--)
        {
            byte* end = (byte*)starts[written] + ((long)roles[written].Length * roles[written].ElementBytes);
            for (int other = 0; other < written; other++)
            {
                bool mayCoincide = roles[other].Use == OperandUse.Input && roles[written].Use == OperandUse.Output;
                byte* otherEnd = (byte*)starts[other] + ((long)roles[other].Length * roles[other].ElementBytes);
                if (starts[written] < otherEnd && starts[other] < end && !(mayCoincide && starts[other] == starts[written] && otherEnd == end))
                {
                    string rule = mayCoincide ? " in part, but it should be either the very same memory or" : ", but it should be";
                    throw new ArgumentException($"{roles[written]} overlaps {roles[other]}{rule} apart from it.", roles[written].Parameter);
                }
            }
        }
    }

    public override string ToString() => Index < 0 ? Parameter : Invariant($"{Parameter}[{Index}]");
}

internal enum OperandUse
{
    Input,
    Output,
    Transform,
}

/// <summary>What runs once the arrays of a call are pinned.</summary>
internal unsafe delegate void PinnedCall<TState>(OperandRole[] roles, void** arrays, in TState state);

/// <summary>The arrays of one call, numbered through as their roles are: the inputs, the outputs, and any transforms.</summary>
internal readonly unsafe ref struct OperandList<T>(
    OperandRole[] roles, ReadOnlySpan<Operand<T>> inputs, ReadOnlySpan<Operand<T>> outputs, ReadOnlySpan<Operand<Complex>> transforms = default)
    where T : unmanaged
{
    private readonly ReadOnlySpan<Operand<T>> _inputs = inputs;
    private readonly ReadOnlySpan<Operand<T>> _outputs = outputs;
    private readonly ReadOnlySpan<Operand<Complex>> _transforms = transforms;

    /// <summary>Checks each array and pins it, and then makes a call.</summary>
    /// <param name="arrays">Room for the addresses.</param>
    /// <param name="call">The call.</param>
    /// <param name="state">Its last argument.</param>
    public void Pin<TState>(void** arrays, PinnedCall<TState> call, in TState state)
    {
        CheckCount(_inputs.Length, OperandUse.Input, nameof(inputs));
        CheckCount(_outputs.Length, OperandUse.Output, nameof(outputs));
        CheckCount(_transforms.Length, OperandUse.Transform, nameof(transforms));
        Pin(arrays, 0, call, state);
    }

    private static ref byte Start<TElement>(Span<TElement> elements) => ref Unsafe.As<TElement, byte>(ref MemoryMarshal.GetReference(elements));

    private void CheckCount(int count, OperandUse use, string name)
    {
        int expected = 0;
        foreach (OperandRole role in roles)
        {
            expected += role.Use == use ? 1 : 0;
        }

        if (count != expected)
        {
            throw new ArgumentException(Invariant($"The list of {name} has {count} arrays, but the plan needs {expected}."), name);
        }
    }

    /// <summary>Each array is pinned for the life of a stack frame, which needs no handle.</summary>
    private void Pin<TState>(void** arrays, int array, PinnedCall<TState> call, in TState state)
    {
        if (array == roles.Length)
        {
            call(roles, arrays, state);
            return;
        }

        (OperandRole role, int output) = (roles[array], array - _inputs.Length);
        fixed (byte* start = &(output >= _outputs.Length ? ref Start(_transforms[output - _outputs.Length].Elements(role))
            : ref Start((output < 0 ? _inputs[array] : _outputs[output]).Elements(role))))
        {
            arrays[array] = start;
            Pin(arrays, array + 1, call, state);
        }
    }
}
