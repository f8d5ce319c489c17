using Dealias.Codelets;
using Dealias.Generators.Algebra;
using static System.FormattableString;

namespace Dealias.Generators.Formulas;

/// <summary>The codelets at the bottom of the last axis, where the forward transform, the product and the inverse meet.</summary>
internal sealed class LeafFormulas(VectorTarget target, CodeletKey key)
{
    private static readonly MemoryRun _source = new("source", "i");
    private static readonly MemoryRun _target = new("target", "i");
    private static readonly MemoryRun _twiddles = new("twiddles", "t");

    // The way back has a cursor of its own. Otherwise the JIT would keep the twiddles from the way there, and spill them.
    private static readonly MemoryRun _twiddlesBack = new("twiddles", "tBack");

    private readonly Graph _graph = new();
    private readonly MemoryRun _kernel = new("kernel", "i") { PrefetchBytes = key.Variant == CodeletVariant.Streaming ? MemoryRun.FarPrefetchBytes : 0 };
    private readonly LaneMoves _moves = new(target);
    private readonly LeafShape _shape = new(key.Radix, key.Form == CodeletForm.Tile ? target.Lanes : 1);

    public Codelet ForwardLeaf()
    {
        Store(_target, Forward(Load(_source)));
        return Finish(Invariant($"Transforms runs of {_shape.Length} values."));
    }

    public Codelet InverseLeaf()
    {
        Store(_target, Inverse(Load(_source)));
        return Finish(Invariant($"Transforms spectra of {_shape.Length} values back."));
    }

    public Codelet ProductLeaf()
    {
        if (key.Variant == CodeletVariant.Accumulating)
        {
            Store(_target, [_graph.MultiplyAdd(Load(_source)[0], Load(_kernel)[0], Load(_target)[0])]);
            return Finish("Adds the product of two spectra to a third.");
        }

        Product(_graph.Multiply);
        return Finish(Invariant($"Transforms runs of {_shape.Length} values, multiplies them by the kernel's spectrum, and transforms back."));
    }

    public Codelet RealProductLeaf()
    {
        Product(Multiply);
        return Finish(Invariant($"Transforms runs of {_shape.Length} values, multiplies each part by the kernel's, and transforms back."));

        ComplexTerm Multiply(ComplexTerm f, ComplexTerm g) => new(_graph.Multiply(f.Real, g.Real), _graph.Multiply(f.Imaginary, g.Imaginary));
    }

    /// <summary>
    /// The RCM operator. With F′ and G′ the conjugates of the spectra at −k, and α = (F − F′)(G − G′)(1 + ζᵏ)/4, the result is FG − α
    /// at k and the conjugate of F′G′ − α at −k.
    /// </summary>
    public Codelet RcmLeaf()
    {
        bool mirrored = key.Kind == CodeletKind.MirroredRcmLeaf;
        string cursor = mirrored ? "back" : "i";
        MemoryRun roots = new("roots", key.Form == CodeletForm.Tile ? "i" : "k");
        ComplexTerm[] f = Forward(Load(_source));
        ComplexTerm[] g = Load(_kernel);
        ComplexTerm[] partnerF = Mirror(Load(new MemoryRun("partner", cursor)));
        ComplexTerm[] partnerG = Mirror(Load(new MemoryRun("partnerKernel", cursor)));
        var h = new ComplexTerm[key.Radix];
        var partnerH = new ComplexTerm[key.Radix];
        for (int k = 0; k < key.Radix; k++)
        {
            ComplexTerm root = key.Form == CodeletForm.Tile
                ? _graph.LoadPacket(new Address(roots, k * target.Packet), target.Lanes)
                : _graph.BroadcastComplex(roots, k);
            ComplexTerm differences = _graph.Multiply(_graph.Subtract(f[k], partnerF[k]), _graph.Subtract(g[k], partnerG[k]));
            ComplexTerm alpha = _graph.Multiply(differences, root with { Real = _graph.Add(root.Real, _graph.Constant(0.25m)) });
            h[k] = _graph.MultiplyAdd(f[k], g[k], -alpha);
            partnerH[k] = _graph.MultiplyAdd(partnerF[k], partnerG[k], -alpha);
        }

        Store(new MemoryRun("partnerTarget", cursor), Mirror(partnerH));
        Store(_target, Inverse(Pause(h)));
        string summary = Invariant($"Transforms runs of {_shape.Length} values, applies the RCM operator, and transforms back. The partner stays a spectrum.");
        return Finish(summary, new Cursor("back", -key.Radix * target.Packet), new Cursor("k", 2 * key.Radix)) with { Signature = Signature.Rcm };

        ComplexTerm[] Mirror(ComplexTerm[] values) =>
            mirrored ? [.. Enumerable.Reverse(values).Select(value => _moves.Reverse(value).Conjugate)] : values;
    }

