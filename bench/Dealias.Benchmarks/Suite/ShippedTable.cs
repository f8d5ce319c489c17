using System.Numerics;
using System.Runtime.CompilerServices;
using Dealias.Codelets;
using Dealias.Model;
using Dealias.Planning;
using Dealias.Requests;
using Dealias.Tuning;

namespace Dealias.Benchmarks.Suite;

/// <summary>Makes the tuning table that ships in the package, for each instruction set that this processor has.</summary>
internal static class ShippedTable
{
    /// <summary>Buffers of more than this leave the caches anyway, so a default plan gives up a few percent of speed to halve them.</summary>
    private const long LargeBytes = 24_000_000;

    private static int[][] PowersOfTwo => [.. Cubes(1, 6, 20), .. Cubes(2, 4, 10), .. Cubes(3, 4, 7)];

    private static int[][] Paper => [.. PaperCase.All.Select(problem => problem.Shape)];

    /// <param name="path">The table to update. It is saved after each entry.</param>
    /// <param name="seconds">The budget of a small problem. Large ones get up to four times as much.</param>
    /// <param name="filter">Text that an entry's description must contain for it to be tuned.</param>
    public static void Update(string path, double seconds, string filter)
    {
        foreach (InstructionSet set in Processor.InstructionSets.Except([InstructionSet.Scalar]))
        {
            Tune<double>(set, set >= InstructionSet.Avx2 ? PowersOfTwo : Paper, Workload.Paper);
            Tune<float>(set, set >= InstructionSet.Avx2 ? Paper : [], Workload.Paper);
            if (set == Processor.InstructionSets[0])
            {
                Tune<double>(set, Paper, Workload.Paper with { Mode = ConvolutionMode.Full });
                Tune<Complex>(set, Paper, Workload.Paper);
                foreach (ConvolutionMethod method in Sections.MethodsSection.Methods.Except([ConvolutionMethod.RightAngle]))
                {
                    Tune<double>(set, Paper, Workload.Paper with { Method = method });
                }
            }
        }

        void Tune<T>(InstructionSet set, int[][] shapes, ConvolutionOptions options)
            where T : unmanaged
        {
            foreach (int[] shape in shapes)
            {
                Request request = Workload.Request<T>(shape, options);
                string description = $"{Names.Of(set)} {Names.Of(options.Method)} {request.Problem}";
                if (description.Contains(filter, StringComparison.Ordinal))
                {
                    TuningEntry entry = Scan<T>(request, set, seconds * Math.Clamp(Math.Sqrt(request.SignalLength / 6e4), 1, 4));
                    new TuningTable(TuningTable.Load(path).Entries.With(entry)).Save(path);
                    Console.WriteLine($"{description}: {Figure.Time(entry.Microseconds)} by {entry.Recipe}");
                }
            }
        }
    }

    private static TuningEntry Scan<T>(Request request, InstructionSet set, double seconds)
        where T : unmanaged
    {
        Constraints constraints = request.Constraints with { InstructionSets = [set] };
        long modelled = Planner.Estimate(request.Problem, constraints).WorkspaceBytes;

        // With 128 bits, the twiddles of a long axis alone are as large as an input.
        bool isDefault = set >= InstructionSet.Avx2 && constraints.Method == ConvolutionMethod.Auto && request.OutputLength == request.SignalLength;
        double most = isDefault ? 2.25 * request.SignalLength * Unsafe.SizeOf<T>() : 1.1 * modelled;
        constraints = constraints with { MaxWorkspaceBytes = (long)Math.Max(LargeBytes, most) };
        using RecipeScan<T> scan = new(request, constraints, TimeSpan.FromSeconds(seconds), null, default);
        return scan.Run();
    }

    private static IEnumerable<int[]> Cubes(int rank, int leastPower, int mostPower) =>
        Enumerable.Range(leastPower, mostPower - leastPower + 1).Select(power => Enumerable.Repeat(1 << power, rank).ToArray());
}
