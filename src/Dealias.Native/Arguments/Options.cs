using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dealias.Native;

/// <summary>dealias_options. The plans check the values.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct Options
{
    private readonly ConvolutionMode _mode;
    private readonly ConvolutionBoundary _boundary;
    private readonly ConvolutionMethod _method;
    private readonly FourierScaling _scaling;
    private readonly int _maxThreads;
    private readonly int _shared;
    private readonly ulong _axes;
    private readonly double _maxRelativeError;
    private readonly long _maxWorkspaceBytes;
    private readonly InlineArray8<long> _reserved;

    public bool IsShared => _shared != 0;

    private int? MaxThreads => _maxThreads == 0 ? null : _maxThreads;

    private int[]? Axes
    {
        get
        {
            ulong bits = _axes;
            return bits == 0 ? null : [.. Enumerable.Range(0, 64).Where(axis => ((bits >> axis) & 1) != 0)];
        }
    }

    public static Options Read(Options* options) => options == null ? default
        : !((ReadOnlySpan<long>)options->_reserved).ContainsAnyExcept(0) ? *options
        : throw new ArgumentException("The options' reserved members are not 0. Start from zeros, or link with the release whose header you used.");

    public ConvolutionOptions ForConvolution() => _scaling != 0 ? throw new ArgumentException("The option scaling is only for Fourier plans.") : new()
    {
        Mode = _mode,
        Boundary = _boundary,
        Method = _method,
        Axes = Axes,
        MaxThreads = MaxThreads,
        MaxRelativeError = _maxRelativeError == 0 ? null : _maxRelativeError,
        MaxWorkspaceBytes = _maxWorkspaceBytes == 0 ? null : _maxWorkspaceBytes,
    };

    public FourierOptions ForFourier() => _mode == 0 && _boundary == 0 && _method == 0 && !IsShared && _maxRelativeError == 0 && _maxWorkspaceBytes == 0
        ? new() { Axes = Axes, MaxThreads = MaxThreads, Scaling = _scaling }
        : throw new ArgumentException("A Fourier plan takes only the options axes, scaling and max_threads, but another is set.");
}
