using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Dealias.Codelets;

namespace Dealias.Engine;

/// <summary>What this processor can run. Under NativeAOT, that is what the program was compiled for.</summary>
internal static class Processor
{
    /// <summary>The instruction sets, widest first.</summary>
    public static InstructionSet[] InstructionSets { get; } =
        Avx512F.IsSupported ? [InstructionSet.Avx512, InstructionSet.Avx2, InstructionSet.Sse, InstructionSet.Scalar]
        : Avx2.IsSupported && Fma.IsSupported ? [InstructionSet.Avx2, InstructionSet.Sse, InstructionSet.Scalar]
        : Sse2.IsSupported ? [InstructionSet.Sse, InstructionSet.Scalar]
        : AdvSimd.Arm64.IsSupported ? [InstructionSet.Neon, InstructionSet.Scalar]
        : [InstructionSet.Scalar];
}
