using Dealias.Codelets;
using Dealias.Generators.Algebra;
using static System.FormattableString;

namespace Dealias.Generators.Formulas;

/// <summary>The codelets between an array's blocks and a buffer: the paper's pre- and postprocessing, and the moves into and out of lanes.</summary>
internal sealed class EdgeFormulas(VectorTarget target, CodeletKey key)
{
    /// <summary>
    /// Blocks are often a multiple of 4 KiB apart, and so share a set of the first cache. With more of them than it has ways, a line is
    /// evicted between the two stores that a misaligned array makes to it, and a merge takes three times as long.
    /// </summary>
    private const int MostStoreStreams = 12;

    /// <summary>The turns for which the residues stay in the first cache between two loops.</summary>
    private const int Strip = 16;

    private static readonly MemoryRun _twiddles = new("twiddles", null);

    private readonly Graph _graph = new();
    private readonly LaneMoves _moves = new(target);
    private readonly int _lanes = target.Lanes;
    private readonly bool _accumulates = key.Variant == CodeletVariant.Accumulating;
    private readonly bool _streams = key.Variant == CodeletVariant.Streaming;

    // Real blocks advance by a vector while the buffer advances by a packet, so they need a cursor of their own.
    private readonly bool _hasArrayCursor = key.Form == CodeletForm.Real || key.Kind is CodeletKind.RowsToLanes or CodeletKind.LanesToRows;

    public static Address Block(int t, string cursor, bool streams = false)
    {
        string start = Invariant($"Unsafe.Add(ref array, Unsafe.Add(ref offsets, {t}))");
        return new Address(new MemoryRun(Invariant($"block{t}"), cursor, start) { PrefetchBytes = streams ? MemoryRun.NearPrefetchBytes : 0 }, 0, t);
    }

    public static Address Residue(int u, bool streams) =>
        new(new MemoryRun(Invariant($"residue{u}"), "i", Invariant($"Unsafe.Add(ref buffer, {u} * stride)")) { IsStreamed = streams }, 0, u);

    /// <summary>Residue u is Σₜ ζ^(ut)·wₜ·block t. Blocks past the last are zero, and blocks past the radix wrap around.</summary>
    public Codelet Split()
    {
        ComplexTerm[] folded = [.. Enumerable.Range(0, key.Radix).Select(u => _accumulates ? _graph.LoadPacket(Residue(u), _lanes) : default)];
        for (int t = 0; t < key.Blocks; t++)
        {
            int u = t % key.Radix;
            bool isPlain = key.Variant == CodeletVariant.Untwiddled || (t == 0 && !_accumulates);
            folded[u] = isPlain ? _graph.Add(folded[u], LoadBlock(t)) : _graph.MultiplyAdd(LoadBlock(t), Twiddle(t), folded[u]);
        }

        ComplexTerm[] residues = Dft.Forward(_graph, folded);
        for (int u = 0; u < key.Radix; u++)
        {
            _graph.StorePacket(Residue(u), _lanes, residues[u]);
        }

        return Finish(Invariant($"Residue u of {key.Radix} {Assignment} the sum over t below {key.Blocks} of ζ^(ut)·w[t]·block t."));
    }

    /// <summary>Block t is w̄ₜ·Σᵤ ζ^(−ut)·residue u, or its real part. The twiddles carry the normalisation.</summary>
    /// <remarks>
    /// Nothing overflows after the merge that normalises. So if any value of its own is not finite, that one puts a NaN in the first vector of
    /// its buffer, its <em>witness</em>. A look at a few outputs would not do, since an overflow late in the inverse reaches only some.
    /// </remarks>
    public Codelet Merge()
    {
        // The even blocks need one half of the DFT and the odd ones the other, so two loops repeat no arithmetic.
        int loops = key.Blocks > MostStoreStreams && key.Blocks > key.Radix && key.Radix % 2 == 0 && key.Form != CodeletForm.Packets ? 2 : 1;
        MergeBlocks(0, loops);
        if (loops > 1)
        {
            _graph.BeginLoop();
            MergeBlocks(1, loops);
        }

        string part = key.Form == CodeletForm.Real ? "the real part of " : "";
        string sum = Invariant($"the sum over u below {key.Radix} of ζ^(−ut)·residue u");
        return Finish(Invariant($"Block t of {key.Blocks} {Assignment} {part}conj(w[t]) times {sum}.")) with { Strip = loops > 1 ? Strip : 0 };
    }

    public Codelet RealFold()
    {
        StoreOrAdd(Residue(0), Enumerable.Range(0, key.Blocks).Select(t => _graph.Load(Block(t))).Aggregate(_graph.Add));
        return Finish(Invariant($"The real residue {Assignment} the sum of {key.Blocks} real blocks."), _lanes);
    }

