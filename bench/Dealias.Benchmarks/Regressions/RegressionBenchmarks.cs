using BenchmarkDotNet.Attributes;
using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Suite;

namespace Dealias.Benchmarks.Regressions;

/// <summary>A short set that covers tiles, lanes, passes in and out of cache, each of the hybrid methods, and the shapes that people have.</summary>
public class RegressionBenchmarks : IDisposable
{
    private static readonly Dictionary<string, Subject> _cases = new()
    {
        ["1024"] = new([1024]),
        ["16384"] = new([1 << 14]),
        ["64x64"] = new([64, 64]),
        ["256x256"] = new([256, 256]),
        ["32x32x32"] = new([32, 32, 32]),
        ["1024 RCM"] = new([1024], Method: ConvolutionMethod.HybridRcm),
        ["64x64 RCM"] = new([64, 64], Method: ConvolutionMethod.HybridRcm),
        ["64x64 CS"] = new([64, 64], Method: ConvolutionMethod.HybridCs),
        ["23x31x19 Full"] = new([23, 31, 19], ConvolutionMode.Full),
        ["26x33x34 Circular"] = new([26, 33, 34], ConvolutionMode.Circular),
        ["20 Full"] = new([20], ConvolutionMode.Full),
        ["64 columns of 500"] = new([500], ConvolutionMode.Full, Items: 64),
    };

    private Workload<double>? _ours;
    private FftwPeer? _fftw;
    private int _items;

    public static IEnumerable<string> Cases => _cases.Keys;

    public static IEnumerable<int> Rounds => Enumerable.Range(0, 15);

    /// <summary>Many short rounds make the two sides take turns, so a busy spell slows both, and no one placement in memory decides.</summary>
    [ParamsSource(nameof(Rounds), Priority = -1)]
    public int Round { get; set; }

    [ParamsSource(nameof(Cases))]
    public string Case { get; set; } = "";

    [GlobalSetup]
    public void Setup()
    {
        (int[] shape, ConvolutionMode mode, ConvolutionMethod method, _items) = _cases[Case];
        RandomShape item = new(shape, shape, mode);
        using Workload<double> single = new(shape, shape, item.Options with { Method = method });
        _fftw = item.Fftw(single);
        _ours =
            new Workload<double>([.. shape, _items], [.. shape, _items], item.Options with { Method = method, Axes = [.. Enumerable.Range(0, shape.Length)] });
    }

    [Benchmark]
    public void Dealias() => _ours!.Run();

    [Benchmark(Baseline = true)]
    public void Fftw()
    {
        for (int item = 0; item < _items; item++)
        {
            _fftw!.Run();
        }
    }

    [GlobalCleanup]
    public void Dispose()
    {
        _ours?.Dispose();
        _fftw?.Dispose();
        (_ours, _fftw) = (null, null);
        GC.SuppressFinalize(this);
    }

    /// <summary>Two arrays of a shape, or interleaved batches of them.</summary>
    private sealed record Subject(
        int[] Shape, ConvolutionMode Mode = ConvolutionMode.Truncated, ConvolutionMethod Method = ConvolutionMethod.Auto, int Items = 1);
}
