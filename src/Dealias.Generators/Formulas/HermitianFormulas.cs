using Dealias.Codelets;
using Dealias.Generators.Algebra;

namespace Dealias.Generators.Formulas;

/// <summary>
/// The steps around a real transform of length 2n by a complex one of length n. With A = F[k], B = conj F[n − k] and w = i·exp(πik/n),
/// the transform of z[k] = (A + B) + w(A − B) has the even values of F's transform as its real parts, and the odd ones as its imaginary parts.
/// </summary>
/// <remarks>
/// The source holds A, and the kernel holds the mirrored values, which are walked backwards. The twiddles hold w for the first value of
/// each packet. The lane twiddles hold a packet of exp(πil/n), and then the scale. The form is that of F; z is always in packets.
/// </remarks>
internal sealed class HermitianFormulas(VectorTarget target, CodeletKey key)
{
    private static readonly Address _own = new(new MemoryRun("source", "i"), 0);
    private static readonly Address _mirror = new(new MemoryRun("kernel", "back"), 0);
    private static readonly Address _target = new(new MemoryRun("target", "i"), 0);
    private static readonly Address _laneRoots = new(new MemoryRun("laneTwiddles", null), 0);

    private readonly Graph _graph = new();
    private readonly LaneMoves _moves = new(target);
    private readonly int _lanes = target.Lanes;
    private readonly bool _isInterleaved = key.Form == CodeletForm.Interleaved;

    public Codelet Pack()
    {
        ComplexTerm own = key.Kind == CodeletKind.HermitianPackMirror ? default : Arrange(_graph.LoadPacket(_own, _lanes), _isInterleaved);
        ComplexTerm mirror = key.Kind == CodeletKind.HermitianPackOwn ? default : Mirror(_isInterleaved);
        _graph.StorePacket(_target, _lanes, Combine(own, mirror, Root()));
        return Finish("Packs the modes k and n − k of a Hermitian array.");
    }

    public Codelet Unpack()
    {
        ComplexTerm sum = Combine(_graph.LoadPacket(_own, _lanes), Mirror(interleaved: false), Root().Conjugate);
        ComplexTerm mode = _graph.Multiply(_graph.Broadcast(_laneRoots + target.Packet), sum);
        (Term first, Term second) = _isInterleaved ? _moves.Interleave(mode) : (mode.Real, mode.Imaginary);
        _graph.StorePacket(_target, _lanes, new ComplexTerm(first, second));
        return Finish("Unpacks mode k of a Hermitian array from the packed values k and n − k, and scales it.");
    }

    private ComplexTerm Combine(ComplexTerm own, ComplexTerm mirror, ComplexTerm root) =>
        _graph.MultiplyAdd(_graph.Subtract(own, mirror), root, _graph.Add(own, mirror));

    private ComplexTerm Root()
    {
        ComplexTerm first = _graph.BroadcastComplex(new MemoryRun("twiddles", "t"), 0);
        return key.Form == CodeletForm.Packets ? first : _graph.Multiply(_graph.LoadPacket(_laneRoots, _lanes), first);
    }

    /// <summary>Where k runs along the lanes, n − k is the first value of the next packet, and then the others of this one in reverse.</summary>
    private ComplexTerm Mirror(bool interleaved)
    {
        ComplexTerm vectors = _graph.LoadPacket(_mirror, _lanes);
        if (key.Form == CodeletForm.Packets)
        {
            return vectors.Conjugate;
        }

        ComplexTerm next = _graph.LoadPacket(_mirror + target.Packet, _lanes);
        vectors = interleaved
            ? vectors with { Real = _moves.Blend(2, next.Real, vectors.Real) }
            : new ComplexTerm(_moves.Blend(1, next.Real, vectors.Real), _moves.Blend(1, next.Imaginary, vectors.Imaginary));
        return _moves.Reflect(Arrange(vectors, interleaved)).Conjugate;
    }

    /// <summary>The packet that two consecutive vectors of memory stand for.</summary>
    private ComplexTerm Arrange(ComplexTerm vectors, bool interleaved) =>
        interleaved ? _moves.Deinterleave(vectors.Real, vectors.Imaginary) : vectors;

    private Codelet Finish(string summary) =>
        new(Signature.Leaf, summary, _graph.Loops, new Cursor("i", target.Packet), new Cursor("back", -target.Packet), new Cursor("t", 2));
}
