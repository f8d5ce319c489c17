namespace Dealias.Codelets;

/// <summary>Which codelets exist. The generator writes their bodies, and the planner chooses among them.</summary>
internal static class CodeletSet
{
    /// <summary>The number of blocks that the generic loop folds at a time.</summary>
    public const int GenericBlocks = 4;

    /// <summary>The number of blocks that a real fold adds at a time.</summary>
    public const int RealFoldBlocks = 2;

    /// <summary>A leaf that is not a tile has any radix up to this.</summary>
    public const int LargestLeaf = 8;

    private static readonly int[] _narrowRadices = [2, 3, 4, 5, 6, 7, 8];
    private static readonly int[] _wideRadices = [2, 3, 4, 5, 6, 7, 8, 16];

    /// <summary>The radices of splits, merges and passes. Radix 16 needs 32 registers to pay.</summary>
    public static int[] Radices(VectorTarget target) => target.Registers >= 32 ? _wideRadices : _narrowRadices;

    /// <summary>The sizes of tile, in packets. Scalar code has no lanes to transpose, so no tiles.</summary>
    public static int[] TilePackets(VectorTarget target) => target.Lanes == 1 ? [] : target.Lanes <= 8 ? [4, 8] : [8];

    /// <summary>Whether a split from, and a merge to, this many blocks is unrolled.</summary>
    /// <param name="form">The layout of the array.</param>
    /// <param name="blocks">p.</param>
    /// <param name="radix">The number of residues computed at once: 1, or one of <see cref="Radices"/>.</param>
    /// <param name="variant">Untwiddled if residue 0 is among them and no other group follows, and otherwise general.</param>
    public static bool IsUnrolled(CodeletForm form, int blocks, int radix, CodeletVariant variant)
    {
        if (blocks < radix)
        {
            // Complex data is padded within a codelet only when one group holds every residue.
            bool listed = blocks == (radix + 1) / 2 || (blocks <= 2 && radix is not (6 or 16));
            return listed && (variant == CodeletVariant.Untwiddled || form == CodeletForm.Real);
        }

        // A real block costs half as much as a complex one, and the right-angle transform pairs them, so they fold further.
        return blocks == radix || (blocks, radix) switch
        {
            (GenericBlocks, 1) or (4, 2) or (8, 4) or (16, 8) => true,
            (2, 1) or (6, 3) or (10, 5) or (12, 6) or (14, 7) or (8, 2) or (16, 2) or (16, 4) => form == CodeletForm.Real,
            _ => false,
        };
    }

    /// <summary>Whether a forward pass or a product leaf has a streaming variant. Only wide vectors outrun main memory.</summary>
    public static bool Streams(VectorTarget target, int radix) => target.InstructionSet >= InstructionSet.Avx2 && radix is >= 4 and <= 8;

    /// <summary>Whether a split has a streaming variant. Only the first axis is ever large enough.</summary>
    public static bool Streams(VectorTarget target, CodeletForm form, int blocks, int radix) =>
        Streams(target, radix) && form != CodeletForm.Packets && blocks > 2 && blocks <= 2 * radix
            && IsUnrolled(form, blocks, radix, CodeletVariant.Untwiddled);

    public static IEnumerable<CodeletKey> All(VectorTarget target) =>
        [.. Edges(target), .. Passes(target), .. Leaves(target), .. Helpers(target), .. Hermitian(target), .. Fourier()];

    private static IEnumerable<CodeletKey> Edges(VectorTarget target)
    {
        foreach (CodeletForm form in new[] { CodeletForm.Packets, CodeletForm.Interleaved, CodeletForm.Real })
        {
            CodeletVariant first = form == CodeletForm.Real ? CodeletVariant.General : CodeletVariant.Untwiddled;
            foreach (int radix in Radices(target).Prepend(1))
            {
                foreach (int blocks in Enumerable.Range(1, 16).Where(blocks => IsUnrolled(form, blocks, radix, CodeletVariant.Untwiddled)))
                {
                    yield return new(CodeletKind.Split, radix, blocks, form, first);
                    yield return new(CodeletKind.Merge, radix, blocks, form, first);
                    if (Streams(target, form, blocks, radix))
                    {
                        yield return new(CodeletKind.Split, radix, blocks, form, CodeletVariant.Streaming);
                    }

                    if (IsUnrolled(form, blocks, radix, CodeletVariant.General))
                    {
                        yield return new(CodeletKind.Merge, radix, blocks, form, CodeletVariant.Accumulating);
                        if (first != CodeletVariant.General)
                        {
                            yield return new(CodeletKind.Split, radix, blocks, form);
                        }
                    }
                }
            }

            yield return new(CodeletKind.Split, 1, GenericBlocks, form, CodeletVariant.Accumulating);
        }
    }

