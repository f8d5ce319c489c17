using System.Text.Json;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Filters;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Loggers;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Dealias.Benchmarks.Timing;
using Dealias.Requests;
using Dealias.Tuning;
using Perfolizer.Horology;
using Baselines = System.Collections.Generic.SortedDictionary<string, System.Collections.Generic.Dictionary<string, double>>;

namespace Dealias.Benchmarks.Regressions;

/// <summary>Compares each case's speed over FFTW's, taken in the same run, with the baseline for this kind of processor.</summary>
internal static class RegressionGate
{
    /// <summary>A case fails if it keeps less than this of its baseline in every attempt.</summary>
    private const double LeastShare = 0.7;

    private const int Attempts = 3;

    /// <summary>A baseline that is too high by chance fails good changes.</summary>
    private const int RecordedRuns = 3;

    private static readonly JsonSerializerOptions _indented = new() { WriteIndented = true };

    private static string Kind => $"{ProcessorName.Model}, {Processor.InstructionSets[0]}";

    /// <summary>Returns the exit code.</summary>
    public static int Check(string path)
    {
        Read(path).TryGetValue(Kind, out Dictionary<string, double>? baseline);
        Console.WriteLine(baseline is null ? $"There is no baseline for {Kind}, so this only reports." : $"Against the baseline for {Kind}:");
        string[] suspects = [.. RegressionBenchmarks.Cases];
        for (int attempt = 0; attempt < Attempts && suspects.Length > 0; attempt++)
        {
            Dictionary<string, double> speeds = Measure(suspects);
            foreach ((string name, double speed) in speeds)
            {
                string share = baseline?.GetValueOrDefault(name) is > 0 and double recorded ? $"{speed / recorded:P0} of the baseline" : "with no baseline";
                Console.WriteLine($"  {name,-18} {speed,5:0.00} times FFTW, {share}");
            }

            suspects = [.. suspects.Where(name => speeds[name] < LeastShare * baseline?.GetValueOrDefault(name))];
        }

        Console.WriteLine(suspects.Length == 0
            ? "No case has slowed." : $"Slower by over {1 - LeastShare:P0} in each of {Attempts} attempts: {string.Join(", ", suspects)}.");
        return suspects.Length == 0 ? 0 : 1;
    }

    /// <summary>Makes the medians of a few runs the baseline for this kind of processor.</summary>
    public static int Record(string path)
    {
        Dictionary<string, double>[] runs = [.. Enumerable.Range(0, RecordedRuns).Select(_ => Measure([.. RegressionBenchmarks.Cases]))];
        Baselines baselines = Read(path);
        baselines[Kind] = RegressionBenchmarks.Cases.ToDictionary(name => name, name => Math.Round(Turns.Median(runs.Select(run => run[name])), 2));
        File.WriteAllText(path, JsonSerializer.Serialize(baselines, _indented) + "\n");
        return 0;
    }

    private static Baselines Read(string path) => JsonSerializer.Deserialize<Baselines>(File.ReadAllText(path)) ?? [];

    private static Dictionary<string, double> Measure(string[] cases)
    {
        // In this process, since another would compile every codelet again. The median round comes after the runtime's tiering.
        Job job = Job.Default.WithToolchain(InProcessEmitToolchain.Instance).WithIterationTime(TimeInterval.FromMilliseconds(5))
            .WithWarmupCount(2).WithIterationCount(7).WithUnrollFactor(1).WithEvaluateOverhead(false).WithGcForce(false);
        ManualConfig config = ManualConfig.CreateEmpty().AddJob(job).AddLogger(NullLogger.Instance).WithOptions(ConfigOptions.DisableLogFile)
            .AddFilter(new SimpleFilter(benchmark => cases.Contains(Case(benchmark))))
            .WithArtifactsPath(Path.Combine(AppContext.BaseDirectory, "BenchmarkDotNet.Artifacts"));
        Summary summary = BenchmarkRunner.Run<RegressionBenchmarks>(config);
        return cases.ToDictionary(name => name, name => Turns.Median(Times(name, isFftw: true).Zip(Times(name, isFftw: false), (fftw, ours) => fftw / ours)));

        double[] Times(string name, bool isFftw) =>
        [
            .. summary.Reports.Where(report => Case(report.BenchmarkCase) == name && report.BenchmarkCase.Descriptor.Baseline == isFftw)
                .Select(report => report.ResultStatistics?.Median
                    ?? throw new InvalidOperationException($"The case {name} did not run. FFTW may be missing, or its result may differ from ours.")),
        ];

        static string Case(BenchmarkCase benchmark) => (string)benchmark.Parameters[nameof(RegressionBenchmarks.Case)];
    }
}
