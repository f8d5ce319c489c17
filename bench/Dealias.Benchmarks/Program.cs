using System.CommandLine;
using Dealias.Benchmarks.Suite;
using Dealias.Engine;
using Dealias.Tuning;

Section[] sections = Section.All();
Argument<string[]> names = new("sections") { Description = "The sections to run. The default is all of them." };
names.AcceptOnlyFromAmong([.. sections.Select(section => section.Name)]);
Option<double> seconds = new("--seconds") { Description = "How long to take turns for each figure.", DefaultValueFactory = _ => 1 };
Command targets = new("targets", "Measures each figure that has a target, and prints Markdown tables.") { names, seconds };
targets.SetAction(parsed =>
{
    Console.WriteLine($"{ProcessorName.Current}, {Environment.ProcessorCount} cores, {Processor.InstructionSets[0]}, .NET {Environment.Version}");
    foreach (Section section in sections.Where(section => parsed.GetValue(names) is not { Length: > 0 } chosen || chosen.Contains(section.Name)))
    {
        Console.WriteLine($"\n### {section.Name}\n\n{section.Description}\n\n| Case | Figure | Target | Detail |\n|---|--:|---|---|");
        foreach (Figure figure in section.Measure(parsed.GetValue(seconds)))
        {
            Console.WriteLine(figure);
        }
    }
});

return new RootCommand("The benchmarks of Dealias.") { targets }.Parse(args).Invoke();
