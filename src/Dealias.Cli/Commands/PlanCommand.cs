using System.CommandLine;
using Dealias.Cli.Formats;
using Dealias.Cli.Jobs;

namespace Dealias.Cli.Commands;

/// <summary><c>dealias plan</c>.</summary>
internal sealed class PlanCommand : ShapeCommand
{
    private readonly Option<string?> _table = TableFlag();

    public PlanCommand(Terminal terminal)
        : base("plan", "Show the recipe, the padding and the memory, beside those of explicit padding", terminal) => AddOptions(_table);

    public override string[] Examples => ["plan 1024x1024 31x31 --mode same", "plan speech.wav room.wav --table tuned.json"];

    protected override void Run(ParseResult line, string signal, string kernel)
    {
        using Job job = JobFor(line, signal, kernel, Settings(line, line.GetValue(_table)));
        job.Economize();
        ChannelPlan plan = job.Plan;
        using ChannelPlan? padded = plan.TryWith(plan.Options with { Method = ConvolutionMethod.Explicit, MaxWorkspaceBytes = null });
        Terminal.Print(output =>
        {
            void Row(string name, string value) => output.WriteLine($"{name,-11}{value}");
            string Beside(Func<ChannelPlan, string> fact) =>
                padded is null ? fact(plan) : $"{fact(plan)} (explicit padding: {fact(padded)})";

            Row("signal", string.Join('x', job.Pairing.Signal.Shape));
            Row("kernel", string.Join('x', job.Pairing.Kernel.Shape));
            Row("result", string.Join('x', job.ResultShape));
            if (job is StreamedJob)
            {
                Row("streamed", $"in blocks of {plan.SignalShape[0]} frames");
            }

            Row("recipe", job.IsSeparable ? "separable: one pass for each axis" : plan.Recipe.ToString());
            if (!job.IsSeparable)
            {
                Row("padded to", Beside(each => each.PaddedLengths.Max() == 1 ? "none" : string.Join('x', each.PaddedLengths)));
                Row("workspace", Beside(each => MemoryLimit.Describe(each.WorkspaceBytes)));
            }

            Row("arrays", MemoryLimit.Describe(job.ArrayBytes));
        });
    }
}