    private static IEnumerable<CodeletKey> Passes(VectorTarget target) =>
        from radix in Radices(target)
        from key in new CodeletKey[] { new(CodeletKind.ForwardPass, radix), new(CodeletKind.InversePass, radix),
            new(CodeletKind.ForwardPass, radix, Variant: CodeletVariant.Streaming) }
        where key.Variant != CodeletVariant.Streaming || Streams(target, radix)
        select key;

    private static IEnumerable<CodeletKey> Leaves(VectorTarget target)
    {
        // A leaf of one packet has no transform: it is the bare product, with which more than two arrays are combined.
        foreach (int radix in Enumerable.Range(1, LargestLeaf))
        {
            foreach (CodeletKey key in Leaf(target, radix, CodeletForm.Packets, mirrored: target.Lanes == 1))
            {
                yield return key;
            }
        }

        foreach (int packets in TilePackets(target))
        {
            foreach (CodeletKey key in Leaf(target, packets, CodeletForm.Tile, mirrored: true))
            {
                yield return key;
            }

            yield return new(CodeletKind.Rotate, new LeafShape(packets, target.Lanes).LaneTwiddleCount);
        }

        if (target.Lanes > 1)
        {
            yield return new(CodeletKind.RcmLeaf, Form: CodeletForm.Tile);
            yield return new(CodeletKind.MirroredRcmLeaf, Form: CodeletForm.Tile);
            yield return new(CodeletKind.Rotate);
        }
    }

    private static IEnumerable<CodeletKey> Leaf(VectorTarget target, int radix, CodeletForm form, bool mirrored)
    {
        yield return new(CodeletKind.ForwardLeaf, radix, Form: form);
        yield return new(CodeletKind.InverseLeaf, radix, Form: form);
        yield return new(CodeletKind.ProductLeaf, radix, Form: form);
        yield return new(CodeletKind.RcmLeaf, radix, Form: form);
        if (Streams(target, radix))
        {
            yield return new(CodeletKind.ProductLeaf, radix, Form: form, Variant: CodeletVariant.Streaming);
        }

        if (mirrored)
        {
            yield return new(CodeletKind.MirroredRcmLeaf, radix, Form: form);
        }
    }

    private static IEnumerable<CodeletKey> Fourier() =>
    [
        .. Enumerable.Range(1, LargestLeaf).Select(radix => new CodeletKey(CodeletKind.StripSplit, radix)),
        .. Enumerable.Range(1, LargestLeaf).Select(radix => new CodeletKey(CodeletKind.SortingPass, radix)),
        new(CodeletKind.ForwardTurn), new(CodeletKind.InverseTurn), new(CodeletKind.Untangle),
    ];

    private static IEnumerable<CodeletKey> Hermitian(VectorTarget target)
    {
        CodeletForm[] forms = target.Lanes == 1 ? [CodeletForm.Packets] : [CodeletForm.Packets, CodeletForm.Tile, CodeletForm.Interleaved];
        CodeletKind[] kinds =
            [CodeletKind.HermitianPack, CodeletKind.HermitianPackOwn, CodeletKind.HermitianPackMirror, CodeletKind.HermitianUnpack];
        return
        [
            .. Enumerable.Range(1, LargestLeaf).Select(radix => new CodeletKey(CodeletKind.RealProductLeaf, radix)),
            .. TilePackets(target).Select(packets => new CodeletKey(CodeletKind.RealProductLeaf, packets, Form: CodeletForm.Tile)),
            .. forms.SelectMany(form => kinds.Select(kind => new CodeletKey(kind, Form: form))),
        ];
    }

    private static IEnumerable<CodeletKey> Helpers(VectorTarget target)
    {
        yield return new(CodeletKind.RealFold, Blocks: RealFoldBlocks);
        yield return new(CodeletKind.RealFold, Blocks: RealFoldBlocks, Variant: CodeletVariant.Accumulating);
        yield return new(CodeletKind.RealUnfold, Blocks: RealFoldBlocks);
        yield return new(CodeletKind.Conjugate);
        yield return new(CodeletKind.ProductLeaf, Variant: CodeletVariant.Accumulating);
        if (target.Lanes > 1)
        {
            yield return new(CodeletKind.RowsToLanes, target.Lanes);
            yield return new(CodeletKind.LanesToRows, target.Lanes);
        }
    }
}
