namespace Dealias.Codelets;

/// <summary>What a codelet computes.</summary>
internal enum CodeletKind : byte
{
    /// <summary>The paper's preprocessing: from p blocks of an array to D of its residues.</summary>
    Split,

    /// <summary>The paper's postprocessing: from D residues to p blocks of an array.</summary>
    Merge,

    /// <summary>The sum of real blocks: residue 0 of real data, which is real.</summary>
    RealFold,

    /// <summary>Copies a real residue 0 to each block.</summary>
    RealUnfold,

    /// <summary>Transposes W rows into the lanes.</summary>
    RowsToLanes,

    /// <summary>Transposes the lanes back into W rows.</summary>
    LanesToRows,

    /// <summary>A forward FFT pass in place.</summary>
    ForwardPass,

    /// <summary>An inverse FFT pass in place.</summary>
    InversePass,

    /// <summary>The last stages of a forward FFT.</summary>
    ForwardLeaf,

    /// <summary>The first stages of an inverse FFT.</summary>
    InverseLeaf,

    /// <summary>A forward leaf, the product with a stored spectrum, and an inverse leaf.</summary>
    ProductLeaf,

    /// <summary>A product leaf with the RCM operator, whose partner is stored conjugated and in the same order.</summary>
    RcmLeaf,

    /// <summary>A product leaf with the RCM operator, whose partner is stored in reverse order.</summary>
    MirroredRcmLeaf,

    /// <summary>Conjugates packets.</summary>
    Conjugate,

    /// <summary>Multiplies each of a few packets by a factor of its own, to derive twiddles from a shared table.</summary>
    Rotate,

    /// <summary>A product leaf for spectra that are real, and packed in pairs: it multiplies real parts, and imaginary parts.</summary>
    RealProductLeaf,

    /// <summary>Packs half of a Hermitian array, so that a complex transform of half the length gives its real transform.</summary>
    HermitianPack,

    /// <summary>The same where the mirrored modes are padding.</summary>
    HermitianPackOwn,

    /// <summary>The same where all but the mirrored modes are padding.</summary>
    HermitianPackMirror,

    /// <summary>Undoes <see cref="HermitianPack"/>, and scales.</summary>
    HermitianUnpack,

    /// <summary>The first pass of a transform that a caller sees. Its lanes are in the order of <see cref="VectorTarget.ColumnOf"/>.</summary>
    StripSplit,

    /// <summary>The last pass of such a transform. It writes each frequency to its own place in an array.</summary>
    SortingPass,

    /// <summary>Between the two halves of a row's transform: multiplies W rows by twiddles, and transposes them into the lanes.</summary>
    ForwardTurn,

    /// <summary>The same with the conjugate twiddles.</summary>
    InverseTurn,

    /// <summary>Makes the spectrum of real values from that of their pairs, or the reverse.</summary>
    Untangle,
}
