using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;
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
            yield return TwoThreads(shape, seconds);
        }

        foreach (PaperCase problem in PaperCase.All)
        {
            yield return DefaultThreads(problem.Shape, seconds);
        }

        foreach (int[] shape in PaperCase.Largest)
        {
            yield return Bound(shape);
        }
    }

    /// <summary>A shared machine's second core is not always a whole one, so unrelated small calls measure it in the same turns.</summary>
    private static Figure TwoThreads(int[] shape, double seconds)
    {
        using Workload<double> serial = new(shape, shape, Workload.Paper);
        using ConvolutionPlan<double> parallel = new(shape, shape, Workload.Paper with { MaxThreads = 2 });
        using SmallCalls control = new();
        double[] times = Turns.Medians(
            seconds, serial.Run, () => serial.RunWith(parallel), () => control.Run(SmallCalls.Count, 1), () => control.Run(SmallCalls.Count, 2));
        string detail = $"{Figure.Time(times[1])}; unrelated small calls gain {times[2] / times[3]:0.00}";
        return new Figure($"{Workload.Name(shape)}, two threads", times[0] / times[1], detail) { AtLeast = 1.7 };
    }

    private static Figure DefaultThreads(int[] shape, double seconds)
    {
        using Workload<double> serial = new(shape, shape, Workload.Paper);
        using ConvolutionPlan<double> parallel = new(shape, shape, Workload.Paper with { MaxThreads = null });
        double[] times = Turns.Medians(seconds, serial.Run, () => serial.RunWith(parallel));
        string detail = $"{Figure.Time(times[1])} on {parallel.Pipeline.Blueprint.Threads}";
        return new Figure($"{Workload.Name(shape)}, default", times[0] / times[1], detail) { AtLeast = 1 / 1.05 };
    }

    private static Figure Bound(int[] shape)
    {
        using Workload<double> work = new(shape, shape, Workload.Paper with { MaxThreads = ManyThreads });
        LoopTrace[] traces = TracedCall.Traces(work.Plan, work.Run, 15);
        string detail = $"the steps for up to {ManyThreads} threads, timed on one; with its interrupts, a trace gives {Turns.Median(traces.Select(Ratio)):0.0}";
        return new Figure($"{Workload.Name(shape)}, bound", Ratio(LoopTrace.Median(traces)), detail) { AtLeast = 32 };

        static double Ratio(LoopTrace trace) => trace.Work / trace.Span;
    }

    /// <summary>Convolutions that fit a core's own caches, with a plan and arrays for each of two threads.</summary>
    private sealed class SmallCalls : ParallelLoop, IDisposable
    {
        public const int Count = 256;

        private readonly Workload<double>[] _work = [new([64, 64], [64, 64], Workload.Paper), new([64, 64], [64, 64], Workload.Paper)];

        public void Dispose() => Array.ForEach(_work, work => work.Dispose());

        protected internal override void Execute(int index, int seat) => _work[seat].Run();
    }
}
