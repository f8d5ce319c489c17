using System.Globalization;
using Dealias.Arguments;
using Dealias.Codelets;
using Dealias.Layers;
using Dealias.Planning;

namespace Dealias.Tests.Releases;

/// <summary>
/// The arguments of a plan on some machine, in one line: the kind of plan, the element type, the shapes, and options as name=value.
/// Such as <c>pair float 300x200*5x5 mode=Same set=Avx2 threads=2</c>.
/// </summary>
internal sealed class RecordedProblem
{
    private readonly string[] _words;
    private readonly Dictionary<string, string> _options;

    public RecordedProblem(string text)
    {
        _words = text.Split(' ');
        _options = _words[3..].Select(word => word.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        Shapes = [.. _words[2].Split('*').Select(shape => Numbers(shape))];
        Options = new ConvolutionOptions
        {
            Mode = Choice<ConvolutionMode>("mode"),
            Boundary = Choice<ConvolutionBoundary>("boundary"),
            Method = Choice<ConvolutionMethod>("method"),
            Axes = List("axes"),
            FftLengths = List("m"),
            PaddedLengths = List("M"),
            Window = List("from")?.Zip(List("to"), (start, end) => start..end).ToArray(),
            MaxThreads = List("threads")[0],
            MaxWorkspaceBytes = List("cap")?[0],
        };
    }

    public string Kind => _words[0];

    public string ElementType => _words[1];

    public int[][] Shapes { get; }

    public ConvolutionOptions Options { get; }

    public InstructionSet Set => Choice<InstructionSet>("set");

    /// <summary>What a machine whose widest instruction set is <see cref="Set"/> plans, whatever this one has.</summary>
    public Blueprint Plan(ConvolutionOptions options)
    {
        Element element = new(ElementType == "complex" ? Domain.Complex : Domain.Real, ElementType == "float");
        InstructionSet[] sets = InstructionSets.UpTo(Set);
        if (Kind == "layer")
        {
            LayerRequest layer = new(element, Shapes[0], Shapes[1], options);
            return layer.Plan(layer.Channel.Constraints with { InstructionSets = sets }).Transform;
        }

        if (Kind == "pair")
        {
            ConvolutionRequest pair = new(element, Shapes[0], "signal", Shapes[1], "kernel", options);
            return OptionChecks.Plan(pair.Problem, pair.PairConstraints with { InstructionSets = sets });
        }

        int[] counts = List("counts") ?? [2, 1, 2];
        MultiplierRequest arguments = new(Shapes[0], counts[0], counts[1], counts[2], options);
        MultiArrayRequest request = Kind switch
        {
            "multiple" => MultipleRequest.Of(element, Shapes, options),
            "general" => arguments.General(element),
            "centered" => arguments.Centered(),
            _ => arguments.Hermitian(),
        };
        return OptionChecks.Plan(request.Problem, request.Constraints with { InstructionSets = sets });
    }

    private static int[] Numbers(string text) => [.. text.Split('x').Select(number => int.Parse(number, CultureInfo.InvariantCulture))];

    private int[]? List(string name) => _options.TryGetValue(name, out string text) ? Numbers(text) : null;

    private TEnum Choice<TEnum>(string name)
        where TEnum : struct, Enum => _options.TryGetValue(name, out string text) ? Enum.Parse<TEnum>(text) : default;
}
