using Dealias.Codelets;
using Dealias.Generators.Emission;
using Dealias.Layouts;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
using static System.FormattableString;

namespace Dealias.Generators.Plans;

/// <summary>Writes a <see cref="SequenceLayout"/> as one method, and the splits and merges that know where each of its blocks is.</summary>
internal sealed class SequenceWriter
{
    private const int Signal = 0;
    private const int Kernel = 1;
    private const int Output = 2;

    private static readonly string[] _arrays = ["signal", "kernel", "output"];

    private readonly SourceWriter _writer;
    private readonly SequenceLayout _layout;
    private readonly AxisLayout _axis;
    private readonly string _scalar;
    private readonly List<Edge> _edges = [];

    /// <summary>For each array, its own index of the scalar that the edges number 0.</summary>
    private readonly long[] _shifts;

    private SequenceWriter(SourceWriter writer, SequenceLayout layout, Specification plan)
    {
        (_writer, _layout, _axis, _scalar) = (writer, layout, layout.Axis, new Dialect(layout.Axis.Target).Scalar);
        Request request = plan.Request(_axis.Target.InstructionSet);
        _shifts = [.. request.Views(request.Problem, Direction.Convolution).Select(view => view.Offset(0, 0, 0))];
    }

    /// <summary>The writer for a blueprint, or null if it has no sequence.</summary>
    public static SequenceWriter? For(SourceWriter writer, Blueprint blueprint, Specification plan) =>
        SequenceLayout.Of(blueprint.Layout, blueprint.Problem, plan.Mode) is { } layout ? new SequenceWriter(writer, layout, plan) : null;

    public void Write()
    {
        _writer.Line();
        _writer.Open($"public override bool TryConvolve({Parameters([.. _arrays, "scratch", "table"])})");
        WriteStaging(Kernel);
        WriteStaging(Signal);
        for (int group = 0; group < _axis.Task.Residues.Count; group++)
        {
            WriteGroup(group);
        }

        WriteStaging(Output);
        _writer.Line("return true;");
        _writer.Close();
        _edges.ForEach(WriteEdge);
    }

    private static string At(string start, long offset) => offset == 0 ? start : Invariant($"Unsafe.Add(ref {start}, {offset})");

    private static string Span(string start, long offset, long length) =>
        Invariant($"MemoryMarshal.CreateSpan(ref {At(start, offset)}, {length})");

    private string Parameters(string[] names) => string.Join(", ", names.Select(name => $"ref {_scalar} {name}"));

    private string Buffer(int array) => At("scratch", _axis.BufferOffsets[array]);

    private void WriteStaging(int array)
    {
        List<int> slots = _layout.StagedSlots(array);
        if (slots.Count == 0)
        {
            return;
        }

        _writer.Line($"// Blocks that reach beyond the {_arrays[array]} pass through the scratch.");
        if (array != Output)
        {
            _writer.Line($"{Span("scratch", _layout.Stages[array], slots.Count * _layout.BlockScalars(array))}.Clear();");
        }

        for (int index = 0; index < slots.Count; index++)
        {
            Extent block = _layout.Block(array, slots[index]);
            Extent live = block.Within(_layout.Live[array]);
            if (live.Length > 0)
            {
                string own = Span(_arrays[array], live.Start + _shifts[array], live.Length);
                string staged = Span("scratch", _layout.Stages[array] + (index * block.Length) + live.Start - block.Start, live.Length);
                _writer.Line(array == Output ? $"{staged}.CopyTo({own});" : $"{own}.CopyTo({staged});");
            }
        }

        _writer.Line();
    }

