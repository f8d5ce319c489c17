using Dealias.Codelets;

namespace Dealias.Model;

/// <summary>Which instruction sets go together.</summary>
internal static class InstructionSets
{
    /// <summary>Those of a processor whose widest is this one, widest first.</summary>
    public static InstructionSet[] UpTo(InstructionSet widest) => widest switch
    {
        InstructionSet.Scalar => [widest],
        InstructionSet.Avx512 => [widest, .. UpTo(InstructionSet.Avx2)],
        InstructionSet.Avx2 => [widest, .. UpTo(InstructionSet.Sse)],
        _ => [widest, InstructionSet.Scalar],
    };
}
