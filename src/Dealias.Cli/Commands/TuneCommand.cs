using System.CommandLine;
using System.Text;
using Dealias.Cli.Formats;
using Dealias.Cli.Jobs;

namespace Dealias.Cli.Commands;

/// <summary><c>dealias tune</c>.</summary>
internal sealed class TuneCommand : ShapeCommand
{
    private const double UsualSeconds = 10;

    // A year is as good as no limit, and keeps the tuner's clock far from overflow.
    private const double MostSeconds = 365 * 86400;

    private readonly Option<string?> _output =
        Flags.File("--output", "TABLE", "Add to this table, or create it; by default, print one", "-o");
    private readonly Option<double?> _budget =
        Flags.Positive<double>("--budget", "SECONDS", $"The most time to spend; by default, {UsualSeconds}", "a number of seconds");

    public TuneCommand(Terminal terminal)
        : base("tune", "Time many recipes on this machine, and keep the fastest in a table", terminal)
    {
        Options.Insert(0, _output);
        Options.Insert(1, _budget);
    }

    public override string[] Examples =>
        ["tune 1024x1024 31x31 --mode same -o tuned.json", "tune speech.wav room.wav --budget 60 -o tuned.json"];

    protected override void Run(ParseResult line, string signal, string kernel)
    {
        string? path = line.GetValue(_output);
        if (path is not null)
        {
            AtomicFile.Probe(path);
        }

        using Job job = JobFor(line, signal, kernel, Settings(line, path is not null && HasContents(path) ? path : null));
        MemoryLimit.Require(job.Pairing.Name, "tuning", job.ArrayBytes + job.Plan.WorkspaceBytes);
        TuningTable table;
        using (var bar = new ProgressBar(Terminal, "Tuning"))
        {
            table = job.Plan.Tune(TimeSpan.FromSeconds(Math.Min(line.GetValue(_budget) ?? UsualSeconds, MostSeconds)), bar);
        }

        if (path is null)
        {
            Terminal.Print(output => output.Write(table.ToString()));
            return;
        }

        // Unlike the table's own Save, this keeps links and permissions, and leaves nothing behind on Ctrl-C.
        AtomicFile.Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(table.ToString())));
        using ChannelPlan? tuned = job.Plan.TryWith(job.Plan.Options with { TuningTable = table });
        Terminal.Say($"{path} has {table.Count} {(table.Count == 1 ? "entry" : "entries")}; the fastest recipe was {tuned?.Recipe}");
    }

    // An empty file, as mktemp leaves, holds nothing to lose.
    private static bool HasContents(string path)
    {
        var file = new FileInfo(path);
        return (file.LinkTarget is null ? file : file.ResolveLinkTarget(returnFinalTarget: true)) is FileInfo { Exists: true, Length: > 0 };
    }
}
