using System.Globalization;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

internal sealed class NativeAotSection : Section
{
    private const int Rounds = 3;

    public override string Name => "native-aot";

    public override string Description =>
        "The NativeAOT sample, published for this processor: its size, its start, and its time over the JIT's.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        string sample = Programs.InCheckout("samples/NativeAot");
        (string managed, string published) = (Path.Combine(sample, "bin", "managed"), Path.Combine(sample, "bin", "native"));
        Programs.Run("dotnet", "build", sample, "-c", "Release", "-o", managed);
        Programs.Run("dotnet", "publish", sample, "-c", "Release", "-p:IlcInstructionSet=native", "-o", published);
        string native = Path.Combine(published, OperatingSystem.IsWindows() ? "NativeAot.exe" : "NativeAot");
        yield return new Figure("Executable, MB", new FileInfo(native).Length / 1e6, "with two plans") { AtMost = 4 };

        double start = Turns.Median(Enumerable.Range(0, 21).Select(_ => Programs.Seconds(native, "first")));
        yield return new Figure("First result at 1024, ms", 1e3 * start, "from starting the process to its exit") { AtMost = 20 };

        (string Native, string Jit)[] reports =
            [.. Enumerable.Range(0, Rounds)
                .Select(_ => (Programs.Run(native, "time"), Programs.Run("dotnet", Path.Combine(managed, "NativeAot.dll"), "time")))];
        foreach ((string plan, string name) in new[] { ("Echo", "1024"), ("Blur", "1024×1024") })
        {
            double ahead = Turns.Median(reports.Select(report => Microseconds(report.Native, plan)));
            double jit = Turns.Median(reports.Select(report => Microseconds(report.Jit, plan)));
            yield return new Figure(
                $"{name}, time over the JIT's", ahead / jit, $"{Figure.Time(ahead)} against {Figure.Time(jit)}")
            {
                AtMost = 1.1,
            };
        }
    }

    /// <summary>Reads a line such as "Echo takes 2.5 us".</summary>
    private static double Microseconds(string report, string plan) => double.Parse(
        report.Split('\n')
            .Single(line => line.StartsWith($"{plan} takes ", StringComparison.Ordinal)).Split(' ')[2], CultureInfo.InvariantCulture);
}
