using Dealias.Generators.Emission;
using static System.FormattableString;

namespace Dealias.Generators.Plans;

/// <summary>Writes the members that a plan adds to the user's type.</summary>
/// <param name="writer">Where to.</param>
/// <param name="plan">What was asked for.</param>
/// <param name="element">The type of the elements.</param>
/// <param name="general">The expression for the plan.</param>
/// <param name="quick">That for what convolves spans the quickest.</param>
internal sealed class MemberWriter(SourceWriter writer, Specification plan, string element, string general, string quick)
{
    private const string Input = "global::System.ReadOnlySpan<T>";
    private const string Output = "global::System.Span<T>";
    private const string Token = "global::System.Threading.CancellationToken";
    private const string Progress = "global::System.IProgress<double>";

    private readonly ValueArray<long> _outputShape = new(plan.OutputShape);

    public void Write(Host host)
    {
        string[] scopes = [.. host.Namespace is null ? [] : new[] { $"namespace {host.Namespace}" }, .. host.Headers];
        Array.ForEach([.. scopes.Take(scopes.Length - 1)], writer.Open);
        writer.Line("[global::System.Diagnostics.CodeAnalysis.SuppressMessage(\"Design\", \"CA1052\", Justification = \"Generated.\")]");
        writer.Open(scopes[scopes.Length - 1]);
        writer.Line("/// <summary>The number of elements in the result.</summary>");
        writer.Line(Invariant($"public static int OutputLength => {_outputShape.Aggregate((count, length) => count * length)};"));
        writer.Line();
        writer.Line("/// <summary>The result's length on each axis.</summary>");
        writer.Line($"public static global::System.ReadOnlySpan<int> OutputShape => {_outputShape};");
        writer.Line();
        writer.Line("/// <summary>The method, the instruction set and the lengths that run on this processor.</summary>");
        writer.Line($"public static global::Dealias.Recipe Recipe => {general}.Recipe;");
        WriteMethods(Input, Output);
        if (plan.Signal.Count > 1)
        {
            string array = $"T[{new string(',', plan.Signal.Count - 1)}]";
            WriteMethods(array, array);
        }

        Array.ForEach(scopes, _ => writer.Close());
    }

    private void WriteMethods(string input, string output)
    {
        (string, string)[] arrays = [(input, "signal"), (input, "kernel"), (output, "output")];
        foreach (string name in new[] { "Convolve", "Correlate" })
        {
            string summary =
                $"{name}s a signal of shape {plan.Signal} with a kernel of shape {plan.Kernel} in mode {plan.Mode}, into {_outputShape}.";
            WriteMethod(summary, "void", name, name == "Convolve" && input == Input ? quick : general, arrays);
            (string, string)[] watched = [.. arrays, (Token, "cancellationToken"), (Progress, "progress")];
            WriteMethod(summary + " It can be cancelled and watched.", "void", name, general, watched);
        }

        string prepared = $"global::Dealias.PreparedKernel<{element}>";
        WriteMethod($"Transforms a kernel of shape {plan.Kernel} once, for use with many signals.", prepared, "Prepare", general, [(input, "kernel")]);
    }

    private void WriteMethod(string summary, string result, string name, string target, (string Type, string Name)[] parameters)
    {
        string types = string.Join(", ", parameters.Select(each => each.Type.Replace('<', '{').Replace('>', '}')));
        IEnumerable<string> declared = parameters.Select(each => each.Type == Progress
            ? $"{Progress}? {each.Name} = null"
            : $"{each.Type.Replace("<T>", $"<{element}>").Replace("T[", element + "[")} {each.Name}");
        writer.Line();
        writer.Line($"/// <summary>{summary}</summary>");
        writer.Line($"/// <inheritdoc cref=\"global::Dealias.ConvolutionPlan{{T}}.{name}({types})\"/>");
        writer.Line($"public static {result} {name}({string.Join(", ", declared)}) =>");
        writer.Line($"    {target}.{name}({string.Join(", ", parameters.Select(each => each.Name))});");
    }
}
