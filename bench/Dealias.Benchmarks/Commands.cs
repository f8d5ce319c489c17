using System.CommandLine;
using Dealias.Benchmarks.Fitting;
using Dealias.Benchmarks.Plots;
using Dealias.Benchmarks.Regressions;
using Dealias.Benchmarks.Suite;
using Dealias.Codelets;
using Dealias.Costs;
using Dealias.Requests;
using Dealias.Tuning;

namespace Dealias.Benchmarks;

internal static class Commands
{
    public static int Run(string[] args)
    {
        Section[] sections = Section.All();
        Option<double> seconds = new("--seconds") { Description = "How long to spend on each figure.", DefaultValueFactory = _ => 1 };
        Option<int> seed = new("--seed") { Description = "The seed of the random shapes.", DefaultValueFactory = _ => 1 };
        Argument<string[]> names = new("sections") { Description = "The sections to run. The default is all of them." };
        names.AcceptOnlyFromAmong([.. sections.Select(section => section.Name)]);
        Command targets = new("targets", "Measures each figure that has a target, and prints Markdown tables.") { names, seconds, seed };
        targets.SetAction(parsed => Print(
            parsed.GetValue(names) is { Length: > 0 } chosen ? chosen.Select(name => sections.Single(section => section.Name == name)) : sections,
            parsed.GetValue(seconds),
            parsed.GetValue(seed)));

        Argument<string> folder = new("folder") { Description = "Where to put the pictures." };
        Command plots = new("plots", "Times every method beside the peers, and draws the paper's figures and one of memory.") { folder, seconds };
        plots.SetAction(parsed => PaperPlots.Draw(parsed.GetRequiredValue(folder), parsed.GetValue(seconds)));

        Command all = new("all", "Does what targets and plots do.") { folder, seconds, seed };
        all.SetAction(parsed =>
        {
            Print(sections, parsed.GetValue(seconds), parsed.GetValue(seed));
            PaperPlots.Draw(parsed.GetRequiredValue(folder), parsed.GetValue(seconds));
        });

        Argument<string> file = new("file");
        Option<bool> record = new("--record") { Description = "Makes this run the baseline for this kind of processor." };
        Command regressions =
            new("regressions", "Runs a short BenchmarkDotNet set, and fails if a case has slowed against a file of baselines.") { file, record };
        regressions.SetAction(parsed =>
            (parsed.GetValue(record) ? RegressionGate.Record : (Func<string, int>)RegressionGate.Check)(parsed.GetRequiredValue(file)));

        Option<string> only = new("--only") { Description = "Tunes only the entries whose description contains this.", DefaultValueFactory = _ => "" };
        Command table = new("shipped-table", "Tunes the entries of the table that ships in the package, in a file.") { file, seconds, only };
        table.SetAction(parsed => ShippedTable.Update(parsed.GetRequiredValue(file), parsed.GetValue(seconds), parsed.GetRequiredValue(only)));

        return new RootCommand("The benchmarks of Dealias.") { targets, plots, all, regressions, table, Fit(seed) }.Parse(args).Invoke();
    }

    private static Command Fit(Option<int> seed)
    {
        Argument<string> log = new("timings") { Description = "A file that new timings are added to. All that it holds are fitted." };
        Option<InstructionSet> set = new("--set") { Description = "The instruction set.", DefaultValueFactory = _ => Processor.InstructionSets[0] };
        Option<int> count = new("--problems") { Description = "How many new problems to time.", DefaultValueFactory = _ => 192 };
        Option<bool> write = new("--write") { Description = "Writes the fitted coefficients into the runtime's source." };
        set.AcceptOnlyFromAmong([.. Processor.InstructionSets.Select(own => $"{own}")]);
        Command command =
            new("fit-costs", "Times a spread of layouts, fits the cost model to them, and reports how good it is.") { log, set, count, seed, write };
        command.SetAction(parsed =>
        {
            FitCosts fit = new(parsed.GetValue(set), parsed.GetRequiredValue(log));
            fit.Time(parsed.GetValue(seed), parsed.GetValue(count));
            Machine fitted = fit.Fit();
            if (parsed.GetValue(write))
            {
                fit.Write(fitted);
            }
        });
        return command;
    }

    private static void Print(IEnumerable<Section> sections, double seconds, int seed)
    {
        Console.WriteLine($"{ProcessorName.Current}, {Environment.ProcessorCount} cores, {Processor.InstructionSets[0]}, .NET {Environment.Version}");
        foreach (Section section in sections)
        {
            Console.WriteLine($"\n### {section.Name}\n\n{section.Description}\n\n| Case | Figure | Target | Detail |\n|---|--:|---|---|");
            section.Seed = seed;
            foreach (Figure figure in section.Measure(seconds))
            {
                Console.WriteLine(figure);
            }
        }
    }
}
