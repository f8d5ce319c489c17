using System.Diagnostics;
using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;
using Dealias.Codelets;
using Dealias.Requests;

namespace Dealias.Benchmarks.Sections;

internal sealed class CornersSection : Section
{
    private static readonly ConvolutionOptions _full = new() { MaxThreads = 1 };

    public override string Name => "corners";

    public override string Description => "Tiny plans, whole results and batches: real doubles on one thread.";

    public override IEnumerable<Figure> Measure(double seconds) => Tiny(seconds).Concat(Batches(seconds)).Concat(Whole(seconds));

    private static IEnumerable<Figure> Tiny(double seconds)
    {
        (int Length, double[] Times)[] lengths = [.. Enumerable.Range(8, 143).Select(length =>
        {
            RandomShape shape = new([length], [length], ConvolutionMode.Full);
            using Workload<double> ours = new(shape.Signal, shape.Kernel, shape.Options);
            using FftwPeer fftw = shape.Fftw(ours);
            return (length, Turns.Medians(seconds / 20, warmUpSeconds: length is 8 or 33 or 64 ? 1 : 0.02, ours.Run, fftw.Run));
        })];
        foreach ((int first, int last) in ((int, int)[])[(8, 16), (17, 32), (33, 64), (65, 100), (101, 150)])
        {
            (int Length, double[] Times)[] part = lengths[(first - 8)..(last - 7)];
            (int length, double[] times) = part.MinBy(each => each.Times[1] / each.Times[0]);
            double median = Turns.Median(part.Select(each => each.Times[1] / each.Times[0]));
            yield return new Figure(
                $"Lengths {first} to {last}, the least times FFTW",
                times[1] / times[0],
                $"at {length}, {Figure.Time(times[0])} against {Figure.Time(times[1])}; the median is {median:0.00}")
            {
                AtLeast = 1.2 * (Processor.InstructionSets[0] == InstructionSet.Avx512 ? 1 : 0.7),
            };
        }

        foreach (int length in (int[])[16, 100])
        {
            using Workload<double> work = new([length], [length], ConvolutionOptions.Default);
            double[] times = Turns.Medians(
                seconds, () => Convolution.Convolve(work.Signal, work.Kernel), () =>
                    work.Plan.Convolve(work.Signal, work.Kernel, new double[work.Output.Length]));
            yield return Figure.Ratio($"One call at {length}, over a plan and a new array", times);
        }
    }

    private static IEnumerable<Figure> Batches(double seconds)
    {
        foreach ((int length, int taps, int items) in ((int, int, int)[])[(1000, 300, 1100), (1000, 300, 1024), (500_000, 1000, 2), (500_000, 15, 2)])
        {
            using Workload<double> outer = new([length, items], [taps, 1], _full with { Axes = [0] });
            using Workload<double> last = new([items, length], [1, taps], _full with { Axes = [1] });
            yield return Figure.Ratio($"{items} interleaved items of {length} with {taps}, over rows", Turns.Medians(seconds, outer.Run, last.Run)) with
            {
                AtMost = items == 2 ? 1.15 : 1.3,
            };
        }

        using Workload<double> longRows = new([256, 1024], [256, 1024], _full with { Axes = [1] });
        foreach (int length in (int[])[16, 20, 50])
        {
            int[] shape = [256 * 1024 / length, length];
            using Workload<double> rows = new(shape, shape, _full with { Axes = [1] });
            double[] times = Turns.Medians(seconds, rows.Run, longRows.Run);
            yield return Figure.Ratio(
                $"Rows of {length} over rows of 1024, for each output", [times[0] * longRows.Output.Length / rows.Output.Length, times[1]]) with
            {
                AtMost = length <= 20 ? 1 : null,
            };
        }
    }

    private static IEnumerable<Figure> Whole(double seconds)
    {
        foreach (int[] shape in PaperCase.All.Select(problem => problem.Shape).Where(shape => shape.Length > 1 && Workload.Count(shape) > 4096))
        {
            using Workload<double> full = new(shape, shape, _full);
            using Workload<double> truncated = new(shape, shape, Workload.Paper);
            yield return Figure.Ratio($"{Workload.Name(shape)}, Full over Truncated", Turns.Medians(seconds, full.Run, truncated.Run)) with { AtMost = 1.5 };
        }

        long start = Stopwatch.GetTimestamp();
        using ConvolutionPlan<double> plan = new([300_000_000], [300_000_000]);
        yield return new Figure("Milliseconds to plan 3·10⁸", Stopwatch.GetElapsedTime(start).TotalMilliseconds) { AtMost = 50 };
    }
}
