using System.CommandLine;
using System.Globalization;
using Dealias.Cli.Formats;
using Dealias.Cli.Jobs;

namespace Dealias.Cli.Commands;

/// <summary>What every command has: a signal, a kernel, and the flags that shape a plan.</summary>
internal abstract class JobCommand : Command
{
    private readonly Argument<string?> _signal;
    private readonly Argument<string?> _kernel;
    private readonly Option<ConvolutionMode?> _mode = Flags.Choice("--mode", "The part of the result", ConvolutionMode.Full);
    private readonly Option<ConvolutionBoundary?> _boundary =
        Flags.Choice("--boundary", "What lies beyond the signal", ConvolutionBoundary.Zero);
    private readonly Option<ConvolutionMethod?> _method = Flags.Choice("--method", "The algorithm", ConvolutionMethod.Auto);
    private readonly Option<Precision?> _precision = Flags.Choice("--precision", "Of the arithmetic and the output", Precision.Double);
    private readonly Option<int?> _threads =
        Flags.Positive<int>("--threads", "N", "The most threads; by default, every core", "a whole number");
    private readonly Option<int[]?> _axes = Flags.Parsed(
        "--axes", "A,B", "The axes to convolve, from 0; by default, all. The kernel needs only these", "numbers with commas between, such as 0,1", ParseAxes);
    private readonly Option<string?> _column = Flags.Parsed(
        "--column", "COLUMN", "Read only this column of the signal's table, by its name or its number from 1", "a name or a number", word =>
            word is "" ? null : word);
    private readonly Option<bool> _resample = Flags.Switch("--resample", "Bring the kernel to the signal's sample rate");

    protected JobCommand(string name, string description, string inputs, Terminal terminal)
        : base(name, description)
    {
        Terminal = terminal;
        _signal = Flags.Input("SIGNAL", inputs);
        _kernel = Flags.Input("KERNEL", "The same, for the filter; or numbers such as '[1 2; 3 4]', or gaussian:SIGMA or box:N");
        Arguments.Add(_signal);
        Arguments.Add(_kernel);
        AddOptions(_mode, _boundary, _method, _precision, _threads, _axes, _column, _resample);
        SetAction(line => Run(line, line.GetValue(_signal)!, line.GetValue(_kernel)!));
    }

    /// <summary>Command lines for the help, from the command's name on.</summary>
    public abstract string[] Examples { get; }

    protected Terminal Terminal { get; }

    protected static Option<string?> TableFlag() => Flags.File("--table", "TABLE", "Plan by this table from 'dealias tune'");

    protected void AddOptions(params Option[] options) => Array.ForEach(options, Options.Add);

    /// <exception cref="UsageException">The flags contradict each other.</exception>
    protected JobSettings Settings(ParseResult line, string? tablePath)
    {
        var options = new ConvolutionOptions
        {
            Mode = line.GetValue(_mode) ?? ConvolutionMode.Full,
            Boundary = line.GetValue(_boundary) ?? ConvolutionBoundary.Zero,
            Method = line.GetValue(_method) ?? ConvolutionMethod.Auto,
            MaxThreads = line.GetValue(_threads),
        };
        return options is { Mode: ConvolutionMode.Circular, Boundary: not ConvolutionBoundary.Zero }
            ? throw new UsageException("--mode circular wraps around, so it takes no --boundary")
            : new JobSettings(
                options with { TuningTable = tablePath is null ? null : Load(tablePath) }, line.GetValue(_precision) ?? Precision.Double);
    }

    /// <exception cref="UsageException">Both are standard input.</exception>
    protected Inputs InputsOf(ParseResult line, ReadOptions options) => line.GetValue(_signal) == Inputs.Standard && line.GetValue(_kernel) == Inputs.Standard
        ? throw new UsageException("only one of SIGNAL and KERNEL can be standard input")
        : new(Terminal, options with { Column = line.GetValue(_column) }, line.GetValue(_axes) is [_, ..] axes ? axes : null, line.GetValue(_resample));

    /// <summary>Says how inputs were taken. It comes last, so that a failure stays one line.</summary>
    protected void Warn(DataReader input) => input.Warnings.ForEach(warning => Terminal.Say($"warning: {input.Path}: {warning}"));

    protected abstract void Run(ParseResult line, string signal, string kernel);

    private static int[]? ParseAxes(string text)
    {
        int?[] axes = Array.ConvertAll(text.Split(','), word => int.TryParse(word, CultureInfo.InvariantCulture, out int axis) ? axis : (int?)null);
        return axes.Contains(null) ? null : Array.ConvertAll(axes, axis => axis!.Value);
    }

    private static TuningTable Load(string path) => DataFileException.Guard(path, "read", () =>
    {
        try
        {
            return Directory.Exists(path) ? throw new IOException("it is a folder") : TuningTable.Load(path);
        }
        catch (FormatException fault)
        {
            throw new DataFileException(path, fault.Message.TrimEnd('.'), fault);
        }
    });
}
