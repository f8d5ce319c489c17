using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;
using Dealias.Model;

namespace Dealias.Benchmarks.Sections;

internal sealed class EverydaySection : Section
{
    /// <summary>Above this many terms, the direct sum takes seconds, and is not timed.</summary>
    private const double MostTerms = 1e9;

    private static readonly ConvolutionOptions _same = new() { Mode = ConvolutionMode.Same, MaxThreads = 1 };

    public override string Name => "everyday";

    public override string Description =>
        "Prepared kernels, small kernels, the choice of method, lags and colour channels, in double on one thread.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        foreach (int[] shape in (int[][])[[1024], [1 << 18], [256, 256], [1024, 1024], [64, 64, 64]])
        {
            yield return Prepared(shape, seconds);
        }

        yield return SmallKernel(seconds);
        foreach (int taps in (int[])[5, 50, 500, 50_000])
        {
            yield return Choice([1_000_000], [taps], seconds);
        }

        foreach (int side in (int[])[3, 7, 15, 31, 63, 127])
        {
            yield return Choice([1024, 1024], [side, side], seconds);
        }

        yield return Lags(seconds);
        yield return Channels(3, seconds);
        yield return Channels(31, seconds);
    }

    private static Figure Ratio(string name, double[] times) =>
        new(name, times[0] / times[1], $"{times[0]:0.#} µs against {times[1]:0.#} µs");

    private static Figure Prepared(int[] shape, double seconds)
    {
        using Workload<double> work = new(shape, shape, Workload.Paper);
        using PreparedKernel<double> prepared = work.Plan.Prepare(work.Kernel);
        double[] times = Turns.Medians(seconds, () => prepared.Convolve(work.Signal, work.Output), work.Run);
        return Ratio($"{Workload.Name(shape)}: prepared over unprepared", times) with { AtMost = 0.75 };
    }

    private static Figure SmallKernel(double seconds)
    {
        // Same needs 1095×1935. These are the smooth sizes just above that.
        using Workload<double> ours = new([1080, 1920], [31, 31], _same);
        FftwPeer[] peers = [new([1120, 1944]), new([1120, 2048]), new([1152, 2048])];
        try
        {
            Array.ForEach(peers, peer => peer.Check(ours, [15, 15]));
            double[] times = Turns.Medians(seconds, [ours.Run, .. peers.Select(peer => (Action)peer.Run)]);
            return Ratio("1080×1920 with 31×31: FFTW over ours", [times[1..].Min(), times[0]]) with { AtLeast = 4 };
        }
        finally
        {
            Array.ForEach(peers, peer => peer.Dispose());
        }
    }

    private static Figure Choice(int[] signal, int[] kernel, double seconds)
    {
        ConvolutionMethod[] methods =
        [
            ConvolutionMethod.Auto, ConvolutionMethod.OverlapSave, ConvolutionMethod.RightAngle, ConvolutionMethod.HybridRcm,
            .. (double)Workload.Count(signal) * Workload.Count(kernel) <= MostTerms ? (ConvolutionMethod[])[ConvolutionMethod.Direct] : [],
        ];
        ConvolutionPlan<double>[] plans =
            Array.ConvertAll(methods, method => new ConvolutionPlan<double>(signal, kernel, _same with { Method = method }));
        using Workload<double> work = new(plans[0]);
        double[] times =
            Turns.Medians(seconds, [.. plans.Select(plan => (Action)(() => plan.Convolve(work.Signal, work.Kernel, work.Output)))]);
        Array.ForEach(plans, plan => plan.Dispose());
        string detail = string.Join(", ", methods.Zip(times, (method, time) => $"{Names.Of(method)} {time:0} µs"));
        string name = $"{Workload.Name(signal)} with {Workload.Name(kernel)}: Auto ({plans[0].Recipe.Method}) over the best forced";
        return new Figure(name, times[0] / times[1..].Min(), detail) { AtMost = 1.15 };
    }

    private static Figure Lags(double seconds)
    {
        const int Length = 1 << 20;
        const int Reach = Length / 100;
        using Workload<double> all = new([Length], [Length], new() { MaxThreads = 1 });
        using ConvolutionPlan<double> middle =
            new([Length], [Length], new() { MaxThreads = 1, Window = [(Length - 1 - Reach)..(Length + Reach)] });
        double[] output = new double[middle.OutputLength];
        double[] times = Turns.Medians(
            seconds, () => middle.Correlate(all.Signal, all.Kernel, output), () => all.Plan.Correlate(all.Signal, all.Kernel, all.Output));
        Workload.RequireAgreement("The window", all.Output.AsSpan(Length - 1 - Reach, output.Length), output);
        return Ratio("2²⁰: the middle 1% of lags over all", times) with { AtMost = 0.6 };
    }

    private static Figure Channels(int side, double seconds)
    {
        using Workload<double> interleaved = new([720, 1280, 3], [side, side, 1], _same with { Axes = [0, 1] });
        using Workload<double> planar = new([3, 720, 1280], [1, side, side], _same with { Axes = [1, 2] });
        return Ratio(
            $"720×1280 in 3 colours with {side}×{side}: interleaved over planar", Turns.Medians(seconds, interleaved.Run, planar.Run));
    }
}
