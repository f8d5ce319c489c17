using System.Numerics;
using System.Runtime.InteropServices;
using Dealias.Requests;
using Dealias.Tests.Checking;

namespace Dealias.Tests.Transforms;

public class FourierTests
{
    [Theory]
    [InlineData(1, 100)]
    [InlineData(101, 300)]
    public void EveryShortLengthMatchesTheDefinition(int first, int last)
    {
        for (int length = first; length <= last; length++)
        {
            Dft.Check([length], new(), new Random(length));
        }
    }

    /// <summary>Each radix of the first and the last pass, in whole packets and a ragged one, and rows that are turned on the widest vectors.</summary>
    [Fact]
    public void EveryCodeletSorts()
    {
        Assert.All([2, 3, 4, 5, 6, 7, 8, 11, 9, 14, 25, 32, 36, 49, 64], length => Dft.Check([length, 49], new() { Axes = [0] }, new Random(length)));
        Dft.Check([4096], new(), new Random(1));
    }

    [Theory]
    [InlineData(1000)]
    [InlineData(9973)]
    [InlineData(10007)]
    [InlineData(2 * 10007)]
    [InlineData(131 * 137)]
    [InlineData(11 * 13 * 127)]
    [InlineData(1 << 16)]
    [InlineData(3 * 3 * 5 * 5 * 7 * 7 * 9)]
    public void LongRowsMatchTheDefinition(int length) => Dft.Check([length], new(), new Random(length));

    [Fact]
    public void APrimeNearAMillionMatchesTheDefinition()
    {
        Dft.Check<Complex, Complex>([1000003], new(), Processor.InstructionSets, new Random(1));
        Dft.Check<float, ComplexSingle>([999983], new(), Processor.InstructionSets, new Random(1));
    }

    [Theory]
    [InlineData(2, 150)]
    [InlineData(3, 30)]
    [InlineData(5, 9)]
    public void SeededShapesAxesAndScalingsMatchTheDefinition(int rank, int longest)
    {
        Random random = new(rank);
        for (int trial = 0; trial < 30; trial++)
        {
            int[] shape = [.. Enumerable.Range(0, rank).Select(_ => 1 + random.Next(random.Next(4) == 0 ? 4 : longest))];
            int[] axes = [.. Enumerable.Range(0, rank).OrderBy(_ => random.Next()).Take(random.Next(1, 4))];
            Dft.Check(shape, new() { Axes = rank <= 3 && trial % 2 == 0 ? null : axes, Scaling = (FourierScaling)(trial % 3) }, random);
        }
    }

    [Theory]
    [InlineData(new[] { 4099, 2 }, new[] { 0 })]
    [InlineData(new[] { 3000, 3 }, new[] { 1, 0 })]
    [InlineData(new[] { 139, 149 }, new[] { 0, 1 })]
    [InlineData(new[] { 1031, 20 }, new[] { 1, 0 })]
    [InlineData(new[] { 47, 17 }, new[] { 0 })]
    [InlineData(new[] { 5000, 6 }, new[] { 1 })]
    public void LopsidedShapesMatchTheDefinition(int[] shape, int[] axes) => Dft.Check(shape, new() { Axes = axes }, new Random(1));

    [Fact]
    public void OneTwoThreeFourHasNumPysSpectrumAndTheInverseIgnoresWhatNoRealFieldHas()
    {
        using FourierPlan<double> plan = new([4]);
        var spectrum = new Complex[plan.SpectrumLength];
        plan.Forward([1, 2, 3, 4], spectrum);
        Assert.Equal([10, new(-2, 2), -2], spectrum);

        double[] field = new double[4];
        plan.Inverse([new Complex(10, 5), new Complex(-2, 2), new Complex(-2, double.NaN)], field);
        Assert.Equal([1, 2, 3, 4], field);

        using FourierPlan<float> odd = new([3]);
        float[] ones = new float[3];
        odd.Inverse([new ComplexSingle(3, 7), default], ones);
        Assert.Equal([1, 1, 1], ones);
    }

    [Theory]
    [InlineData(new[] { 1 << 18 })]
    [InlineData(new[] { 100003 })]
    [InlineData(new[] { 300, 501 })]
    [InlineData(new[] { 150000, 2 })]
    [InlineData(new[] { 37, 64, 67 })]
    public void InPlaceOnAnyThreadsAndAtOnceGivesTheSameBits(int[] shape)
    {
        Complex[] field = Values.Random<Complex>(Values.Count(shape), new Random(1)), expected = new Complex[field.Length];
        using FourierPlan<Complex> serial = new(shape, new() { MaxThreads = 1 }), threaded = new(shape, new() { MaxThreads = 3 });
        serial.Forward(field, expected);
        Parallel.For(0, 3, _ =>
        {
            Complex[] data = [.. field];
            threaded.Forward(data, data);
            Assert.True(Values.SameBits<Complex>(expected, data));
        });
    }

    [Theory]
    [InlineData(new[] { 1000 })]
    [InlineData(new[] { 1009 })]
    [InlineData(new[] { 12, 13, 15 })]
    public void AWarmCallAllocatesNothing(int[] shape)
    {
        using FourierPlan<double> plan = new(shape, new() { MaxThreads = 1 });
        (double[] field, Complex[] spectrum) = (new double[Values.Count(shape)], new Complex[plan.SpectrumLength]);
        Assert.Equal(0, Enumerable.Range(0, 3).Min(_ =>
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            plan.Forward(field, spectrum);
            plan.Inverse(spectrum, field);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }));
    }

    [Fact]
    public void MisuseIsRefusedWithItsCause()
    {
        FourierPlan<double> real = new([4, 6]);
        using FourierPlan<Complex> complex = new([8]);
        var modes = new Complex[16];
        Assert.Equal([4, 4], real.SpectrumShape);
        real.Forward(new double[4, 6], new Complex[4, 4]);
        Refused("the plan needs 24", () => real.Forward(new double[25], modes));
        Refused("the plan needs 16", () => real.Inverse(new Complex[24], new double[24]));
        Refused("(6, 4)", () => real.Forward(new double[6, 4], modes));
        Refused("it should be Complex.", () => real.Forward(new double[24], new ComplexSingle[16]));
        Refused("read-only", () => real.Forward(new double[4, 6], (ReadOnlyMemory<Complex>)modes));
        Refused("only complex data", () => real.Forward(MemoryMarshal.Cast<Complex, double>(modes)[..24], modes));
        Refused("in part", () => complex.Inverse(modes.AsSpan(0, 8), modes.AsSpan(7, 8)));
        Refused("at least 1", () => _ = new FourierPlan<float>([3, 0]));
        Refused("unless Axes", () => _ = new FourierPlan<float>([2, 2, 2, 2]));
        Refused("different axes", () => _ = new FourierPlan<float>([2, 2], new() { Axes = [1, 1] }));
        Refused("Scaling is 3", () => _ = new FourierPlan<float>([2], new() { Scaling = (FourierScaling)3 }));
        Refused("MaxThreads", () => _ = new FourierPlan<float>([2], new() { MaxThreads = 0 }));
        Assert.Throws<NotSupportedException>(() => new FourierPlan<int>([2]));
        real.Dispose();
        Assert.Throws<ObjectDisposedException>(() => real.Forward(new double[24], modes));

        static void Refused(string cause, Action call) => Assert.Contains(cause, Assert.ThrowsAny<ArgumentException>(call).Message, StringComparison.Ordinal);
    }
}
