using System.Diagnostics;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;
using Dealias.Engine;
using Dealias.Planning;

namespace Dealias.Benchmarks.Sections;

internal sealed class PlanningSection : Section
{
    /// <summary>The argument that makes this program compute one result and say when it had it.</summary>
    public const string FirstResultArgument = "--first-result";

    public override string Name => "planning";

    public override string Description =>
        "Milliseconds to a first result and to a plan; and the default plan's time, over that of the best recipe that the tuner finds.";

    /// <summary>Prints the clock once it has a result. The clock is the machine's, so the parent can compare it with its own.</summary>
    public static void FirstResult()
    {
        using ConvolutionPlan<double> plan = new([1024], [1024], new ConvolutionOptions { Mode = ConvolutionMode.Truncated });
        plan.Convolve(new double[1024], new double[1024], new double[1024]);
        Console.WriteLine(Stopwatch.GetTimestamp());
    }

    public override IEnumerable<Figure> Measure(double seconds)
    {
        yield return new Figure(
            "First result at 1024", Turns.Median(Enumerable.Range(0, 9).Select(_ => TimeNewProcess())), "from starting the process")
        {
            AtMost = 150,
        };
        foreach (int[] shape in PaperCase.All.Select(problem => problem.Shape).Concat(PaperCase.Awkward.Select(pair => pair.Shape)))
        {
            long start = Stopwatch.GetTimestamp();
            using ConvolutionPlan<double> plan = new(shape, shape, Workload.Paper);
            yield return new Figure($"{Workload.Name(shape)}, planning", Stopwatch.GetElapsedTime(start).TotalMilliseconds) { AtMost = 50 };

            TuningTable table = ConvolutionTuner.Tune<double>(shape, shape, TimeSpan.FromSeconds(3 * seconds), Workload.Paper);
            using Workload<double> standard = new(plan);
            using Workload<double> tuned = new(shape, shape, Workload.Paper with { TuningTable = table });
            using Workload<double> modelled =
                new(new ConvolutionPlan<double>(new Runner(plan.Request, Pipeline.Create(Planner.Estimate(plan.Request.Problem, plan.Request.Constraints)))));
            double[] times = Turns.Medians(seconds, standard.Run, tuned.Run, modelled.Run);
            yield return new Figure(
                $"{Workload.Name(shape)}, choice", times[0] / times[1], $"the cost model alone: {times[2] / times[1]:0.00}")
            {
                AtMost = 1.1,
            };
        }
    }

    private static double TimeNewProcess()
    {
        long start = Stopwatch.GetTimestamp();
        using Process process = Process.Start(new ProcessStartInfo(Environment.ProcessPath!, FirstResultArgument) { RedirectStandardOutput = true })!;
        long end = long.Parse(process.StandardOutput.ReadToEnd(), System.Globalization.CultureInfo.InvariantCulture);
        process.WaitForExit();
        return Stopwatch.GetElapsedTime(start, end).TotalMilliseconds;
    }
}
