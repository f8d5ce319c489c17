using System.Globalization;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Dealias.Tests.Safety;

/// <summary>Runs a trial for each of a range of seeds, while another thread forces compacting collections.</summary>
/// <remarks>
/// DEALIAS_CASES and DEALIAS_FIRST_SEED set the range. Touching a guard page ends the process, so each seed is first written to a journal
/// beside the test assembly, as is each failure. The journal is deleted if all pass.
/// </remarks>
internal static class Trials
{
    private const int MostFailuresShown = 10;

    /// <returns>The number of trials.</returns>
    public static int Run(string name, int usualCount, Action<Random> trial)
    {
        (int first, int count) = (Setting("DEALIAS_FIRST_SEED") ?? 0, Setting("DEALIAS_CASES") ?? usualCount);
        string path = Path.Combine(AppContext.BaseDirectory, $"{name}-{Environment.ProcessId}.journal");
        List<string> failures = [];
        using (SafeFileHandle journal = File.OpenHandle(path, FileMode.Create, FileAccess.Write))
        using (Timer collector = new(_ => Compact(), null, dueTime: 0, period: 10))
        {
            for (int seed = first; seed < first + count; seed++)
            {
                RandomAccess.Write(journal, Encoding.UTF8.GetBytes($"DEALIAS_CASES=1 DEALIAS_FIRST_SEED={seed,-10}\n"), 0);
                if (Record.Exception(() => trial(new Random(seed))) is { } failure)
                {
                    failures.Add($"Seed {seed}: {failure}\n");
                    RandomAccess.Write(journal, Encoding.UTF8.GetBytes(failures[^1]), RandomAccess.GetLength(journal));
                }
            }
        }

        Assert.True(
            failures.Count == 0, $"{failures.Count} of {count} failed; see {path}.\n{string.Concat(failures.Take(MostFailuresShown))}");
        File.Delete(path);
        return count;
    }

    /// <summary>Moves the young objects, which those of a trial are.</summary>
    public static void Compact() => GC.Collect(1, GCCollectionMode.Forced, blocking: true, compacting: true);

    public static T Pick<T>(this Random random, params ReadOnlySpan<T> choices) => choices[random.Next(choices.Length)];

    public static bool OneIn(this Random random, int count) => random.Next(count) == 0;

    private static int? Setting(string name) =>
        Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : null;
}
