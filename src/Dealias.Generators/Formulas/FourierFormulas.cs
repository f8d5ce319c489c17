using Dealias.Codelets;
using Dealias.Generators.Algebra;
using static System.FormattableString;

namespace Dealias.Generators.Formulas;

/// <summary>What a transform needs beyond a convolution's splits and passes, since its result must be in order.</summary>
/// <remarks>Packets and their twiddles have their lanes in the order of <see cref="VectorTarget.ColumnOf"/>.</remarks>
internal sealed class FourierFormulas(VectorTarget target, CodeletKey key)
{
    private readonly Graph _graph = new();
    private readonly LaneMoves _moves = new(target);
    private readonly int _lanes = target.Lanes;

    public Codelet Split()
    {
        ComplexTerm[] residues = Dft.Forward(_graph, [.. Enumerable.Range(0, key.Radix).Select(t => LoadInterleaved(EdgeFormulas.Block(t, "i")))]);
        for (int u = 0; u < key.Radix; u++)
        {
            _graph.StorePacket(EdgeFormulas.Residue(u, streams: false), _lanes, residues[u]);
        }

        string summary = Invariant($"Residue u of {key.Radix} becomes the sum over t of ζ^(ut)·block t.");
        return new Codelet(Signature.Edge, summary, _graph.Loops, new Cursor("i", target.Packet));
    }

    /// <summary>A forward pass that writes each child, interleaved, to a block of its own. The twiddles carry the scale, so the first is real.</summary>
    public Codelet SortingPass()
    {
        MemoryRun twiddles = new("twiddles", null);
        ComplexTerm[] children = Dft.Forward(_graph, [.. Enumerable.Range(0, key.Radix).Select(Twiddled)]);
        for (int u = 0; u < key.Radix; u++)
        {
            StoreInterleaved(EdgeFormulas.Block(u, "i"), children[u]);
        }

        string summary = Invariant($"Block u of {key.Radix} becomes the sum over t of ζ^(ut)·w[t]·residue t.");
        return new Codelet(Signature.Edge, summary, _graph.Loops, new Cursor("i", target.Packet));

        ComplexTerm Twiddled(int t)
        {
            ComplexTerm value = _graph.LoadPacket(EdgeFormulas.Residue(t, streams: false), _lanes), twiddle = _graph.BroadcastComplex(twiddles, t);
            return t == 0 ? _graph.Multiply(twiddle.Real, value) : _graph.Multiply(value, twiddle);
        }
    }

    /// <summary>One twiddled packet of each of W rows, against W packets a stride apart, each with one column of them all.</summary>
    public Codelet Turn()
    {
        MemoryRun twiddles = new("twiddles", "t");
        ComplexTerm[] columns = _moves.Transpose([.. Enumerable.Range(0, _lanes).Select(target.ColumnOf).Select(Twiddled)], 1);
        for (int index = 0; index < 2 * _lanes; index++)
        {
            ComplexTerm value = columns[target.ColumnOf(index % _lanes)];
            Address column = EdgeFormulas.Residue(index % _lanes, streams: false) with { Slot = -1 };
            _graph.Store(column + (index / _lanes * _lanes), index < _lanes ? value.Real : value.Imaginary);
        }

        Cursor[] cursors = [new("j", target.Packet), new("t", _lanes * target.Packet), new("i", _lanes) { CountsStrides = true }];
        return new Codelet(Signature.Edge, "Multiplies each value of row r by its twiddle, and moves it into lane r.", _graph.Loops, cursors);

        ComplexTerm Twiddled(int row)
        {
            ComplexTerm twiddle = _graph.LoadPacket(new Address(twiddles, row * target.Packet), _lanes);
            ComplexTerm value = _graph.LoadPacket(EdgeFormulas.Block(row, "j") with { Slot = -1 }, _lanes);
            return _graph.Multiply(value, key.Kind == CodeletKind.InverseTurn ? twiddle.Conjugate : twiddle);
        }
    }

    /// <summary>
    /// With A the value at k, B the conjugate of its partner and w its root, (A + B) + w(A − B) goes to k, and the conjugate of
    /// (A + B) − w(A − B) to the partner. Both are interleaved, and the partners are walked backwards.
    /// </summary>
    public Codelet Untangle()
    {
        ComplexTerm own = LoadInterleaved(Place("source", "i"));
        ComplexTerm partner = _moves.Reverse(LoadInterleaved(Place("partner", "back"))).Conjugate;
        ComplexTerm sum = _graph.Add(own, partner);
        ComplexTerm turned = _graph.Multiply(_graph.Subtract(own, partner), _graph.LoadPacket(new Address(new MemoryRun("roots", "i"), 0), _lanes));
        StoreInterleaved(Place("target", "i"), _graph.Add(sum, turned));
        StoreInterleaved(Place("partnerTarget", "back"), _moves.Reverse(_graph.Subtract(sum, turned).Conjugate));
        Cursor[] cursors = [new("i", target.Packet), new("back", -target.Packet)];
        return new Codelet(Signature.Rcm, "Goes between the spectrum of real values and that of their pairs.", _graph.Loops, cursors);

        // In the middle of a row, all four may overlap.
        static Address Place(string name, string cursor) => new(new MemoryRun(name, cursor), 0, Slot: 0);
    }

    private ComplexTerm LoadInterleaved(Address address) => _moves.ToStrip(_graph.Load(address), _graph.Load(address + _lanes));

    private void StoreInterleaved(Address address, ComplexTerm value)
    {
        (Term low, Term high) = _moves.FromStrip(value);
        _graph.StorePacket(address, _lanes, new ComplexTerm(low, high));
    }
}
