using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using Dealias.Codelets;

namespace Dealias.Requests;

/// <summary>What this processor can run. Under NativeAOT, that is what the program was compiled for.</summary>
internal static class Processor
{
    /// <summary>The instruction sets to choose from, widest first. .NET does not accelerate 512 bits where they lower the clock.</summary>
    public static InstructionSet[] InstructionSets { get; } = Model.InstructionSets.UpTo(
        Avx512F.IsSupported && Vector512.IsHardwareAccelerated ? InstructionSet.Avx512
        : Avx2.IsSupported && Fma.IsSupported ? InstructionSet.Avx2
        : Sse2.IsSupported ? InstructionSet.Sse
        : AdvSimd.Arm64.IsSupported ? InstructionSet.Neon
        : InstructionSet.Scalar);

    /// <summary>A wider one, which runs only where a stored recipe asks for it.</summary>
    public static InstructionSet? OnRequest => Avx512F.IsSupported && !Vector512.IsHardwareAccelerated ? InstructionSet.Avx512 : null;
}
