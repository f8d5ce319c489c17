using System.Diagnostics;
using Dealias.Benchmarks.Suite;

namespace Dealias.Benchmarks.Sections;

internal sealed class CancellationSection : Section
{
    public override string Name => "cancellation";

    public override string Description => "The milliseconds from cancelling a direct sum to its exception: the worst of five tries.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        foreach (int[] shape in (int[][])[[3000, 3000], [30_000_000], [300, 300, 300], [1_000_000, 3]])
        {
            using Workload<double> work = new(shape, shape, new() { Mode = ConvolutionMode.Same, Method = ConvolutionMethod.Direct });
            yield return new Figure(Workload.Name(shape), Enumerable.Range(0, 5).Max(turn => Delay(work, 20 + (130 * turn)))) { AtMost = 100 };
        }
    }

    private static double Delay(Workload<double> work, int milliseconds)
    {
        using CancellationTokenSource source = new(milliseconds);
        long start = Stopwatch.GetTimestamp();
        try
        {
            work.Plan.Convolve(work.Signal, work.Kernel, work.Output, source.Token);
            return double.NaN;
        }
        catch (OperationCanceledException)
        {
            return Stopwatch.GetElapsedTime(start).TotalMilliseconds - milliseconds;
        }
    }
}
