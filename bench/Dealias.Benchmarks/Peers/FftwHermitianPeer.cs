using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Dealias.Benchmarks.Suite;

namespace Dealias.Benchmarks.Peers;

/// <summary>
/// A Hermitian convolution by explicit padding on FFTW, planned with FFTW_MEASURE: two complex-to-real transforms, a vectorised product and
/// one real-to-complex transform, with no padding or scaling. It is out of place in one dimension, and in place above.
/// </summary>
internal sealed unsafe class FftwHermitianPeer : PaddedPeer
{
    private readonly nint[] _plans;
    private readonly double* _signalField;
    private readonly double* _kernelField;

    public FftwHermitianPeer(int[] padded)
        : base(padded, isComplex: false)
    {
        (int rank, bool inPlace) = (padded.Length, padded.Length > 1);
        Signal = NewArray();
        Kernel = NewArray();
        Output = Signal;
        _signalField = inPlace ? Signal : NewArray();
        _kernelField = inPlace ? Kernel : NewArray();
        _plans = Fftw.WithWisdom<nint[]>(() =>
        [
            Fftw.PlanComplexToReal(rank, padded, Signal, _signalField, Fftw.Measure),
            Fftw.PlanComplexToReal(rank, padded, Kernel, _kernelField, Fftw.Measure),
            Fftw.PlanRealToComplex(rank, padded, _signalField, Output, Fftw.Measure),
        ]);
        Clear();
    }

    public override string Name => "FFTW";

    public override void Run()
    {
        Fftw.Execute(_plans[0]);
        Fftw.Execute(_plans[1]);
        Multiply(_signalField, _kernelField, 2 * SpectrumLength);
        Fftw.Execute(_plans[2]);
    }

    /// <summary>
    /// Checks the peer's result against ours, for symmetrized arrays of a plan with these numbers of modes. It leaves zeros.
    /// </summary>
    public void Check(int[] modes, Complex[] signal, Complex[] kernel, Complex[] ours)
    {
        long[] places = [.. Enumerable.Range(0, ours.Length).Select(index => Place(modes, index))];
        for (int index = 0; index < places.Length; index++)
        {
            ((Complex*)Signal)[places[index]] = signal[index];
            ((Complex*)Kernel)[places[index]] = kernel[index];
        }

        Run();

        // We drop the Nyquist modes, which are the only ones that come out as exactly zero.
        Complex[] theirs = [.. places.Select((place, index) => ours[index] == 0 ? 0 : ((Complex*)Output)[place] / Gain)];
        Workload.RequireAgreement(Name, MemoryMarshal.Cast<Complex, double>(ours), MemoryMarshal.Cast<Complex, double>(theirs));
        Clear();
    }

    public override void Dispose()
    {
        Array.ForEach(_plans, Fftw.Destroy);
        base.Dispose();
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(double* product, double* factor, long count)
    {
        long index = 0;
        for (; index + Vector512<double>.Count <= count; index += Vector512<double>.Count)
        {
            (Vector512.Load(product + index) * Vector512.Load(factor + index)).Store(product + index);
        }

        for (; index < count; index++)
        {
            product[index] *= factor[index];
        }
    }

    /// <summary>Where FFTW keeps the mode that we keep at an index.</summary>
    private long Place(int[] modes, int index)
    {
        (index, int column) = Math.DivRem(index, (modes[^1] / 2) + 1);
        (long place, long stride) = (column, (Padded[^1] / 2) + 1);
        for (int axis = modes.Length - 2; axis >= 0; axis--)
        {
            (index, int row) = Math.DivRem(index, modes[axis]);
            place += stride * ((row - (modes[axis] / 2) + Padded[axis]) % Padded[axis]);
            stride *= Padded[axis];
        }

        return place;
    }
}
