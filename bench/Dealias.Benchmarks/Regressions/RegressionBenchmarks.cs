using BenchmarkDotNet.Attributes;
using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Suite;

namespace Dealias.Benchmarks.Regressions;

/// <summary>A short set that covers tiles, lanes, passes in and out of cache, and each of the hybrid methods.</summary>
public class RegressionBenchmarks : IDisposable
{
    private static readonly Dictionary<string, (int[] Shape, ConvolutionMethod Method)> _cases = new()
    {
        ["1024"] = ([1024], ConvolutionMethod.Auto),
        ["16384"] = ([1 << 14], ConvolutionMethod.Auto),
        ["64x64"] = ([64, 64], ConvolutionMethod.Auto),
        ["256x256"] = ([256, 256], ConvolutionMethod.Auto),
        ["32x32x32"] = ([32, 32, 32], ConvolutionMethod.Auto),
        ["1024 RCM"] = ([1024], ConvolutionMethod.HybridRcm),
        ["64x64 RCM"] = ([64, 64], ConvolutionMethod.HybridRcm),
        ["64x64 CS"] = ([64, 64], ConvolutionMethod.HybridCs),
    };

    private Workload<double>? _ours;
    private FftwPeer? _fftw;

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
        (int[] shape, ConvolutionMethod method) = _cases[Case];
        _ours = new Workload<double>(shape, shape, Workload.Paper with { Method = method });
        _fftw = new FftwPeer(Array.ConvertAll(shape, length => 2 * length));
        _fftw.Check(_ours);
    }

    [Benchmark]
    public void Dealias() => _ours!.Run();

    [Benchmark(Baseline = true)]
    public void Fftw() => _fftw!.Run();

    [GlobalCleanup]
    public void Dispose()
    {
        _ours?.Dispose();
        _fftw?.Dispose();
        (_ours, _fftw) = (null, null);
        GC.SuppressFinalize(this);
    }
}
