using System.Globalization;
using Dealias.Codelets;
using Dealias.Layers;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;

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
            Window = List("from")?.Zip(List("to")!, (start, end) => start..end).ToArray(),
            MaxThreads = List("threads")?[0],
            MaxWorkspaceBytes = List("cap")?[0],
        };
    }

    public string Kind => _words[0];

    public string ElementType => _words[1];

    public int[][] Shapes { get; }

    public ConvolutionOptions Options { get; }

    public InstructionSet Set => Choice<InstructionSet>("set");

    private Element Element => new(ElementType == "complex" ? Domain.Complex : Domain.Real, IsSingle: ElementType == "float");

    /// <summary>The request of any kind of plan but a layer.</summary>
    public Request Request(ConvolutionOptions options)
    {
        int[] counts = List("counts") ?? [2, 1, 2];
        MultiplierRequest arguments = new(Shapes[0], counts[0], counts[1], counts[2], options);
        return Kind switch
        {
            "pair" => PairRequest.Of(Element, Shapes[0], Shapes[1], options),
            "multiple" => MultipleRequest.Of(Element, Shapes, options),
            "general" => arguments.General(Element),
            "centered" => arguments.Centered(),
            _ => arguments.Hermitian(),
        };
    }

    /// <summary>What a machine whose widest instruction set is <see cref="Set"/> plans, whatever this one has.</summary>
    public Blueprint Plan(ConvolutionOptions options)
    {
        if (Kind == "layer")
        {
            LayerRequest layer = new(Element, Shapes[0], Shapes[1], options);
            return LayerBlueprint.Plan(layer, layer.Channel.Constraints with { InstructionSets = InstructionSets.UpTo(Set) }).Transform;
        }

        Request request = Request(options);
        return OptionChecks.Plan(request.Problem, request.PlanConstraints with { InstructionSets = InstructionSets.UpTo(Set) });
    }

    private static int[] Numbers(string text) => [.. text.Split('x').Select(number => int.Parse(number, CultureInfo.InvariantCulture))];

    private int[]? List(string name) => _options.TryGetValue(name, out string? text) ? Numbers(text) : null;

    private TEnum Choice<TEnum>(string name)
        where TEnum : struct, Enum => _options.TryGetValue(name, out string? text) ? Enum.Parse<TEnum>(text) : default;
}
