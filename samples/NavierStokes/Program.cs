using System.CommandLine;
using NavierStokes;

Option<int> modes = new("--modes") { Description = "The number of modes on each axis, from 16 to 4096.", DefaultValueFactory = _ => 256 };
Option<double> time = new("--time") { Description = "How long the flow runs, up to 1000.", DefaultValueFactory = _ => 4 };
Option<string> output = new("--output", "-o") { Description = "The PNG file to write.", DefaultValueFactory = _ => "vorticity.png" };
RootCommand command = new("Lets two-dimensional turbulence decay, and draws its vorticity.") { modes, time, output };
command.SetAction(parsed => Run(parsed.GetValue(modes), parsed.GetValue(time), parsed.GetRequiredValue(output)));
return command.Parse(args).Invoke();

static int Run(int modes, double time, string path)
{
    if (modes is < 16 or > 4096 || time is not (>= 0 and <= 1000))
    {
        Console.Error.WriteLine($"--modes is {modes} and --time is {time}, but they should be from 16 to 4096, and from 0 to 1000.");
        return 1;
    }

    using Flow flow = new(modes, peak: Math.Min(8, modes / 8.0), seed: 1);

    // The fastest eddy crosses about one cell in a step, and the viscosity damps the finest modes.
    int steps = (int)Math.Ceiling(time * modes * 0.75);
    double viscosity = 40.0 / (modes * modes);
    Console.WriteLine("    time     energy  enstrophy");
    for (int step = 0; step <= steps; step++)
    {
        if (step % Math.Max(1, steps / 8) == 0 || step == steps)
        {
            Console.WriteLine($"{time * step / Math.Max(steps, 1),8:F3} {flow.Energy,10:F6} {flow.Enstrophy,10:F4}");
        }

        if (step < steps)
        {
            flow.Step(time / steps, viscosity);
        }
    }

    try
    {
        using FileStream file = File.Create(path);
        Picture.Draw(flow.VorticityField(), modes, file);
        Console.WriteLine($"Wrote {path}.");
        return 0;
    }
    catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
    {
        Console.Error.WriteLine($"Cannot write '{path}': {error.Message}");
        return 1;
    }
}
