using System.CommandLine;
using Dealias.Mpi;
using TaylorGreen;

Option<int> modes = new("--modes") { Description = "The number of modes on each axis, from 4 to 4096.", DefaultValueFactory = _ => 64 };
Option<int> steps = new("--steps") { Description = "The number of steps to take.", DefaultValueFactory = _ => 100 };
Option<double> step = new("--dt") { Description = "The time that a step covers.", DefaultValueFactory = _ => 0.01 };
Option<double> viscosity = new("--viscosity") { Description = "One over the Reynolds number.", DefaultValueFactory = _ => 0.01 };
Option<string> save = new("--save") { Description = "A file for the last state." };
Option<string> restart = new("--restart") { Description = "A state to go on from, which any number of ranks may have saved." };
RootCommand command = new("Follows the Taylor-Green vortex on the ranks of an MPI job.") { modes, steps, step, viscosity, save, restart };
command.SetAction(parsed => Run(
    parsed.GetValue(modes), parsed.GetValue(steps), parsed.GetValue(step), parsed.GetValue(viscosity), parsed.GetValue(save), parsed.GetValue(restart)));
return command.Parse(args).Invoke();

static int Run(int modes, int steps, double step, double viscosity, string? save, string? restart)
{
    if (modes is < 4 or > 4096 || steps < 0 || !double.IsFinite(step) || !double.IsFinite(viscosity) || step <= 0 || viscosity < 0)
    {
        Console.Error.WriteLine("--modes should be from 4 to 4096, --dt above 0, and --steps and --viscosity at least 0.");
        return 1;
    }

    using MpiCommunicator world = MpiCommunicator.OpenWorld();
    using Vortex flow = new(world, modes, viscosity);
    TextWriter output = world.Rank == 0 ? Console.Out : TextWriter.Null;
    double start = restart is null ? 0 : StateFile.Load(world, flow, restart);
    output.WriteLine($"{"time",8} {"energy",18} {"enstrophy",18} {"rate of loss",18} {"max |u|",9}");
    for (int taken = 0; taken <= steps; taken++)
    {
        if (taken % Math.Max(1, steps / 10) == 0 || taken == steps)
        {
            (double energy, double enstrophy, double loss, double speed) = flow.Measure();
            output.WriteLine($"{start + (taken * step),8:F3} {energy,18:F15} {enstrophy,18:F15} {loss,18:F15} {speed,9:F6}");
            if (!double.IsFinite(energy))
            {
                output.WriteLine("The flow has blown up. Take a smaller --dt.");
                return 1;
            }
        }

        if (taken < steps)
        {
            flow.Step(step);
        }
    }

    if (save is not null)
    {
        StateFile.Save(world, flow, start + (steps * step), save);
    }

    return 0;
}
