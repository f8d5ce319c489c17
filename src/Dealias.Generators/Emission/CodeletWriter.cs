using Dealias.Codelets;
using Dealias.Generators.Algebra;
using Dealias.Generators.Formulas;
using Dealias.Generators.Optimization;
using static System.FormattableString;

namespace Dealias.Generators.Emission;

/// <summary>Compiles one codelet, and writes it as a class.</summary>
internal sealed class CodeletWriter
{
    /// <summary>Registers left to the JIT, for constants and for operands that an instruction overwrites.</summary>
    private const int SpareRegisters = 2;

    private readonly SourceWriter _writer;
    private readonly Dialect _dialect;
    private readonly Codelet _codelet;
    private readonly List<Node> _order;
    private readonly List<Node> _hoisted;
    private readonly Dictionary<Node, string> _names = [];

    public CodeletWriter(SourceWriter writer, VectorTarget target, CodeletKey key)
    {
        _writer = writer;
        _dialect = new Dialect(target);
        _codelet = CodeletFormulas.Build(target, key);
        _order = Compile(target, _codelet);

        // Twiddles that do not change leave the loop while registers last. The others are cheaper to broadcast again than to spill.
        Node[] invariant = [.. _order.Where(node => node is { Operation: Operation.Broadcast, Address.Run.Cursor: null })];
        int free = target.Registers - SpareRegisters - Ordering.Pressure([.. _order.Except(invariant)]);
        _hoisted = [.. invariant.Take(free >= invariant.Length ? free : free - 2)];
    }

    /// <summary>The instructions of one turn of the loop, optimised and in order.</summary>
    public static List<Node> Compile(VectorTarget target, Codelet codelet) =>
        Ordering.Of(target.HasFusedMultiplyAdd ? Fusion.Apply(codelet.Stores) : codelet.Stores);

    public static void Write(SourceWriter writer, VectorTarget target, CodeletKey key)
    {
        CodeletWriter codelet = new(writer, target, key);
        codelet.WriteClass(key.Name, () => codelet.WriteLoops());
    }

    /// <summary>Writes what the codelet computes, and its operation counts, as a doc comment.</summary>
    public void WriteSummary()
    {
        int arithmetic = _order.Count(node => node.IsArithmetic);
        int shuffles = _order.Count(node => node.Operation == Operation.Shuffle);
        _writer.Line($"/// <summary>{_codelet.Summary}</summary>");
        int accesses = _order.Count - arithmetic - shuffles;
        _writer.Line(Invariant(
            $"/// <remarks>A turn has {arithmetic} arithmetic operations, {shuffles} shuffles and {accesses} memory accesses.</remarks>"));
    }

    public void WriteClass(string name, Action writeBody)
    {
        WriteSummary();
        _writer.Open($"private sealed class {name} : {_codelet.Signature}Codelet<{_dialect.Scalar}>");
        _writer.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]");
        _writer.Open($"public override void Run({Parameters().Replace("T ", _dialect.Scalar + " ")})");
        writeBody();
        _writer.Close();
        _writer.Close();
    }

    /// <summary>Writes the statements, which read the parameters of the codelet's base class by name.</summary>
    /// <param name="starts">The expressions for the starts of some runs of memory, by name, in place of their own.</param>
    public void WriteLoops(IReadOnlyDictionary<string, string>? starts = null)
    {
        foreach (MemoryRun run in Runs().Where(run => run.Start is not null).OrderBy(run => run.Name.Length).ThenBy(run => run.Name, StringComparer.Ordinal))
        {
            string? start = starts is not null && starts.TryGetValue(run.Name, out string? known) ? known : run.Start;
            _writer.Line($"ref {_dialect.Scalar} {run.Name} = ref {start};");
        }

        if (_codelet.Signature == Signature.Pass)
        {
            WriteRemainderLoop();
        }
        else
        {
            WriteFlatLoop();
        }
    }

    private string Parameters() => _codelet.Signature switch
    {
        Signature.Edge => "ref T array, ref nint offsets, ref T buffer, nuint stride, ref T twiddles, nuint count",
        Signature.Pass => "ref T data, nuint stride, ref T twiddles, nuint length, nuint count",
        Signature.Leaf => "ref T source, ref T kernel, ref T target, ref T twiddles, ref T laneTwiddles, nuint count",
        _ => "ref T source, ref T kernel, ref T target, ref T partner, ref T partnerKernel, ref T partnerTarget, "
            + "ref T twiddles, ref T laneTwiddles, ref T roots, nuint count",
    };

    private IEnumerable<MemoryRun> Runs() => _order.Select(node => node.Address.Run).OfType<MemoryRun>().Distinct();

    private void WriteFlatLoop()
    {
        Cursor[] cursors = [.. _codelet.Cursors.Where(cursor => Runs().Any(run => run.Cursor == cursor.Name))];
        _hoisted.ForEach(WriteInstruction);
        foreach (Cursor cursor in cursors)
        {
            _writer.Line(cursor.Step > 0 ? $"nuint {cursor.Name} = 0;" : Invariant($"nuint {cursor.Name} = (count - 1) * {-cursor.Step};"));
        }

        WriteLoop(Invariant($"count * {cursors[0].Step}"), cursors);
    }

    private void WriteRemainderLoop()
    {
        _writer.Line("nuint i = 0;");
        _writer.Open("do");
        _hoisted.ForEach(WriteInstruction);
        WriteLoop("i + length", _codelet.Cursors);
        _writer.Line(Invariant($"i += ({_codelet.Radix} * stride) - length;"));
        _writer.Line(Invariant($"twiddles = ref Unsafe.Add(ref twiddles, {2 * (_codelet.Radix - 1)});"));
        _writer.Close(" while (--count != 0);");
    }

    private void WriteLoop(string end, Cursor[] cursors)
    {
        _writer.Line($"nuint end = {end};");
        _writer.Open("do");
        foreach (Node node in _order.Except(_hoisted))
        {
            WriteInstruction(node);
        }

        foreach (Cursor cursor in cursors)
        {
            _writer.Line(Invariant($"{cursor.Name} {(cursor.Step > 0 ? '+' : '-')}= {Math.Abs(cursor.Step)};"));
        }

        _writer.Close($" while ({cursors[0].Name} < end);");
    }

    private void WriteInstruction(Node node)
    {
        string[] operands = [.. node.Operands.Select(operand => _names.TryGetValue(operand, out string? name) ? name : _dialect.Spell(operand, []))];
        string expression = _dialect.Spell(node, operands);
        if (node.Operation == Operation.Store)
        {
            _writer.Line(expression + ";");
            return;
        }

        if (_dialect.Prefetch(node) is { } prefetch)
        {
            _writer.Line(prefetch + ";");
        }

        // x is loaded, w is broadcast, s is shuffled and a is computed.
        char prefix = node.Operation switch { Operation.Load => 'x', Operation.Broadcast => 'w', Operation.Shuffle => 's', _ => 'a' };
        _names[node] = Invariant($"{prefix}{_names.Count}");
        _writer.Line($"var {_names[node]} = {expression};");
    }
}
