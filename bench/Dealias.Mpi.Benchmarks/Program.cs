using System.CommandLine;
using Dealias.Benchmarks.Suite;
using Dealias.Mpi;
using Dealias.Mpi.Benchmarks;

Argument<int[]> lengths = new("lengths") { Description = "The length of each cube's axes.", DefaultValueFactory = _ => [128, 256] };
Option<double> seconds = new("--seconds") { Description = "How long to take turns for each figure.", DefaultValueFactory = _ => 2 };
Option<double?> fftw =
    new("--fftw") { Description = "Compares with FFTW instead, which may plan each transform for so many seconds." };
RootCommand command = new("Times a truncated real convolution on the ranks of the job, with one thread each.") { lengths, seconds, fftw };
command.SetAction(parsed =>
{
    using MpiCommunicator world = MpiCommunicator.OpenWorld();
    TextWriter table = world.Rank == 0 ? Console.Out : TextWriter.Null;
    table.WriteLine($"{world.Size} ranks\n\n| Case | Figure | Target | Detail |\n|---|--:|---|---|");
    foreach (int length in parsed.GetRequiredValue(lengths))
    {
        using Cube cube = new(world, length);
        Figure[] figures =
            parsed.GetValue(fftw) is { } limit ? [cube.AgainstFftw(limit)] : cube.AgainstOneProcess(parsed.GetValue(seconds));
        foreach (Figure figure in figures)
        {
            table.WriteLine(figure);
        }
    }
});

return command.Parse(args).Invoke();
