using System.Diagnostics;

namespace Dealias.Benchmarks.Timing;

/// <summary>Times several things in turns, so that a machine whose speed drifts slows them all alike.</summary>
internal static class Turns
{
    private const double TurnSeconds = 2e-3;
    private const double WarmUpSeconds = 0.35;
    private const int FewestTurns = 9;

    /// <summary>The median microseconds of a call of each.</summary>
    /// <param name="seconds">How long to go on taking turns.</param>
    /// <param name="contenders">The calls.</param>
    public static double[] Medians(double seconds, params Action[] contenders) => Medians(seconds, WarmUpSeconds, contenders);

    /// <summary>The same with a warm-up of one's own, which may be short if like calls have just run.</summary>
    public static double[] Medians(double seconds, double warmUpSeconds, params Action[] contenders)
    {
        // The warm-up lets the runtime recompile with full optimisation, and finds how many calls fill a turn.
        int[] calls = [.. contenders.Select(_ => 1)];
        for (long start = Stopwatch.GetTimestamp(), round = 0; round < 2 || Stopwatch.GetElapsedTime(start).TotalSeconds < warmUpSeconds; round++)
        {
            for (int index = 0; index < calls.Length; index++)
            {
                calls[index] = (int)Math.Max(1, TurnSeconds / Time(contenders[index], calls[index]));
            }
        }

        List<double>[] times = [.. contenders.Select(_ => new List<double>())];
        for (long start = Stopwatch.GetTimestamp(); times[0].Count < FewestTurns || Stopwatch.GetElapsedTime(start).TotalSeconds < seconds;)
        {
            for (int index = 0; index < calls.Length; index++)
            {
                // An untimed call first, so that each meets the caches as it would in a loop of its own.
                contenders[index]();
                times[index].Add(1e6 * Time(contenders[index], calls[index]));
            }
        }

        return [.. times.Select(Median)];
    }

    /// <summary>
    /// The microseconds of a call of each of many, in a few short rounds. Each time is taken over its round's mean before the medians are,
    /// so that a slow spell does not change their ratios.
    /// </summary>
    public static double[] Ratios(int rounds, double turnSeconds, Action[] contenders)
    {
        int[] calls = Array.ConvertAll(contenders, contender => (int)Math.Max(1, turnSeconds / Math.Min(Time(contender, 1), Time(contender, 2))));
        double[][] times = [.. Enumerable.Range(0, rounds).Select(_ => contenders.Select((contender, index) =>
        {
            contender();
            return 1e6 * Time(contender, calls[index]);
        }).ToArray())];
        double[] means = Array.ConvertAll(times, round => Math.Exp(round.Average(Math.Log)));
        return [.. contenders.Select((_, index) => means.Min() * Median(times.Select((round, number) => round[index] / means[number])))];
    }

    public static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Order()];
        return (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
    }

    private static double Time(Action contender, int calls)
    {
        long start = Stopwatch.GetTimestamp();
        for (int call = 0; call < calls; call++)
        {
            contender();
        }

        return (double)(Stopwatch.GetTimestamp() - start) / Stopwatch.Frequency / calls;
    }
}
