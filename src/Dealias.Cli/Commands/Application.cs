using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using Dealias.Cli.Formats;

namespace Dealias.Cli.Commands;

/// <summary>Parses a command line, runs it, and turns each failure into one line and an exit code.</summary>
internal static class Application
{
    private const int BadInput = 1;
    private const int BadUsage = 2;

    public static int Run(string[] arguments, Terminal terminal)
    {
        RootCommand root = new("Fast convolution of arrays, recordings and pictures")
        {
            new ConvolveCommand(terminal, correlates: false),
            new ConvolveCommand(terminal, correlates: true),
            new PlanCommand(terminal),
            new TuneCommand(terminal),
        };
        root.Directives.Clear();
        HelpOption help = root.Options.OfType<HelpOption>().Single();
        help.Action = new HelpWithExamples((HelpAction)help.Action!);

        // A file's name may start with @, which would otherwise name a file of arguments.
        var parsing = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult line = root.Parse(arguments is [] ? ["--help"] : arguments, parsing);
        try
        {
            if (line.Errors.Count > 0)
            {
                throw new UsageException(Fault(line));
            }

            TextWriter output = arguments is [] ? terminal.Error : terminal.Output;
            line.Invoke(new InvocationConfiguration { Output = output, Error = terminal.Error, EnableDefaultExceptionHandler = false });
            terminal.Print(_ => { });
            return arguments is [] ? BadUsage : 0;
        }
        catch (UsageException fault)
        {
            terminal.Say($"{fault.Message}; see 'dealias {(line.CommandResult.Command is JobCommand job ? $"{job.Name} " : "")}--help'");
            return BadUsage;
        }
        catch (Exception fault) when (fault is DataFileException or OutOfMemoryException)
        {
            terminal.Say(fault is DataFileException ? fault.Message : "memory ran out");
            return BadInput;
        }
    }

    /// <summary>One slip sets off several errors, and a stray word is the likeliest cause of the rest.</summary>
    private static string Fault(ParseResult line)
    {
        Command command = line.CommandResult.Command;
        IEnumerable<string> inputs =
            command.Arguments.SelectMany(argument => line.GetResult(argument)?.Tokens ?? []).Select(token => token.Value);
        return inputs.Concat(line.UnmatchedTokens).FirstOrDefault(word => word is ['-', _, ..]) is { } flag ? $"there is no flag {flag}"
            : command is not JobCommand ? $"the command should be one of {string.Join(", ", command.Subcommands.Select(each => each.Name))}"
            : line.UnmatchedTokens is [var extra, ..] ? $"'{extra}' is one argument too many"
            : inputs.Count() < command.Arguments.Count ? $"{command.Name} needs a SIGNAL and a KERNEL"
            : line.Errors[0].Message.TrimEnd('.');
    }

    private sealed class HelpWithExamples(HelpAction standard) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            standard.Invoke(parseResult);
            Command command = parseResult.CommandResult.Command;
            TextWriter output = parseResult.InvocationConfiguration.Output;
            output.WriteLine("Examples:");
            IEnumerable<string> firstOfEach = command.Subcommands.Cast<JobCommand>().Select(job => job.Examples[0]);
            foreach (string example in (command as JobCommand)?.Examples ?? firstOfEach)
            {
                output.WriteLine($"  dealias {example}");
            }

            return 0;
        }
    }
}