    private void WriteGroup(int group)
    {
        _writer.Line(Invariant($"// Group {group + 1} of {_axis.Task.Residues.Count} of the residues: forward, multiply, and back."));
        int[] levels = [.. Enumerable.Range(1, _axis.Radices.Length - 1)];
        foreach (int array in new[] { Kernel, Signal })
        {
            CallEdge(array, group);
            Array.ForEach(levels, level => CallPass(array, level, group));
        }

        CallLeaf(CodeletKind.ForwardLeaf, Kernel, Kernel, group);
        CallLeaf(CodeletKind.ProductLeaf, Signal, Output, group);
        Array.ForEach([.. Enumerable.Reverse(levels)], level => CallPass(Output, level, group));
        CallEdge(Output, group);
        _writer.Line();
        _writer.Line("// The merge leaves a NaN here if any of its values is not finite.");
        _writer.Open($"if (!{_scalar}.IsFinite({new Dialect(_axis.Target).SumOfLanes(Buffer(Output))}))");
        _writer.Line("return false;");
        _writer.Close();
        _writer.Line();
    }

    private void CallPass(int array, int level, int group)
    {
        CodeletUse use = CodeletUses.Pass(_axis, level, array)!;
        string twiddles = At("table", _layout.PassTwiddles[level] + (group * _layout.PassTwiddleScalars(level)));
        _writer.Line(
            Invariant($"{KernelsWriter.Field(use)}.Run(ref {Buffer(array)}, {use.Stride}, ref {twiddles}, {use.Length}, {use.Count});"));
    }

    private void CallLeaf(CodeletKind kind, int source, int target, int group)
    {
        CodeletUse use = CodeletUses.Leaf(_axis, kind);
        string packets = At("table", _layout.LeafTwiddles + (group * _layout.LeafTwiddleScalars));
        string lanes = At("table", _layout.LaneTwiddles + (group * _layout.LaneTwiddleScalars));
        string buffers = $"ref {Buffer(source)}, ref {Buffer(Kernel)}, ref {Buffer(target)}";
        _writer.Line(Invariant($"{KernelsWriter.Field(use)}.Run({buffers}, ref {packets}, ref {lanes}, {use.Count});"));
    }

    private void CallEdge(int array, int group)
    {
        EdgeLayout layout = _axis.Edges[array];
        EdgeUses uses = CodeletUses.Edge(layout, _axis.Task);
        CodeletUse use = group == 0 ? uses.FirstGroup : uses.LaterGroups!;
        List<int> staged = _layout.StagedSlots(array);
        ValueArray<string> starts = new(Enumerable.Range(0, layout.Slots).Select(slot => staged.Contains(slot)
            ? At("stage", staged.IndexOf(slot) * _layout.BlockScalars(array))
            : At("array", _layout.Block(array, slot).Start + _shifts[array])));
        Edge? edge = _edges.Find(other => other.Use.Key == use.Key && other.Starts.Equals(starts));
        if (edge is null)
        {
            _edges.Add(edge = new Edge(Invariant($"{use.Key.Kind}{_edges.Count + 1}"), use, layout.BlockPackets, starts));
        }

        string twiddles = At("table", _layout.EdgeTwiddles[array] + (group * 2 * layout.Slots));
        _writer.Line(
            $"{edge.Name}(ref {_arrays[array]}, ref {At("scratch", _layout.Stages[array])}, ref {Buffer(array)}, ref {twiddles});");
    }

    private void WriteEdge(Edge edge)
    {
        CodeletWriter codelet = new(_writer, _axis.Target, edge.Use.Key);
        _writer.Line();
        codelet.WriteSummary();
        _writer.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]");
        _writer.Open($"private static void {edge.Name}({Parameters(["array", "stage", "buffer", "twiddles"])})");
        _writer.Line(Invariant($"const nuint stride = {edge.Use.Stride}, count = {edge.Count};"));
        KernelsWriter.WriteUnchecked(
            _writer, codelet, Enumerable.Range(0, edge.Starts.Count).ToDictionary(KernelsWriter.BlockName, slot => edge.Starts[slot]));
        _writer.Close();
    }

    /// <summary>A split or a merge, with the expression for the start of each of its blocks.</summary>
    private sealed record Edge(string Name, CodeletUse Use, long Count, ValueArray<string> Starts);
}
