using System.Diagnostics;
using System.Globalization;
using Dealias.Benchmarks.Suite;

namespace Dealias.Benchmarks.Sections;

/// <summary>Each figure has a process of its own, so that it reuses nothing that another has freed.</summary>
internal sealed class ResidentSection : Section
{
    /// <summary>The argument that makes this program measure one figure, whose name follows.</summary>
    public const string Argument = "--resident";

    private const double Mebibyte = 1 << 20;

    private static readonly ConvolutionOptions _options = new() { MaxThreads = 1 };
    private static readonly double[] _input = Workload.Noise<double>(1 << 21, seed: 1), _output = Workload.Noise<double>(1 << 22, seed: 2);

    public override string Name => "resident";

    public override string Description => "The memory that the process really holds.";

    /// <summary>Prints what some work adds to the resident memory, and what to compare that with.</summary>
    public static void Print(string figure)
    {
        // A first round compiles the code.
        Func<List<IDisposable>, bool, double> work = figure switch { "plans" => Plans, "stream" => Streams, _ => OneCalls };
        List<IDisposable> kept = [];
        work(kept, true);
        long before = Resident(GCCollectionMode.Aggressive);
        double unit = work(kept, false);

        // The one-call API must keep its promise with no help, but the others need not answer for the planner's garbage.
        Console.WriteLine(string.Create(CultureInfo.InvariantCulture, $"{Resident(figure == "cache" ? null : GCCollectionMode.Aggressive) - before} {unit}"));
        GC.KeepAlive(kept);
    }

    public override IEnumerable<Figure> Measure(double seconds)
    {
        yield return Measure("plans", "100 plans of 1 to 5 MB, over their WorkspaceBytes") with { AtLeast = 0.9, AtMost = 1.1 };
        yield return Measure("cache", "300 sizes through the one-call API, over 256 MiB") with { AtMost = 1.1 };
        yield return Measure("stream", "20 streams of 96,000 to 480,000 taps, over their kernels");
    }

    private static Figure Measure(string figure, string name)
    {
        double[] bytes =
            [.. Programs.Run(Environment.ProcessPath!, Argument, figure).Split(' ').Select(text => double.Parse(text, CultureInfo.InvariantCulture))];
        return new Figure(name, bytes[0] / bytes[1], $"{bytes[0] / Mebibyte:0} MiB");
    }

    private static long Resident(GCCollectionMode? collection)
    {
        if (collection is { } mode)
        {
            GC.Collect(2, mode, blocking: true, compacting: true);
        }

        using var process = Process.GetCurrentProcess();
        return process.WorkingSet64;
    }

    private static IEnumerable<int[]> Shapes(int seed)
    {
        for (Random random = new(seed); ;)
        {
            int rank = random.Next(1, 4);
            yield return [.. Enumerable.Range(0, rank).Select(_ => RandomShape.Between(Math.Pow(2e4, 1.0 / rank), Math.Pow(3e5, 1.0 / rank), random))];
        }
    }

    private static void Run(ConvolutionPlan<double> plan) =>
        plan.Convolve(_input.AsSpan(0, plan.Request.SignalLength), _input.AsSpan(0, plan.Request.KernelLength), _output.AsSpan(0, plan.OutputLength));

    private static double Plans(List<IDisposable> kept, bool isRehearsal)
    {
        ConvolutionPlan<double>[] plans =
            [.. Shapes(1).Select(shape => new ConvolutionPlan<double>(shape, shape, _options))
                .Where(plan => plan.WorkspaceBytes is >= 1_000_000 and <= 5_000_000).Take(100)];
        Array.ForEach(plans, Run);
        kept.AddRange(plans);
        return plans.Sum(plan => plan.WorkspaceBytes);
    }

    private static double OneCalls(List<IDisposable> kept, bool isRehearsal)
    {
        PlanCache cache = isRehearsal ? new(0) : PlanCache.Shared;
        foreach (int[] shape in Shapes(2).Take(300))
        {
            Run(cache.Get<double>(shape, shape, _options));
        }

        return 256 * Mebibyte;
    }

    private static double Streams(List<IDisposable> kept, bool isRehearsal)
    {
        int[] lengths = [.. Enumerable.Range(0, 20).Select(index => 96_000 + (index * 20_210))];
        kept.AddRange(lengths.Select(taps => new StreamingConvolver<double>(_input.AsSpan(0, taps), latency: 256)));
        return lengths.Sum() * sizeof(double);
    }
}
