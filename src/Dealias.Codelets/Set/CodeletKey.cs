namespace Dealias.Codelets;

/// <summary>Names one codelet.</summary>
/// <param name="Kind">What it computes.</param>
/// <param name="Radix">The length of its DFT; for a leaf, the number of packets that it takes at a time.</param>
/// <param name="Blocks">For a split, merge or fold, the number of blocks on the array side.</param>
/// <param name="Form">How its data is laid out.</param>
/// <param name="Variant">Whether it has twiddles, and whether it adds to its output.</param>
internal readonly record struct CodeletKey(
    CodeletKind Kind,
    int Radix = 1,
    int Blocks = 0,
    CodeletForm Form = CodeletForm.Packets,
    CodeletVariant Variant = CodeletVariant.General)
{
    /// <summary>The key as one number, for generated switches.</summary>
    public int Id => ((int)Kind << 24) | (Radix << 16) | (Blocks << 8) | ((int)Form << 4) | (int)Variant;

    /// <summary>The name of the generated class, such as <c>Split4To8RealAccumulating</c>.</summary>
    public string Name
    {
        get
        {
            string size = Blocks == 0 ? FormattableString.Invariant($"{Radix}")
                : Kind is CodeletKind.Merge or CodeletKind.RealUnfold ? FormattableString.Invariant($"{Radix}To{Blocks}")
                : FormattableString.Invariant($"{Blocks}To{Radix}");
            return Kind + size + (Form == CodeletForm.Packets ? "" : Form.ToString()) + (Variant == CodeletVariant.General ? "" : Variant.ToString());
        }
    }
}
