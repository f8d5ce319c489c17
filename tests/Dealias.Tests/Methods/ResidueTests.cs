using System.Numerics;
using Dealias.Engine;
using Dealias.Layouts;
using Dealias.Model;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Methods;

/// <summary>
/// Holds each method to the paper's sums, residue by residue. The kernel's spectrum is stored, all but some residues of it are cleared,
/// and what the plan then computes is those residues' contribution.
/// </summary>
public unsafe class ResidueTests
{
    private const int FftLength = 128;

    public static TheoryData<int, int> Shapes => new() { { 1, 2 }, { 1, 3 }, { 2, 4 }, { 2, 5 }, { 3, 6 }, { 4, 7 } };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void ComplexResiduesAreTheForwardSumAndContributeTheBackwardSum(int p, int q)
    {
        using Subject<Complex> subject = new(ConvolutionMethod.Hybrid, (p * FftLength) - 5, q);
        var axis = (AxisLayout)subject.Layout;
        double[] spectrum = subject.StoredSpectrum();
        (int packets, int lanes) = (axis.Leaf.Packets, axis.Width);
        for (int slot = 0; slot < q * FftLength; slot++)
        {
            (int packet, int lane) = Math.DivRem(slot, lanes);
            int position = (packet / packets * axis.Leaf.Length) + axis.Leaf.Position(axis.Leaf.LaneStages.Length, packet % packets, lane);
            long k = (q * axis.Order.Frequency(position % FftLength)) + (position / FftLength);
            Complex actual = new(spectrum[(2 * packet * lanes) + lane], spectrum[(((2 * packet) + 1) * lanes) + lane]);
            Assert.InRange(Complex.Abs(actual - Transform(subject.Kernel, k, q * FftLength)), 0, 1e-12);
        }

        for (int r = 0; r < q; r++)
        {
            subject.AssertContribution(q * FftLength, k => k % q == r, scalar => scalar / (2 * FftLength) == r);
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void RcmResiduesContributeInPairs(int p, int q)
    {
        using Subject<double> subject = new(ConvolutionMethod.HybridRcm, (2 * p * FftLength) - 5, q);
        for (int r = 0; r <= q / 2; r++)
        {
            subject.AssertContribution(2 * q * FftLength, k => IsEither(k, r, q), scalar => IsEither(scalar / (2 * FftLength), r, q));
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void RightAngleResiduesAreOddRootsAndIndependent(int p, int q)
    {
        using Subject<double> subject = new(ConvolutionMethod.RightAngle, (2 * p * FftLength) - 5, q);
        for (int r = 0; r < q; r++)
        {
            subject.AssertContribution(4 * q * FftLength, k => IsEither(k, 1 + (4 * r), 4 * q), scalar => scalar / (2 * FftLength) == r, gain: 2);
        }
    }

    // With D = 1 these are the three cases of the paper's section 3, and with D = p those of its appendix, for odd and even p and n.
    [Theory]
    [InlineData(1, 2, "")]
    [InlineData(1, 3, "")]
    [InlineData(1, 6, "")]
    [InlineData(3, 2, "")]
    [InlineData(3, 5, "")]
    [InlineData(4, 4, "")]
    [InlineData(4, 3, "")]
    [InlineData(1, 4, " packed")]
    [InlineData(3, 4, " packed")]
    public void ConjugateSymmetriesHaveThreeCases(int size, int n, string packed)
    {
        using Subject<double> subject = new(ConvolutionMethod.HybridCs, (size * FftLength) - 5, n, size, packed.Length > 0);
        Layout[] parts = subject.Layout.Children;
        Assert.Equal(1 + (n > 2 ? 1 : 0) + (n % 2 == 0 ? 1 : 0), parts.Length);
        (long zero, long pair) = (parts[0].SpectrumScalars, 2L * size * FftLength);
        for (int v = 0; v <= n / 2; v++)
        {
            subject.AssertContribution(n * size * FftLength, k => IsEither(k, v, n), scalar => (scalar < zero ? 0 : 1 + ((scalar - zero) / pair)) == v);
        }

        // Residue n/2 is half as long as a pair. Residue 0 is less than a pair too, wherever a tile is short enough to split it.
        Assert.True(n % 2 == 1 || parts[^1].SpectrumScalars == pair / 2);
        Assert.True(size == 1 || zero < pair);
    }

    private static bool IsEither(long k, int r, int q) => k % q == r || k % q == q - r;

    private static Complex Root(long turn, int order) => new(double.CosPi(2.0 * (turn % order) / order), double.SinPi(2.0 * (turn % order) / order));

    private static Complex Transform<T>(T[] values, long k, int order) =>
        values.Select((value, j) => Values.Widen(value) * Root(j * k, order)).Aggregate(Complex.Add);

    private sealed class Subject<T> : IDisposable
        where T : unmanaged
    {
        private readonly ConvolutionPlan<T> _plan;
        private readonly Pinned<ArrayMap> _maps;
        private readonly T[] _signal;

        public Subject(ConvolutionMethod method, int length, int groups, int groupSize = 1, bool packed = false)
        {
            Dealias.Codelets.VectorTarget target = new(Processor.InstructionSets[0], IsSingle: false);
            int leaf = 4 * target.Lanes;
            AxisRecipe axis = new(FftLength, groups, Factorization.Compose(groupSize, FftLength / leaf, leaf, target)) { IsTiled = target.Lanes > 1 };
            _plan = Plans.By<T>(
                new Case([length], [40], ConvolutionMode.Truncated), new Recipe(method, target.InstructionSet, [axis]) { PacksRealResidues = packed });
            _maps = ArrayMap.Of(_plan.Request.Views(_plan.Request.Problem, Direction.Convolution), Layout.Storage);
            _signal = Values.Random<T>(length, new Random(1));
            Kernel = Values.Random<T>(40, new Random(2));
        }

        public T[] Kernel { get; }

        public Layout Layout => _plan.Pipeline.Blueprint.Layout;

        public double[] StoredSpectrum()
        {
            double[] spectrum = new double[Layout.SpectrumScalars];
            Run(null, Kernel, null, spectrum);
            return spectrum;
        }

        /// <summary>With only some scalars of the spectrum kept, the result must be gain/N·Σ FₖGₖζ^(−jk) over some k below N.</summary>
        public void AssertContribution(int order, Func<long, bool> sums, Func<long, bool> keeps, double gain = 1)
        {
            var actual = new T[_signal.Length];
            Run(_signal, null, actual, [.. StoredSpectrum().Select((value, scalar) => keeps(scalar) ? value : 0)]);
            (int K, Complex Product)[] terms =
                [.. Enumerable.Range(0, order).Where(k => sums(k)).Select(k => (k, Transform(_signal, k, order) * Transform(Kernel, k, order)))];
            Complex[] expected =
                [.. Enumerable.Range(0, actual.Length).Select(j =>
                    gain / order * terms.Select(term => term.Product / Root(j * term.K, order)).Aggregate(Complex.Add))];
            Assert.InRange(Values.Norm(expected.Zip(Values.Widen(actual), Complex.Subtract)) / Values.Norm(expected), 0, 1e-13);
        }

        public void Dispose() => _plan.Dispose();

        private void Run(T[] signal, T[] kernel, T[] output, double[] spectrum)
        {
            fixed (T* f = signal, g = kernel, h = output)
            fixed (double* stored = spectrum)
            {
                void** arrays = stackalloc void*[] { f, g, h };
                _plan.Pipeline.Run(arrays, _maps.Start, 0, stored, default);
            }
        }
    }
}
