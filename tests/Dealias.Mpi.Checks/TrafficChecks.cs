using System.Numerics;
using Dealias.Model;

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
        Assert.Equal(world.Size * Formula(3, 24, 11 * 8), world.Sum(plan.BytesSent));
    }

    /// <summary>Layouts are only arithmetic, so those of the documented model can be made, and their messages added up.</summary>
    public static void LayoutsForManyRanksSendWhatTheModelSays()
    {
        int[] shape = [2048, 2048, 2048];
        DistributedRequest real = DistributedRequest.Pair(Element.Of<double>(), shape, shape, new() { Mode = ConvolutionMode.Truncated });
        DistributedRequest hermitian = DistributedRequest.Hermitian(shape, 2, 1, 2, new());
        (int, double, double)[] table = [(64, 6.34, 4.75), (128, 3.20, 2.40), (256, 1.60, 1.20), (512, 0.80, 0.60), (1024, 0.40, 0.30)];
        foreach ((int ranks, double realGigabytes, double hermitianGigabytes) in table)
        {
            Assert.Equal(realGigabytes, Gigabytes(real, ranks), 0.01);
            Assert.Equal(hermitianGigabytes, Gigabytes(hermitian, ranks), 0.01);
        }
    }

    private static double Gigabytes(DistributedRequest request, int ranks)
    {
        Place place = new(1, ranks, 1, 1);
        DistributedLayout layout =
            new(request, DistributedPlanner.Proposals(request, request.Constraints, place, isCapped: false)[0], place);
        Assert.InRange(layout.Idleness, 0, 0.1);
        long own = Enumerable.Range(0, (int)layout.Rounds).Sum(round => layout.RowsOf(round, place.Rank).Length);
        long scalars = (2 * (layout.Axis.Rows - own) * layout.Rows[0].PartScalars(place.Rank))
            + (own * layout.Rows[2].ForeignScalars(ranks, place.Rank));
        return layout.Axis.Task.Residues.Count * scalars * sizeof(double) / 1e9;
    }

    private long Formula(int arrays, long rows, long slice) => arrays * 16 * rows * slice * (world.Size - 1) / (world.Size * world.Size);
}
