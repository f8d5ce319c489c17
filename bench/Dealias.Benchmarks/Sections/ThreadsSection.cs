using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;
using Dealias.Engine;
using Dealias.Scheduling;

namespace Dealias.Benchmarks.Sections;

internal sealed class ThreadsSection : Section
{
    private const int ManyThreads = 64;

    public override string Name => "threads";

    public override string Description =>
        "Speed over that of one thread; and the total work over the longest chain of dependent steps, which bounds scaling and does not measure it.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        foreach (int[] shape in PaperCase.Largest)
        {
            yield return Speedup($"{Workload.Name(shape)}, two threads", shape, 2, seconds) with { AtLeast = 1.7 };
        }

        foreach (PaperCase problem in PaperCase.All)
        {
            yield return Speedup($"{problem.Name}, default", problem.Shape, null, seconds) with { AtLeast = 1 / 1.05 };
        }

        foreach (int[] shape in PaperCase.Largest)
        {
            yield return new Figure($"{Workload.Name(shape)}, bound", Parallelism(shape), $"the steps for up to {ManyThreads} threads, timed on one") { AtLeast = 32 };
        }
    }

    private static Figure Speedup(string name, int[] shape, int? threads, double seconds)
    {
        using Workload<double> serial = new(shape, shape, Workload.Paper);
        using Workload<double> parallel = new(shape, shape, Workload.Paper with { MaxThreads = threads });
        double[] times = Turns.Medians(seconds, serial.Run, parallel.Run);
        return new Figure(name, times[0] / times[1], $"{Figure.Time(times[1])} on {parallel.Plan.Pipeline.Blueprint.Threads}");
    }

    private static unsafe double Parallelism(int[] shape)
    {
        using Workload<double> work = new(shape, shape, Workload.Paper with { MaxThreads = ManyThreads });
        return Turns.Median(Enumerable.Range(0, 15).Select(_ =>
        {
            LoopTrace trace = new();
            work.Plan.Run(work.Signal, work.Kernel, work.Output, correlates: false, new CallControl(default, null, trace));
            return trace.Work / trace.Span;
        }));
    }
}