    public Codelet RealUnfold()
    {
        for (int t = 0; t < key.Blocks; t++)
        {
            StoreOrAdd(Block(t), _graph.Load(Residue(0)));
        }

        return Finish(Invariant($"Each of {key.Blocks} real blocks {Assignment} the real residue."), _lanes);
    }

    /// <summary>One packet of each of W rows against W packets, each with one column of them all.</summary>
    public Codelet Transpose()
    {
        MemoryRun buffer = new("buffer", "i");
        Address[] rows = [.. Enumerable.Range(0, _lanes).Select(row => Block(row) with { Slot = -1 })];
        Address[] columns = [.. Enumerable.Range(0, _lanes).Select(column => new Address(buffer, column * target.Packet))];
        (Address[] from, Address[] to) = key.Kind == CodeletKind.RowsToLanes ? (rows, columns) : (columns, rows);
        ComplexTerm[] values = _moves.Transpose([.. from.Select(address => _graph.LoadPacket(address, _lanes))], 1);

        // All the real parts go first, so that only W vectors are live at once.
        for (int index = 0; index < 2 * _lanes; index++)
        {
            ComplexTerm value = values[index % _lanes];
            _graph.Store(to[index % _lanes] + (index / _lanes * _lanes), index < _lanes ? value.Real : value.Imaginary);
        }

        string summary = key.Kind == CodeletKind.RowsToLanes ? "Moves row r into lane r." : "Moves lane r into row r.";
        return new Codelet(Signature.Edge, summary, _graph.Loops, new Cursor("j", target.Packet), new Cursor("i", _lanes * target.Packet));
    }

    private string Assignment => _accumulates ? "grows by" : "becomes";

    private void MergeBlocks(int first, int step)
    {
        ComplexTerm[] sums = Dft.Inverse(_graph, [.. Enumerable.Range(0, key.Radix).Select(u => _graph.LoadPacket(Residue(u), _lanes))]);
        Term total = Term.Zero;
        for (int t = first; t < key.Blocks; t += step)
        {
            ComplexTerm sum = sums[t % key.Radix];
            ComplexTerm twiddle = Twiddle(t).Conjugate;
            if (key.Form == CodeletForm.Interleaved)
            {
                (Term low, Term high) = _moves.Interleave(
                    key.Variant == CodeletVariant.Untwiddled ? _graph.Multiply(Twiddle(0).Real, sum) : _graph.Multiply(sum, twiddle));
                StoreOrAdd(Block(t), low);
                StoreOrAdd(Block(t) + _lanes, high);
                total = _graph.Add(total, _graph.Add(low, high));
                continue;
            }

            // Only the outermost merge normalises, so between packets an untwiddled merge multiplies by nothing.
            ComplexTerm value = key.Variant == CodeletVariant.Untwiddled ? sum : _graph.MultiplyAdd(sum, twiddle, _accumulates ? LoadBlock(t) : default);
            _graph.Store(Block(t), value.Real);
            if (key.Form == CodeletForm.Packets)
            {
                _graph.Store(Block(t) + _lanes, value.Imaginary);
                continue;
            }

            // What a spare slot holds already is waste, and must not count.
            total = _graph.Add(total, !_accumulates ? value.Real : t < key.Radix ? _graph.Add(sum.Real, sum.Imaginary) : Term.Zero);
        }

        if (key.Form != CodeletForm.Packets)
        {
            Address witness = new(new MemoryRun("buffer", null), 0);
            _graph.Store(witness, _graph.Add(_graph.Load(witness), _graph.ZeroIfFinite(total)));
        }
    }

    private Codelet Finish(string summary, int? step = null)
    {
        Cursor buffer = new("i", step ?? target.Packet);
        return new Codelet(Signature.Edge, summary, _graph.Loops, _hasArrayCursor ? [buffer, new Cursor("j", _lanes)] : [buffer]);
    }

    private Address Block(int t) => Block(t, _hasArrayCursor ? "j" : "i", _streams);

    private Address Residue(int u) => Residue(u, _streams);

    private ComplexTerm Twiddle(int t) => _graph.BroadcastComplex(_twiddles, t);

    private ComplexTerm LoadBlock(int t) => key.Form switch
    {
        CodeletForm.Real => new ComplexTerm(_graph.Load(Block(t)), Term.Zero),
        CodeletForm.Interleaved => _moves.Deinterleave(_graph.Load(Block(t)), _graph.Load(Block(t) + _lanes)),
        _ => _graph.LoadPacket(Block(t), _lanes),
    };

    private void StoreOrAdd(Address address, Term value) => _graph.Store(address, _accumulates ? _graph.Add(_graph.Load(address), value) : value);
}
