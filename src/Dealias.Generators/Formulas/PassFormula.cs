using Dealias.Codelets;
using Dealias.Generators.Algebra;
using static System.FormattableString;

namespace Dealias.Generators.Formulas;

/// <summary>An FFT pass in place.</summary>
internal static class PassFormula
{
    public static Codelet Build(VectorTarget target, CodeletKey key)
    {
        Graph graph = new();
        MemoryRun twiddles = new("twiddles", null);
        Address[] blocks = [.. Enumerable.Range(0, key.Radix).Select(t => new Address(Block(t), 0, t))];
        bool forward = key.Kind == CodeletKind.ForwardPass;
        ComplexTerm[] values = [.. blocks.Select(block => graph.LoadPacket(block, target.Lanes))];
        values = forward ? Butterfly.Split(graph, values, Twiddle) : Butterfly.Merge(graph, values, Twiddle);
        for (int t = 0; t < key.Radix; t++)
        {
            graph.StorePacket(blocks[t], target.Lanes, values[t]);
        }

        string summary = forward
            ? Invariant($"Multiplies block t by its twiddle, then takes a DFT across the {key.Radix} blocks.")
            : Invariant($"Takes an inverse DFT across {key.Radix} blocks, then divides block t by its twiddle.");
        return new Codelet(Signature.Pass, summary, graph.Loops, new Cursor("i", target.Packet)) { Radix = key.Radix };

        MemoryRun Block(int t) => new(Invariant($"block{t}"), "i", Invariant($"Unsafe.Add(ref data, {t} * stride)"))
        {
            PrefetchBytes = key.Variant == CodeletVariant.Streaming ? MemoryRun.NearPrefetchBytes : 0,
        };

        ComplexTerm Twiddle(int t) => graph.BroadcastComplex(twiddles, t - 1);
    }
}
