using Dealias.Benchmarks;
using Dealias.Benchmarks.Sections;

// The cold start is timed without the cost of parsing a command line.
if (args is [PlanningSection.FirstResultArgument])
{
    PlanningSection.FirstResult();
    return 0;
}

if (args is [ResidentSection.Argument, string figure])
{
    ResidentSection.Print(figure);
    return 0;
}

return Commands.Run(args);
