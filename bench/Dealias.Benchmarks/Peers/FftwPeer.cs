namespace Dealias.Benchmarks.Peers;

/// <summary>Explicit padding on FFTW, planned with FFTW_MEASURE: out of place in one dimension, and in place above.</summary>
internal sealed unsafe class FftwPeer : PaddedPeer
{
    private readonly nint[] _plans;
    private readonly double* _signalSpectrum;
    private readonly double* _kernelSpectrum;

    public FftwPeer(int[] padded, bool isComplex = false, int threads = 1)
        : base(padded, isComplex)
    {
        Threads = threads;
        bool inPlace = padded.Length > 1;
        Signal = NewArray();
        Kernel = NewArray();
        _signalSpectrum = inPlace ? Signal : NewArray();
        _kernelSpectrum = inPlace ? Kernel : NewArray();
        Output = inPlace ? Signal : NewArray();
        _plans = Fftw.WithWisdom<nint[]>(() => [Forward(Signal, _signalSpectrum), Forward(Kernel, _kernelSpectrum), Inverse(_signalSpectrum, Output)], threads);
        Clear();
    }

    public override string Name => "FFTW";

    public override void Run()
    {
        Fftw.Execute(_plans[0]);
        Fftw.Execute(_plans[1]);
        Multiply(_signalSpectrum, _kernelSpectrum);
        Fftw.Execute(_plans[2]);
    }

    public override void Dispose()
    {
        Array.ForEach(_plans, Fftw.Destroy);
        base.Dispose();
    }

    private nint Forward(double* input, double* output) => IsComplex
        ? Fftw.PlanComplex(Padded.Length, Padded, input, output, -1, Fftw.Measure)
        : Fftw.PlanRealToComplex(Padded.Length, Padded, input, output, Fftw.Measure);

    private nint Inverse(double* input, double* output) => IsComplex
        ? Fftw.PlanComplex(Padded.Length, Padded, input, output, 1, Fftw.Measure)
        : Fftw.PlanComplexToReal(Padded.Length, Padded, input, output, Fftw.Measure);
}
