namespace Dealias.Codelets;

/// <summary>The families of vector instructions that codelets are generated for, narrowest first.</summary>
internal enum InstructionSet
{
    /// <summary>No vectors. Runs anywhere.</summary>
    Scalar,

    /// <summary>128 bits on x86, without fused multiply-add.</summary>
    Sse,

    /// <summary>128 bits on Arm64, with fused multiply-add.</summary>
    Neon,

    /// <summary>256 bits, with fused multiply-add.</summary>
    Avx2,

    /// <summary>512 bits.</summary>
    Avx512,
}
