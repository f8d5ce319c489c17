using System.CommandLine;
using System.Globalization;
using Dealias.Cli.Formats;
using Dealias.Cli.Jobs;

namespace Dealias.Cli.Commands;

/// <summary>A command that needs only the shapes of its inputs. Given files, it takes the very plan that <c>convolve</c> would.</summary>
internal abstract class ShapeCommand : JobCommand
{
    private readonly Option<bool> _complex = Flags.Switch("--complex", "Take the data to be complex");

    protected ShapeCommand(string name, string description, Terminal terminal)
        : base(name, description, "A shape such as 1024x1024, or a file that has one", terminal) => AddOptions(_complex);

    protected Job JobFor(ParseResult line, string signal, string kernel, JobSettings settings)
    {
        try
        {
            Inputs inputs = InputsOf(line, new ReadOptions());
            Operand first = Describe(signal, line.GetValue(_complex), inputs.OpenSignal);
            return Job.For(new Pairing(first, Describe(kernel, line.GetValue(_complex), word => inputs.OpenKernel(word, first)), inputs.Axes), settings);
        }
        catch (DataFileException fault) when (IsShape(signal) && IsShape(kernel))
        {
            throw new UsageException(fault.Message);
        }
    }

    private static bool IsShape(string input) => !Inputs.IsInline(input) && !(Path.GetExtension(input) is ['.', char first, ..] && char.IsLetter(first));

    private static Operand Describe(string input, bool isComplex, Func<string, DataReader> open)
    {
        if (IsShape(input))
        {
            return new Operand(input, [.. input.Split('x', 'X', '×').Select(Length)], new PlainArray(), isComplex);
        }

        using DataReader reader = open(input);
        return Operand.Of(reader) with { IsComplex = isComplex || reader.IsComplex };

        long Length(string text) => long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out long length) && length > 0
            ? length
            : throw new UsageException($"'{input}' should be a shape such as 4096 or 1024x1024, or a file's name with its extension");
    }
}
