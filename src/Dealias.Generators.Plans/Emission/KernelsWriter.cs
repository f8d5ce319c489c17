using Dealias.Generators.Emission;
using Dealias.Layouts;
using Dealias.Planning;
using static System.FormattableString;

namespace Dealias.Generators.Plans;

/// <summary>Writes the class that holds one blueprint's codelets, each with its constants.</summary>
internal sealed class KernelsWriter(SourceWriter writer, Blueprint blueprint)
{
    /// <summary>The field that holds a codelet.</summary>
    public static string Field(CodeletUse use) => "_" + char.ToLowerInvariant(use.Name[0]) + use.Name.Substring(1);

    /// <summary>The name that an edge's formula gives to the block in a slot.</summary>
    public static string BlockName(int slot) => Invariant($"block{slot}");

    /// <summary>
    /// Writes a codelet's loops. A cursor that runs backwards wraps after its last turn, which a checked build would refuse.
    /// </summary>
    public static void WriteUnchecked(SourceWriter writer, CodeletWriter codelet, Dictionary<string, string>? starts)
    {
        writer.Open("unchecked");
        codelet.WriteLoops(starts);
        writer.Close();
    }

    public void Write(string name, string summary, SequenceWriter? sequence)
    {
        CodeletUse[] uses = [.. CodeletUses.Of(blueprint.Layout)];
        writer.Line();
        writer.Line($"/// <summary>{summary.Replace(">", "&gt;")}</summary>");
        writer.Open($"file sealed class {name}() : CompiledKernels<{new Dialect(blueprint.Target).Scalar}>(\"{blueprint.Recipe}\")");
        foreach (CodeletUse use in uses)
        {
            writer.Line($"private readonly {use.Name} {Field(use)} = new();");
        }

        writer.Line();
        writer.Open("public override object? Find(string name) => name switch");
        foreach (CodeletUse use in uses)
        {
            writer.Line($"nameof({use.Name}) => {Field(use)},");
        }

        writer.Line("_ => null,");
        writer.Close(";");
        sequence?.Write();
        foreach (CodeletUse use in uses)
        {
            writer.Line();
            CodeletWriter codelet = new(writer, blueprint.Target, use.Key);
            codelet.WriteClass(use.Name, () => WriteBody(codelet, use));
        }

        writer.Close();
    }

    /// <summary>A native integer has no literal beyond 32 bits, so larger values stay arguments.</summary>
    private void WriteBody(CodeletWriter codelet, CodeletUse use)
    {
        (string Parameter, long? Value)[] arguments = [("stride", use.Stride), ("length", use.Length), ("count", use.Count)];
        foreach ((string parameter, long? value) in arguments.Where(argument => argument.Value <= int.MaxValue))
        {
            writer.Line(Invariant($"{parameter} = {value};"));
        }

        Dictionary<string, string>? starts = use.Offsets?
            .Select((offset, slot) => (Offset: offset, Slot: slot))
            .Where(block => block.Offset <= int.MaxValue)
            .ToDictionary(block => BlockName(block.Slot), block => Invariant($"Unsafe.Add(ref array, {block.Offset})"));
        WriteUnchecked(writer, codelet, starts);
    }
}
