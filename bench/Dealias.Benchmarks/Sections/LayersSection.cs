using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;

namespace Dealias.Benchmarks.Sections;

/// <summary>What summing in the spectrum saves a convolutional layer.</summary>
internal sealed class LayersSection : Section
{
    public override string Name => "layers";

    public override string Description =>
        "Times faster than a plan's call for each pair of channels, without the additions that those need: `float`, `Same`, one thread.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        yield return Compare([16, 16384], [16, 16, 1024], seconds);
        yield return Compare([3, 224, 224], [32, 3, 11, 11], seconds);
        yield return Compare([64, 56, 56], [64, 64, 7, 7], seconds);
        yield return Compare([8, 32, 32, 32], [8, 8, 5, 5, 5], seconds);
    }

    private static Figure Compare(int[] signalShape, int[] kernelShape, double seconds)
    {
        ConvolutionOptions options = new() { Mode = ConvolutionMode.Same, MaxThreads = 1 };
        float[] signal = Workload.Noise<float>(Workload.Count(signalShape), seed: 1);
        float[] kernels = Workload.Noise<float>(Workload.Count(kernelShape), seed: 2);
        using ConvolutionLayer<float> layer = new(signalShape, kernelShape, kernels, options);
        using ConvolutionLayer<float> threaded = new(signalShape, kernelShape, kernels, options with { MaxThreads = null });
        using Workload<float> pair = new(signalShape[1..], kernelShape[2..], options);
        float[] output = new float[layer.OutputLength];
        double[] times = Turns.Medians(seconds, () => layer.Convolve(signal, output), () => threaded.Convolve(signal, output), pair.Run);
        return new Figure(
            $"{Workload.Name(signalShape)} with {Workload.Name(kernelShape)}",
            kernelShape[0] * kernelShape[1] * times[2] / times[0],
            $"{times[0]:0} µs, and {times[1]:0} on every core; {layer.SpectrumBytes / 1e6:0.0} MB of spectra");
    }
}
