using System.Diagnostics;

namespace Dealias.Mpi.Checks;

/// <summary>Whole programs, whose rank 1 goes wrong or is unusual. The script that launches them judges how each job ends.</summary>
internal static unsafe class Endings
{
    public static int Run(string name)
    {
        try
        {
            Simulate(name);
        }
        catch (ArithmeticException) when (name != "uncaught")
        {
            // A program that swallows the exception must still not look like a success.
        }

        return 0;
    }

    private static void Simulate(string name)
    {
        if (name == "funneled")
        {
            MpiLibrary.Current.Start(ThreadLevel.Funneled);
        }

        using MpiCommunicator world = MpiCommunicator.OpenWorld();
        using MpiCommunicator? group = name == "elsewhere" ? world.Split(0) : null;
        using DistributedConvolutionPlan<double> plan = new(world, [64, 64, 64], [64, 64, 64], new() { Mode = ConvolutionMode.Truncated });
        double[] slab = new double[plan.SignalSlab.Length];
        plan.Convolve(slab, slab, slab);
        switch (name, world.Rank)
        {
            case ("uncaught" or "caught" or "elsewhere", 1):
                throw new ArithmeticException("It blew up.");
            case ("returned", 1):
                Assert.Throws<ArithmeticException>(new Action(() => throw new ArithmeticException("It blew up.")));
                return;
            case ("aborted", 1):
                world.Abort(7);
                break;
            case ("killed", 1):
                _ = Task.Delay(100).ContinueWith(_ => Process.GetCurrentProcess().Kill(), TaskScheduler.Default);
                break;
            case ("refused", 1):
                world.Channel.Post(sends: true, null, 1, world.Size, 0, []);
                break;
            case ("slow", int rank):
                Thread.Sleep(rank * 5000);
                return;
            case ("funneled", _):
                Thread other = new(() => Assert.Contains("MPI_THREAD_FUNNELED", Assert.Throws<InvalidOperationException>(() => world.Sum(1)).Message));
                other.Start();
                other.Join();
                MpiLibrary.Current.End();
                return;
        }

        while (true)
        {
            plan.Convolve(slab, slab, slab);
        }
    }
}