    public Codelet Conjugate()
    {
        Store(_target, [.. Load(_source).Select(value => value.Conjugate)]);
        return Finish("Conjugates packets.");
    }

    public Codelet Rotate()
    {
        MemoryRun factors = new("twiddles", null);
        Store(_target, [.. Load(_source).Select((value, index) => _graph.Multiply(value, _graph.BroadcastComplex(factors, index)))]);
        return Finish(Invariant($"Multiplies packet j of each {key.Radix} by factor j."));
    }

    private void Product(Func<ComplexTerm, ComplexTerm, ComplexTerm> multiply) =>
        Store(_target, Inverse(Pause([.. Forward(Load(_source)).Zip(Load(_kernel), multiply)])));

    /// <summary>
    /// In a tile, ends a loop and hands its values to the next through the target. A processor overlaps the turns of a short loop, but
    /// one turn of a whole tile fills its window, and its adders, multipliers and shufflers then wait for each other.
    /// </summary>
    private ComplexTerm[] Pause(ComplexTerm[] values)
    {
        if (_shape.LaneStages.Length == 0)
        {
            return values;
        }

        Store(_target, values);
        _graph.BeginLoop();
        return Load(_target);
    }

    private ComplexTerm[] Forward(ComplexTerm[] values)
    {
        values = Pause(Butterfly.Split(_graph, values, t => _graph.BroadcastComplex(_twiddles, t - 1)));
        for (int stage = 0; stage < _shape.LaneStages.Length; stage++)
        {
            values = LaneButterflies(Transpose(values, stage), stage, inverse: false);
        }

        return values;
    }

    private ComplexTerm[] Inverse(ComplexTerm[] values)
    {
        for (int stage = _shape.LaneStages.Length - 1; stage >= 0; stage--)
        {
            values = LaneButterflies(values, stage, inverse: true);
            values = Transpose(stage == 0 ? Pause(values) : values, stage);
        }

        return Butterfly.Merge(_graph, values, t => _graph.BroadcastComplex(_twiddlesBack, t - 1));
    }

    private ComplexTerm[] Transpose(ComplexTerm[] values, int stage) =>
        InGroups(values, stage, (group, _) => _moves.Transpose(group, _shape.LaneStages[stage].ChildLength));

    private ComplexTerm[] LaneButterflies(ComplexTerm[] values, int stage, bool inverse)
    {
        MemoryRun table = new("laneTwiddles", "v");
        int earlier = _shape.LaneStages.Take(stage).Sum(other => values.Length / other.Radix * (other.Radix - 1));
        return InGroups(values, stage, (group, index) =>
        {
            return inverse ? Butterfly.Merge(_graph, group, Twiddle) : Butterfly.Split(_graph, group, Twiddle);

            ComplexTerm Twiddle(int t) =>
                _graph.LoadPacket(new Address(table, (earlier + (index * (group.Length - 1)) + t - 1) * target.Packet), target.Lanes);
        });
    }

    /// <summary>Maps each run of packets that meet in one DFT of a lane stage.</summary>
    private ComplexTerm[] InGroups(ComplexTerm[] values, int stage, Func<ComplexTerm[], int, ComplexTerm[]> map)
    {
        int radix = _shape.LaneStages[stage].Radix;
        return [.. Enumerable.Range(0, values.Length / radix).SelectMany(index => map([.. values.Skip(index * radix).Take(radix)], index))];
    }

    private ComplexTerm[] Load(MemoryRun run) => [.. Enumerable.Range(0, key.Radix).Select(k => _graph.LoadPacket(Packet(run, k), target.Lanes))];

    private void Store(MemoryRun run, ComplexTerm[] values)
    {
        for (int k = 0; k < values.Length; k++)
        {
            _graph.StorePacket(Packet(run, k), target.Lanes, values[k]);
        }
    }

    private Address Packet(MemoryRun run, int k) => new(run, k * target.Packet, run.Cursor == "back" ? key.Radix - 1 - k : k);

    private Codelet Finish(string summary, params Cursor[] more)
    {
        (int twiddles, int laneTwiddles) = (2 * (key.Radix - 1), _shape.LaneTwiddleCount * target.Packet);
        Cursor[] tables = [new("t", twiddles), new("tBack", twiddles), new("v", laneTwiddles)];
        return new Codelet(Signature.Leaf, summary, _graph.Loops, [new("i", key.Radix * target.Packet), .. tables, .. more]);
    }
}
