using System.Numerics;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;
using Dealias.Streaming;

namespace Dealias.Benchmarks.Sections;

/// <summary>What values below the least normal number cost. Some processors take a slow path for each operation on one.</summary>
internal sealed class SubnormalSection : Section
{
    private const int Length = 4 * Partitioning.LongestSection;

    public override string Name => "subnormal";

    public override string Description =>
        "Times slower than on noise of unit size: a subnormal signal, and a signal and kernel that decay through that range to zero.";

    public override IEnumerable<Figure> Measure(double seconds) => Of<float>("float", seconds).Concat(Of<double>("double", seconds));

    private static IEnumerable<Figure> Of<T>(string type, double seconds)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        (string Name, int Taps, ConvolutionMethod? Method)[] cases =
        [
            ("transform", Length, ConvolutionMethod.RightAngle),
            ("overlap-save", 512, ConvolutionMethod.OverlapSave),
            ("direct sum", 16, ConvolutionMethod.Direct),
            ("stream", Partitioning.LongestSection, null),
        ];
        foreach ((string name, int taps, ConvolutionMethod? method) in cases)
        {
            // The least positive value is 2 to this power, and the subnormal range spans over 20 powers above it.
            int least = T.ILogB(T.Epsilon);
            (T[] Signal, T[] Kernel)[] inputs =
            [
                (Noise<T>(Length, _ => 0), Noise<T>(taps, _ => 0)),
                (Noise<T>(Length, _ => least + 16), Noise<T>(taps, _ => 0)),
                (Noise<T>(Length, Decay), Noise<T>(taps, Decay)),
            ];
            double[] times = method is { } forced ? TimePlan(inputs, forced, seconds) : TimeStreams(inputs, seconds);
            foreach ((string kind, double time) in new[] { ("subnormal", times[1]), ("decaying", times[2]) })
            {
                yield return new Figure(
                    $"{name}, `{type}`, {kind}", time / times[0], $"{Figure.Time(time)} against {Figure.Time(times[0])}");
            }

            int Decay(double fraction) => (int)(1.1 * least * fraction);
        }
    }

    /// <summary>Noise times a power of two that depends on the fraction of the way along.</summary>
    private static T[] Noise<T>(int length, Func<double, int> exponent)
        where T : unmanaged, IFloatingPointIeee754<T> =>
        [.. Workload.Noise<double>(length, seed: length)
            .Select((value, index) => T.CreateChecked(Math.ScaleB(value, exponent((double)index / length))))];

    private static double[] TimePlan<T>((T[] Signal, T[] Kernel)[] inputs, ConvolutionMethod method, double seconds)
        where T : unmanaged
    {
        using ConvolutionPlan<T> plan = new([Length], [inputs[0].Kernel.Length], new() { Method = method, MaxThreads = 1 });
        var output = new T[plan.OutputLength];
        return Turns.Medians(seconds, [.. inputs.Select(input => (Action)(() => plan.Convolve(input.Signal, input.Kernel, output)))]);
    }

    private static double[] TimeStreams<T>((T[] Signal, T[] Kernel)[] inputs, double seconds)
        where T : unmanaged, IFloatingPointIeee754<T>
    {
        StreamingConvolver<T>[] streams = [.. inputs.Select(input => new StreamingConvolver<T>(input.Kernel))];
        var output = new T[Length];
        double[] times = Turns.Medians(
            seconds, [.. streams.Zip(inputs, (stream, input) => (Action)(() => stream.Process(input.Signal, output)))]);
        Array.ForEach(streams, stream => stream.Dispose());
        return times;
    }
}
