using CsCheck;

namespace Dealias.Tests.Checking;

/// <summary>Generators of random cases, and a way to sample them that is the same on every run.</summary>
internal static class Cases
{
    /// <summary>Cases in every mode, with lengths up to a bound, of which many are 1 or very short.</summary>
    public static Gen<Case> OfRank(int rank, int longest)
    {
        Gen<int[]> shape = Gen.Frequency((1, Gen.Int[1, 3]), (6, Gen.Int[1, longest])).Array[rank];
        return Gen.Select(
            shape, shape, Gen.Enum<ConvolutionMode>(), Gen.Bool, Gen.Int[0, 1_000_000], (signal, kernel, mode, smaller, seed) =>
        {
            // Valid needs one array to be the larger on every axis.
            (int[] most, int[] least) = ([.. signal.Zip(kernel, Math.Max)], [.. signal.Zip(kernel, Math.Min)]);
            return mode == ConvolutionMode.Valid
                ? new Case(smaller ? least : most, smaller ? most : least, mode) { Seed = seed }
                : new Case(signal, kernel, mode) { Seed = seed };
        });
    }

    /// <summary>The same, with boundaries, windows and correlations.</summary>
    public static Gen<Case> WithEveryOption(int rank, int longest) =>
        Gen.Select(
            OfRank(rank, longest),
            Gen.Enum<ConvolutionBoundary>(),
            Gen.Bool,
            Gen.Bool,
            Gen.Bool,
            (problem, boundary, extended, windowed, correlates) =>
        {
            Random random = new(problem.Seed);
            Range[] window = [.. problem.Signal.Zip(problem.Kernel, (n, k) => RandomRange(n + k - 1, random))];
            return problem with
            {
                Correlates = correlates,
                Options = problem.Options with
                {
                    Boundary = extended && problem.Options.Mode != ConvolutionMode.Circular ? boundary : ConvolutionBoundary.Zero,
                    Window = windowed && problem.Options.Mode == ConvolutionMode.Full ? window : null,
                },
            };
        });

    /// <summary>
    /// The same, with one to three batch axes anywhere, on each of which either input may be broadcast, and the others in any order.
    /// </summary>
    public static Gen<Case> Batched(int rank, int longest) => WithEveryOption(rank, longest).Select(problem =>
    {
        Random random = new(problem.Seed);
        int[] axes = [.. Enumerable.Range(0, rank + random.Next(1, 4))];
        random.Shuffle(axes);
        (int[] signal, int[] kernel) = (new int[axes.Length], new int[axes.Length]);
        for (int place = 0; place < axes.Length; place++)
        {
            (int length, int kind) = (random.Next(2, 5), random.Next(3));
            signal[axes[place]] = place < rank ? problem.Signal[place] : kind == 0 ? 1 : length;
            kernel[axes[place]] = place < rank ? problem.Kernel[place] : kind == 1 ? 1 : length;
        }

        return problem with { Signal = signal, Kernel = kernel, Options = problem.Options with { Axes = axes[..rank] } };
    });

    /// <summary>Draws values from a fixed seed. CsCheck's own sampling seeds only its first draw.</summary>
    public static IEnumerable<T> Draw<T>(this Gen<T> generator, int count, ulong seed = 1)
    {
        PCG random = new(1, seed);
        return Enumerable.Range(0, count).Select(_ => generator.Generate(random, null, out Size _));
    }

    private static Range RandomRange(int length, Random random)
    {
        int start = random.Next(length);
        return start..random.Next(start + 1, length + 1);
    }
}
