namespace Dealias.Transforms;

/// <summary>A dense array as one axis sees it.</summary>
/// <param name="Outer">The product of the lengths before the axis.</param>
/// <param name="Length">Its own length in the field.</param>
/// <param name="Inner">The product of those after it. If that is 1, its lines are rows, and otherwise columns.</param>
/// <param name="IsReal">Whether the field is real, so that the spectrum keeps only the frequencies up to half the length.</param>
internal readonly record struct AxisShape(nint Outer, int Length, nint Inner, bool IsReal)
{
    public int SpectrumLength => IsReal ? (Length / 2) + 1 : Length;

    public int FieldElement => IsReal ? 1 : 2;

    /// <summary>The scalars of a line of the field.</summary>
    public nint FieldScalars => (nint)FieldElement * Length;

    public nint SpectrumScalars => (nint)2 * SpectrumLength;
}
