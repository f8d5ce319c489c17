using System.Reflection;
using System.Runtime.InteropServices;

namespace Dealias.Benchmarks.Peers;

/// <summary>Explicit padding on Intel's MKL, in place, through the DFTI calls that PyTorch's library exports. Build with -p:WithMkl=true to have it.</summary>
internal sealed unsafe class MklPeer : PaddedPeer
{
    private const int ConjugateEvenStorage = 10;
    private const int InputStrides = 12;
    private const int OutputStrides = 13;
    private const int ThreadLimit = 27;
    private const int RealDomain = 33;
    private const int ComplexComplex = 39;

    private static readonly string? _path =
        typeof(MklPeer).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().SingleOrDefault(metadata => metadata.Key == "MklFolder")?.Value;

    private static readonly Lazy<nint> _library = new(() => NativeLibrary.Load(Directory.GetFiles(_path!, "libtorch_cpu.so", SearchOption.AllDirectories)[0]));

    private readonly delegate* unmanaged<nint, double*, long> _forward = (delegate* unmanaged<nint, double*, long>)Export("DftiComputeForward");
    private readonly delegate* unmanaged<nint, double*, long> _backward = (delegate* unmanaged<nint, double*, long>)Export("DftiComputeBackward");
    private readonly nint _forwardDescriptor;
    private readonly nint _backwardDescriptor;

    public MklPeer(int[] padded, int threads)
        : base(padded, isComplex: false)
    {
        Threads = threads;
        Output = Signal = NewArray();
        Kernel = NewArray();
        int spectrumRow = (padded[^1] / 2) + 1;
        _forwardDescriptor = Describe(Strides(2 * spectrumRow), Strides(spectrumRow), threads);
        _backwardDescriptor = Describe(Strides(spectrumRow), Strides(2 * spectrumRow), threads);
    }

    public static bool IsAvailable => _path is not null;

    public override string Name => "MKL";

    public override void Run()
    {
        _forward(_forwardDescriptor, Signal);
        _forward(_forwardDescriptor, Kernel);
        Multiply(Signal, Kernel);
        _backward(_backwardDescriptor, Signal);
    }

    public override void Dispose()
    {
        foreach (nint descriptor in new[] { _forwardDescriptor, _backwardDescriptor })
        {
            nint handle = descriptor;
            Require(((delegate* unmanaged<nint*, long>)Export("DftiFreeDescriptor"))(&handle));
        }

        base.Dispose();
    }

    private static nint Export(string name) => NativeLibrary.GetExport(_library.Value, name);

    private static void Require(long status)
    {
        if (status != 0)
        {
            throw new InvalidOperationException($"MKL returned the status {status}.");
        }
    }

    /// <summary>An offset of 0, then the stride of each axis.</summary>
    private long[] Strides(long row) => Padded.Length switch { 1 => [0, 1], 2 => [0, row, 1], _ => [0, Padded[1] * row, row, 1] };

    private nint Describe(long[] inputStrides, long[] outputStrides, int threads)
    {
        nint descriptor;
        var set = (delegate* unmanaged<nint, int, nint, long>)Export("DftiSetValue");
        fixed (long* lengths = Array.ConvertAll(Padded, length => (long)length), input = inputStrides, output = outputStrides)
        {
            Require(Padded.Length == 1
                ? ((delegate* unmanaged<nint*, int, long, long>)Export("DftiCreateDescriptor_d_1d"))(&descriptor, RealDomain, lengths[0])
                : ((delegate* unmanaged<nint*, int, long, long*, long>)Export("DftiCreateDescriptor_d_md"))(&descriptor, RealDomain, Padded.Length, lengths));
            Require(set(descriptor, ConjugateEvenStorage, ComplexComplex));
            Require(set(descriptor, InputStrides, (nint)input));
            Require(set(descriptor, OutputStrides, (nint)output));
            Require(set(descriptor, ThreadLimit, threads));
        }

        Require(((delegate* unmanaged<nint, long>)Export("DftiCommitDescriptor"))(descriptor));
        return descriptor;
    }
}
