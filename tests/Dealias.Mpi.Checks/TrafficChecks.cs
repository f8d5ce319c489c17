using System.Numerics;

namespace Dealias.Mpi.Checks;

/// <summary>Holds the counter to the documented formula, n·e·R·S·(P − 1)/P², on shapes that 1 to 4 ranks share evenly.</summary>
internal sealed class TrafficChecks(MpiCommunicator world)
{
    public void RealDataSendsHalfThePaddedRows()
    {
        using DistributedConvolutionPlan<double> plan = new(world, [24, 12, 16], [24, 12, 16], new() { Mode = ConvolutionMode.Truncated });
        double[] slab = new double[plan.OutputSlab.Length];
        plan.Convolve(slab, slab, slab);
        Assert.Equal([48, 24, 32], plan.PaddedLengths);
        Assert.Equal(Formula(3, 24, 12 * 16), plan.BytesSent);
        plan.Convolve(slab, slab, slab);
        Assert.Equal(2 * Formula(3, 24, 12 * 16), plan.BytesSent);
    }

    public void PaddingOfTheInnerAxesIsNotSent()
    {
        ConvolutionOptions options = new() { Mode = ConvolutionMode.Truncated, PaddedLengths = [48, 100, 100], FftLengths = [24, 10, 10] };
        using DistributedConvolutionPlan<Complex> plan = new(world, [24, 12, 8], [24, 12, 8], options);
        var slab = new Complex[plan.OutputSlab.Length];
        plan.Convolve(slab, slab, slab);
        Assert.Equal(Formula(3, plan.PaddedLengths[0], 12 * 8), plan.BytesSent);
    }

    public void NyquistModesAreNotSent()
    {
        using DistributedHermitianPlan plan = new(world, [16, 12, 16], options: new() { PaddedLengths = [24, 18, 24] });
        var slab = new Complex[plan.OutputSlab.Length];
        plan.Convolve([slab, slab], slab);
        Assert.Equal(world.Size * Formula(3, 24, 11 * 8), Slabs.Sum(world, plan.BytesSent));
    }

    private long Formula(int arrays, long rows, long slice) => arrays * 16 * rows * slice * (world.Size - 1) / (world.Size * world.Size);
}
