using System.Runtime.CompilerServices;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Dealias.Benchmarks.Peers;

/// <summary>Explicit padding on Math.NET's managed provider, which has one dimension.</summary>
internal sealed unsafe class MathNetPeer : PaddedPeer
{
    private readonly double[] _signal;
    private readonly double[] _kernel;

    public MathNetPeer(int padded, int threads)
        : base([padded], isComplex: false)
    {
        Control.MaxDegreeOfParallelism = threads;
        (_signal, _kernel) = (GC.AllocateArray<double>(padded + 2, pinned: true), GC.AllocateArray<double>(padded + 2, pinned: true));
        Output = Signal = (double*)Unsafe.AsPointer(ref _signal[0]);
        Kernel = (double*)Unsafe.AsPointer(ref _kernel[0]);
    }

    public override string Name => "Math.NET";

    public override void Run()
    {
        Fourier.ForwardReal(_signal, Padded[0], MathNet.Numerics.IntegralTransforms.FourierOptions.NoScaling);
        Fourier.ForwardReal(_kernel, Padded[0], MathNet.Numerics.IntegralTransforms.FourierOptions.NoScaling);
        Multiply(Signal, Kernel);
        Fourier.InverseReal(_signal, Padded[0], MathNet.Numerics.IntegralTransforms.FourierOptions.NoScaling);
    }
}
