using System.Globalization;
using Dealias.Codelets;
using Dealias.Generators.Algebra;
using static System.FormattableString;

namespace Dealias.Generators.Emission;

/// <summary>Spells one instruction in C#, with the intrinsics of one target.</summary>
internal sealed class Dialect(VectorTarget target)
{
    private readonly string _vector = Invariant($"Vector{8 * target.Lanes * target.ScalarBytes}");
    private readonly bool _isScalar = target.Lanes == 1;

    public string Scalar => target.IsSingle ? "float" : "double";

    /// <summary>The namespaces that codelets use.</summary>
    public static string[] Namespaces =>
    [
        "System.Runtime.CompilerServices", "System.Runtime.Intrinsics", "System.Runtime.Intrinsics.Arm", "System.Runtime.Intrinsics.X86",
        "Dealias.CompilerServices",
    ];

    /// <summary>The expression for whether the processor has an instruction set, or null if all have it.</summary>
    public static string? Support(InstructionSet set) => set switch
    {
        InstructionSet.Avx512 => "Avx512F.IsSupported",
        InstructionSet.Avx2 => "Avx2.IsSupported && Fma.IsSupported",
        InstructionSet.Sse => "Sse2.IsSupported",
        InstructionSet.Neon => "AdvSimd.Arm64.IsSupported",
        _ => null,
    };

    /// <summary>The expression for a node, given those of its operands.</summary>
    public string Spell(Node node, string[] x) => node.Operation switch
    {
        Operation.Constant => Splat(Literal(node.Value)),
        Operation.Broadcast => Splat(Element(node.Address)),
        Operation.Load => _isScalar ? Element(node.Address) : $"{_vector}.LoadUnsafe({Place(node.Address)})",
        Operation.Store when node.Address.Run.IsStreamed => $"CacheHints.Stream({x[0]}, {Place(node.Address)})",
        Operation.Store => _isScalar ? $"{Element(node.Address)} = {x[0]}" : $"{_vector}.StoreUnsafe({x[0]}, {Place(node.Address)})",
        Operation.Negate => $"-{x[0]}",
        Operation.Add => $"{x[0]} + {x[1]}",
        Operation.Subtract => $"{x[0]} - {x[1]}",
        Operation.Multiply => $"{x[0]} * {x[1]}",
        Operation.Shuffle => ShuffleDialect.Spell(target, node.Lanes, x),
        _ => target.InstructionSet == InstructionSet.Neon ? FusedOnArm(node.Operation, x) : FusedOnX86(node.Operation, x),
    };

    /// <summary>The expression for the sum of the lanes of the vector at a place.</summary>
    public string SumOfLanes(string place) => _isScalar ? place : $"{_vector}.Sum({_vector}.LoadUnsafe(ref {place}))";

    /// <summary>The prefetch that goes with an instruction, or null. A packet needs one for each cache line.</summary>
    public string? Prefetch(Node node) =>
        node is { Operation: Operation.Load, Address.Run.PrefetchBytes: > 0 and int ahead } && node.Address.Offset * target.ScalarBytes % 64 == 0
            ? $"CacheHints.Prefetch({Place(node.Address + (ahead / target.ScalarBytes))})"
            : null;

    // With a signed offset, the compiler would try every built-in operator on each sum, which takes a tenth of the build.
    private static string Place(Address address) => $"ref {address.Run.Name}, " + (address.Run.Cursor is null
        ? Invariant($"{address.Offset}")
        : address.Offset == 0 ? address.Run.Cursor : Invariant($"{address.Run.Cursor} + {address.Offset}u"));

    private static string Element(Address address) => $"Unsafe.Add({Place(address)})";

    private string Splat(string scalar) => _isScalar ? scalar : $"{_vector}.Create({scalar})";

    // The compiler rounds all the digits once, to the target's precision.
    private string Literal(decimal value) => value.ToString("0.0#####################", CultureInfo.InvariantCulture) + (target.IsSingle ? "f" : "");

    private string FusedOnX86(Operation operation, string[] x)
    {
        string name = operation switch
        {
            Operation.MultiplyAdd => "MultiplyAdd",
            Operation.MultiplySubtract => "MultiplySubtract",
            Operation.NegatedMultiplyAdd => "MultiplyAddNegated",
            _ => "MultiplySubtractNegated",
        };
        return $"{(target.InstructionSet == InstructionSet.Avx512 ? "Avx512F.Fused" : "Fma.")}{name}({x[0]}, {x[1]}, {x[2]})";
    }

    // Arm has c + ab and c − ab only.
    private string FusedOnArm(Operation operation, string[] x)
    {
        string name = operation is Operation.MultiplyAdd or Operation.MultiplySubtract ? "Add" : "Subtract";
        string sign = operation is Operation.MultiplyAdd or Operation.NegatedMultiplyAdd ? "" : "-";
        return $"{(target.IsSingle ? "AdvSimd" : "AdvSimd.Arm64")}.FusedMultiply{name}({sign}{x[2]}, {x[0]}, {x[1]})";
    }
}
