using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Sections;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Plots;

/// <summary>Draws the paper's six figures, with every peer that can serve each, and one of memory. It prints the times as it goes.</summary>
internal static class PaperPlots
{
    private static readonly int[][] _lengths =
    [
        [1 << 6, 1 << 8, 1 << 10, 1 << 12, 1 << 14, 1 << 16, 1 << 18, 1 << 20], [16, 32, 64, 128, 256, 512, 1024], [8, 16, 32, 64, 128],
    ];

    /// <summary>The default plan, then the paper's methods.</summary>
    private static ConvolutionMethod[] Methods => [ConvolutionMethod.Auto, .. MethodsSection.Methods.Except([ConvolutionMethod.RightAngle]).Reverse()];

    public static void Draw(string folder, double seconds)
    {
        Directory.CreateDirectory(folder);
        for (int rank = 1; rank <= 3; rank++)
        {
            Times(rank, 1, seconds).Save(Path.Combine(folder, $"time-{rank}d-one-thread.png"));
            Times(rank, Environment.ProcessorCount, seconds).Save(Path.Combine(folder, $"time-{rank}d-all-threads.png"));
        }

        Memory().Save(Path.Combine(folder, "memory.png"));
    }

    private static Chart Times(int rank, int threads, double seconds)
    {
        string title = $"Real {rank}D convolution on {(threads == 1 ? "one thread" : $"{threads} threads")} (lower is faster)";
        Chart chart = new(title, "L, on each axis", "ns / (N log2 N)");
        Console.WriteLine($"\n{title}");
        foreach (int length in _lengths[rank - 1])
        {
            int[] shape = [.. Enumerable.Repeat(length, rank)];
            Workload<double>[] ours =
                [.. Methods.Select(method => new Workload<double>(shape, shape, Workload.Paper with { Method = method, MaxThreads = threads }))];
            PaddedPeer[] peers = [.. Peers(Array.ConvertAll(shape, each => 2 * each), threads)];
            Array.ForEach(peers, peer => peer.Check(ours[0]));
            double[] times = Turns.Medians(seconds, [.. ours.Select(work => (Action)work.Run), .. peers.Select(peer => (Action)peer.Run)]);
            string[] names = [.. Methods.Select(Name), .. peers.Select(peer => peer.Name)];
            foreach ((string name, double time) in names.Zip(times))
            {
                chart.Add(name, length, 1e3 * time / Workload.NLogN(shape));
            }

            Console.WriteLine($"{Workload.Name(shape)}: {string.Join(", ", names.Zip(times, (name, time) => $"{name} {Figure.Time(time)}"))}");
            Array.ForEach<IDisposable>([.. ours, .. peers], disposable => disposable.Dispose());
        }

        return chart;
    }

    private static IEnumerable<PaddedPeer> Peers(int[] padded, int threads)
    {
        yield return new FftwPeer(padded, threads: threads);
        if (MklPeer.IsAvailable)
        {
            yield return new MklPeer(padded, threads);
        }

        if (padded.Length == 1)
        {
            yield return new FftFlatPeer(padded[0]);
            yield return new MathNetPeer(padded[0], threads);
        }
    }

    private static Chart Memory()
    {
        Chart chart = new("Workspace of a real 3D convolution (lower is less)", "L, on each axis", "Input arrays");
        foreach (int length in new[] { 32, 64, 128, 256, 512 })
        {
            foreach (ConvolutionMethod method in Methods)
            {
                using ConvolutionPlan<double> plan = new([length, length, length], [length, length, length], Workload.Paper with { Method = method });
                chart.Add(Name(method), length, MemorySection.Arrays(plan));
            }

            // Two arrays, each twice as long on every axis, with room for a real transform in place.
            chart.Add("FFTW in place", length, 16.0 * (length + 1) / length);
        }

        return chart;
    }

    private static string Name(ConvolutionMethod method) => method == ConvolutionMethod.Auto ? "Dealias (Auto)" : method.ToString();
}
