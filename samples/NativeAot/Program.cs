using System.Diagnostics;
using NativeAot;

// Usage: NativeAot [first | time]. With "first" it stops after one result, and with "time" it also times each plan.
const int Length = 1024;
if (args is not ([] or ["first"] or ["time"]))
{
    Console.Error.WriteLine("Usage: NativeAot [first | time]");
    return 2;
}

bool isRight = Run(nameof(Echo), rank: 1, Echo.Convolve, Echo.OutputLength, () => Echo.Recipe)
    && (args is ["first"] || Run(nameof(Blur), rank: 2, Blur.Convolve, Blur.OutputLength, () => Blur.Recipe));
return isRight ? 0 : 1;

// A box convolved with itself is a triangle along each axis, so every output is known.
bool Run(string name, int rank, Convolver convolve, int outputLength, Func<object> recipe)
{
    double[] box = new double[rank == 1 ? Length : Length * Length];
    double[] result = new double[outputLength];
    Array.Fill(box, 1);
    convolve(box, box, result);

    double error = 0;
    for (int index = 0; index < result.Length; index++)
    {
        (int row, int column) = Math.DivRem(index, (2 * Length) - 1);
        error = Math.Max(error, Math.Abs(result[index] - (Triangle(row) * Triangle(column))) / box.Length);
    }

    Console.WriteLine($"{name}: {outputLength} values with a relative error of {error:0.0e0}, by {recipe()}");
    if (args is ["time"])
    {
        Console.WriteLine($"{name} takes {Microseconds(() => convolve(box, box, result), calls: rank == 1 ? 1000 : 1):0.000} us");
    }

    return error < 1e-14;
}

static double Triangle(int index) => Length - Math.Abs(index - (Length - 1));

// The median over a second of rounds.
static double Microseconds(Action convolve, int calls)
{
    List<double> rounds = [];
    for (long start = Stopwatch.GetTimestamp(); Stopwatch.GetElapsedTime(start).TotalSeconds < 1;)
    {
        long round = Stopwatch.GetTimestamp();
        for (int call = 0; call < calls; call++)
        {
            convolve();
        }

        rounds.Add(Stopwatch.GetElapsedTime(round).TotalMicroseconds / calls);
    }

    rounds.Sort();
    return rounds[rounds.Count / 2];
}

/// <summary>The method of a compiled plan.</summary>
internal delegate void Convolver(ReadOnlySpan<double> signal, ReadOnlySpan<double> kernel, Span<double> output);
