using Dealias.Codelets;

namespace Dealias.Generators.Formulas;

/// <summary>Finds the formula for a key.</summary>
internal static class CodeletFormulas
{
    public static Codelet Build(VectorTarget target, CodeletKey key) => key.Kind switch
    {
        CodeletKind.Split => new EdgeFormulas(target, key).Split(),
        CodeletKind.Merge => new EdgeFormulas(target, key).Merge(),
        CodeletKind.RealFold => new EdgeFormulas(target, key).RealFold(),
        CodeletKind.RealUnfold => new EdgeFormulas(target, key).RealUnfold(),
        CodeletKind.RowsToLanes or CodeletKind.LanesToRows => new EdgeFormulas(target, key).Transpose(),
        CodeletKind.ForwardPass or CodeletKind.InversePass => PassFormula.Build(target, key),
        CodeletKind.ForwardLeaf => new LeafFormulas(target, key).ForwardLeaf(),
        CodeletKind.InverseLeaf => new LeafFormulas(target, key).InverseLeaf(),
        CodeletKind.ProductLeaf => new LeafFormulas(target, key).ProductLeaf(),
        CodeletKind.RcmLeaf or CodeletKind.MirroredRcmLeaf => new LeafFormulas(target, key).RcmLeaf(),
        CodeletKind.Conjugate => new LeafFormulas(target, key).Conjugate(),
        CodeletKind.Rotate => new LeafFormulas(target, key).Rotate(),
        CodeletKind.RealProductLeaf => new LeafFormulas(target, key).RealProductLeaf(),
        CodeletKind.HermitianPack or CodeletKind.HermitianPackOwn or CodeletKind.HermitianPackMirror =>
            new HermitianFormulas(target, key).Pack(),
        CodeletKind.HermitianUnpack => new HermitianFormulas(target, key).Unpack(),
        CodeletKind.StripSplit => new FourierFormulas(target, key).Split(),
        CodeletKind.SortingPass => new FourierFormulas(target, key).SortingPass(),
        CodeletKind.ForwardTurn or CodeletKind.InverseTurn => new FourierFormulas(target, key).Turn(),
        CodeletKind.Untangle => new FourierFormulas(target, key).Untangle(),
        _ => throw new ArgumentOutOfRangeException(nameof(key), key, "No formula has this kind."),
    };
}
