using System.Numerics;
using System.Runtime.InteropServices;
using Dealias.Benchmarks.Peers;
using Dealias.Benchmarks.Suite;
using Dealias.Benchmarks.Timing;
using Dealias.Engine;
using FftFlat;
using MathNet.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Dealias.Benchmarks.Sections;

internal sealed unsafe class FourierSection : Section
{
    private static readonly (int[] Shape, double? Target)[] _cases =
        [([1024], 1.2), ([1 << 16], 1.2), ([360, 500], 1.2), ([512, 512], 1.5), ([64, 64, 64], 1.5), ([1000], 1), ([10007], 2)];

    public override string Name => "fourier";

    public override string Description => "Times the speed of FFTW for one forward transform, out of place and on one thread. The last shapes are seeded.";

    public override IEnumerable<Figure> Measure(double seconds)
    {
        Random random = new(Seed);
        IEnumerable<int[]> seeded = Enumerable.Range(0, 6).Select(index => Enumerable.Range(0, 1 + (index % 3))
            .Select(_ => (int)Math.Pow(2, (10 + (9 * random.NextDouble())) / (1 + (index % 3)))).ToArray());
        foreach ((int[] shape, double? target) in _cases.Concat(seeded.Select(shape => (shape, default(double?)))))
        {
            yield return Measure<Complex>(shape, seconds) with { AtLeast = target };
            yield return Measure<double>(shape, seconds) with { AtLeast = target };
        }
    }

    private static Figure Measure<T>(int[] shape, double seconds)
        where T : unmanaged
    {
        using FourierPlan<T> plan = new(shape, new() { MaxThreads = 1 });
        (int count, bool isReal) = (Workload.Count(shape), typeof(T) == typeof(double));
        using NativeBuffer field = new(count * sizeof(T)), ours = new(plan.SpectrumLength * sizeof(Complex)), theirs = new(ours.Bytes);
        nint fftw = Fftw.WithWisdom(() => isReal
            ? Fftw.PlanRealToComplex(shape.Length, shape, (double*)field.Start, (double*)theirs.Start, Fftw.Measure)
            : Fftw.PlanComplex(shape.Length, shape, (double*)field.Start, (double*)theirs.Start, -1, Fftw.Measure));
        Random random = new(count);
        foreach (ref double value in new Span<double>(field.Start, count * sizeof(T) / sizeof(double)))
        {
            value = random.NextDouble() - 0.5;
        }

        (string Name, Action Run)[] managed = shape is [int length] ? [.. Managed(new Span<T>(field.Start, length).ToArray())] : [];
        double[] times = Turns.Medians(
            seconds,
            [() => plan.Forward(new Span<T>(field.Start, count), Spectrum(ours)), () => Fftw.Execute(fftw), .. managed.Select(peer => peer.Run)]);
        Fftw.Destroy(fftw);
        (Complex[] actual, Complex[] expected) = (Spectrum(ours).ToArray(), Spectrum(theirs).ToArray());
        double error = Math.Sqrt(actual.Zip(expected, (a, b) => Math.Pow(Complex.Abs(a - b), 2)).Sum() / expected.Sum(b => Math.Pow(Complex.Abs(b), 2)));
        string others = string.Concat(managed.Select((peer, index) => $"; {times[index + 2] / times[0]:0.0} times {peer.Name}"));
        return error <= 2e-15
            ? new Figure($"{(isReal ? "real" : "complex")} {string.Join('×', shape)}", times[1] / times[0], Figure.Time(times[0]) + others)
            : throw new InvalidOperationException($"The transform of {string.Join('x', shape)} differs from FFTW's by {error:G3}.");

        Span<Complex> Spectrum(NativeBuffer buffer) => new(buffer.Start, plan.SpectrumLength);
    }

    /// <summary>Both work in place, so each call copies the field first.</summary>
    private static IEnumerable<(string, Action)> Managed<T>(T[] field)
        where T : unmanaged
    {
        Control.MaxDegreeOfParallelism = 1;
        (int length, bool isReal) = (field.Length, typeof(T) == typeof(double));
        (Complex[] complex, double[] real) = (new Complex[length], new double[(length | 1) + 1]);
        if (BitOperations.IsPow2(length))
        {
            (FastFourierTransform flat, RealFourierTransform flatReal) = (new(length), new(length));
            yield return ("FftFlat", AfterCopy(isReal ? () => flatReal.Forward(real) : () => flat.Forward(complex)));
        }

        const MathNet.Numerics.IntegralTransforms.FourierOptions Plain = MathNet.Numerics.IntegralTransforms.FourierOptions.NoScaling;
        yield return ("Math.NET", AfterCopy(isReal ? () => Fourier.ForwardReal(real, length, Plain) : () => Fourier.Forward(complex, Plain)));

        Action AfterCopy(Action transform) => () =>
        {
            field.CopyTo(isReal ? MemoryMarshal.Cast<double, T>(real.AsSpan()) : MemoryMarshal.Cast<Complex, T>(complex.AsSpan()));
            transform();
        };
    }
}
