namespace Dealias.Codelets;

/// <summary>An instruction set and a precision: everything that the code of a codelet depends on, besides its key.</summary>
/// <remarks>Complex data travels in <em>packets</em>: a vector of real parts, then a vector of imaginary parts.</remarks>
internal readonly record struct VectorTarget(InstructionSet InstructionSet, bool IsSingle)
{
    public static IEnumerable<VectorTarget> All =>
        from set in new[] { InstructionSet.Scalar, InstructionSet.Sse, InstructionSet.Neon, InstructionSet.Avx2, InstructionSet.Avx512 }
        from isSingle in new[] { false, true }
        select new VectorTarget(set, isSingle);

    public int ScalarBytes => IsSingle ? 4 : 8;

    /// <summary>W, the number of scalars in a vector and of complex values in a packet.</summary>
    public int Lanes => InstructionSet switch
    {
        InstructionSet.Scalar => 1,
        InstructionSet.Avx2 => 32 / ScalarBytes,
        InstructionSet.Avx512 => 64 / ScalarBytes,
        _ => 16 / ScalarBytes,
    };

    /// <summary>The number of scalars in a packet.</summary>
    public int Packet => 2 * Lanes;

    public int Registers => InstructionSet is InstructionSet.Avx512 or InstructionSet.Neon ? 32 : 16;

    public bool HasFusedMultiplyAdd => InstructionSet is not (InstructionSet.Scalar or InstructionSet.Sse);

    public string Name => InstructionSet + (IsSingle ? "Single" : "Double");

    /// <summary>
    /// Which of W neighbouring columns a transform's strip holds in a lane, and also which lane holds a column. Lanes that never meet may have
    /// any order, and with this one, AVX2 parts real from imaginary values without crossing the halves of a vector.
    /// </summary>
    public int ColumnOf(int lane) => InstructionSet == InstructionSet.Avx2 && lane / (Lanes / 4) is 1 or 2 ? lane ^ (3 * Lanes / 4) : lane;
}
