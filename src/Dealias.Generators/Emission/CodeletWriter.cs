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
    private readonly int _registers;
    private readonly List<List<Node>> _loops;
    private readonly Dictionary<Node, string> _names = [];

    public CodeletWriter(SourceWriter writer, VectorTarget target, CodeletKey key)
    {
        _writer = writer;
        _dialect = new Dialect(target);
        _codelet = CodeletFormulas.Build(target, key);
        _registers = target.Registers - SpareRegisters;
        _loops = Compile(target, _codelet);
    }

    /// <summary>The instructions of one turn of each loop, optimised and in order.</summary>
    public static List<List<Node>> Compile(VectorTarget target, Codelet codelet) =>
        [.. codelet.Loops.Select(stores => Ordering.Of(target.HasFusedMultiplyAdd ? Fusion.Apply(stores) : stores))];

    public static void Write(SourceWriter writer, VectorTarget target, CodeletKey key)
    {
        CodeletWriter codelet = new(writer, target, key);
        codelet.WriteClass(key.Name, () => codelet.WriteLoops());
    }

    /// <summary>Writes what the codelet computes, and its operation counts, as a doc comment.</summary>
    public void WriteSummary()
    {
        Node[] nodes = [.. _loops.SelectMany(loop => loop)];
        int arithmetic = nodes.Count(node => node.IsArithmetic);
        int shuffles = nodes.Count(node => node.Operation == Operation.Shuffle);
        _writer.Line($"/// <summary>{_codelet.Summary}</summary>");
        int accesses = nodes.Length - arithmetic - shuffles;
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
        IEnumerable<MemoryRun> runs = Runs(_loops.SelectMany(loop => loop)).Where(run => run.Start is not null);
        foreach (MemoryRun run in runs.OrderBy(run => run.Name.Length).ThenBy(run => run.Name, StringComparer.Ordinal))
        {
            string? start = starts is not null && starts.TryGetValue(run.Name, out string? known) ? known : run.Start;
            _writer.Line($"ref {_dialect.Scalar} {run.Name} = ref {start};");
        }

        if (_codelet.Signature == Signature.Pass)
        {
            WriteRemainderLoop(_loops[0]);
        }
        else if (_codelet.Strip > 0)
        {
            WriteStrips();
        }
        else
        {
            WriteFlatLoops(first: null, "count");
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

    private static IEnumerable<MemoryRun> Runs(IEnumerable<Node> nodes) => nodes.Select(node => node.Address.Run).OfType<MemoryRun>().Distinct();

    private void WriteStrips()
    {
        _writer.Line("nuint first = 0;");
        _writer.Open("do");
        _writer.Line(Invariant($"nuint last = count - first > {_codelet.Strip} ? first + {_codelet.Strip} : count;"));
        WriteFlatLoops("first", "last");
        _writer.Line("first = last;");
        _writer.Close(" while (first < count);");
    }

    private void WriteFlatLoops(string? first, string last)
    {
        foreach (List<Node> loop in _loops)
        {
            // Each of several loops has a block, so that they can all use the same names.
            if (_loops.Count > 1)
            {
                _writer.Open();
            }

            Cursor[] cursors = [.. _codelet.Cursors.Where(cursor => Runs(loop).Any(run => run.Cursor == cursor.Name))];
            List<Node> rest = WriteHoisted(loop);
            foreach ((string name, int step) in cursors)
            {
                string start = step < 0 ? Invariant($"({last} - 1) * {-step}") : first is null ? "0" : Invariant($"{first} * {step}");
                _writer.Line($"nuint {name} = {start};");
            }

            WriteLoop(rest, Invariant($"{last} * {cursors[0].Step}"), cursors);
            if (_loops.Count > 1)
            {
                _writer.Close();
            }
        }
    }

    private void WriteRemainderLoop(List<Node> loop)
    {
        _writer.Line("nuint i = 0;");
        _writer.Open("do");
        WriteLoop(WriteHoisted(loop), "i + length", _codelet.Cursors);
        _writer.Line(Invariant($"i += ({_codelet.Radix} * stride) - length;"));
        _writer.Line(Invariant($"twiddles = ref Unsafe.Add(ref twiddles, {2 * (_codelet.Radix - 1)});"));
        _writer.Close(" while (--count != 0);");
    }

    /// <summary>
    /// Twiddles that do not change leave the loop while registers last. The others are cheaper to broadcast again than to spill.
    /// </summary>
    /// <returns>The instructions that stay in the loop.</returns>
    private List<Node> WriteHoisted(List<Node> loop)
    {
        Node[] invariant = [.. loop.Where(node => node is { Operation: Operation.Broadcast, Address.Run.Cursor: null })];
        int free = _registers - Ordering.Pressure([.. loop.Except(invariant)]);
        List<Node> hoisted = [.. invariant.Take(free >= invariant.Length ? free : free - 2)];
        hoisted.ForEach(WriteInstruction);
        return [.. loop.Except(hoisted)];
    }

    private void WriteLoop(List<Node> body, string end, Cursor[] cursors)
    {
        _writer.Line($"nuint end = {end};");
        _writer.Open("do");
        body.ForEach(WriteInstruction);
        foreach (Cursor cursor in cursors)
        {
            _writer.Line(Invariant($"{cursor.Name} {(cursor.Step > 0 ? '+' : '-')}= {Math.Abs(cursor.Step)}{(cursor.CountsStrides ? " * stride" : "")};"));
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
