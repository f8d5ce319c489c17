using System.Numerics;
using FftFlat;

namespace Dealias.Benchmarks.Peers;

/// <summary>Explicit padding on FftFlat, which has one dimension, powers of two and one thread.</summary>
internal sealed unsafe class FftFlatPeer : PaddedPeer
{
    private readonly RealFourierTransform _transform;

    public FftFlatPeer(int padded)
        : base([padded], isComplex: false)
    {
        _transform = new RealFourierTransform(padded);
        Output = Signal = NewArray();
        Kernel = NewArray();
    }

    public override string Name => "FftFlat";

    protected override double Gain => 1;

    public override void Run()
    {
        Span<Complex> spectrum = _transform.Forward(new Span<double>(Signal, Padded[0] + 2));
        _transform.Forward(new Span<double>(Kernel, Padded[0] + 2));
        Multiply(Signal, Kernel);
        _transform.Inverse(spectrum);
    }
}
