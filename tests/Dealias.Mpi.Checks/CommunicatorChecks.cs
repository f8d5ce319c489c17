using System.Runtime.InteropServices;

namespace Dealias.Mpi.Checks;

internal sealed class CommunicatorChecks(MpiCommunicator world)
{
    public void SumsAndMaximaAreTheSameOnEveryRank()
    {
        Assert.Equal(Enumerable.Range(0, world.Size).Sum(rank => 0.1 * (rank + 1)), world.Sum(0.1 * (world.Rank + 1)));
        Assert.Equal(-1, world.Max(-1 - world.Rank));
        Assert.Equal(double.NaN, world.Max(world.Rank == world.Size / 2 ? double.NaN : 1));
    }

    public void SlabsAreScatteredAndGathered()
    {
        foreach (int[] shape in new int[][] { [3, 2, 5], [7, 43], [1, 1], [70, 51, 130] })
        {
            using DistributedConvolutionPlan<float> plan = new(world, shape, shape);
            (Slab slab, int root, long[] whole) = (plan.SignalSlab, shape[0] % world.Size, [.. Enumerable.Range(1, Values.Count(shape))]);
            (long[] part, long[] joined) = (new long[slab.Length], new long[world.Rank == root ? whole.Length : 0]);
            world.Scatter<long>(slab, world.Rank == root ? whole : [], part, root);
            Assert.Equal(Slabs.Cut(whole, slab), part);
            world.Gather<long>(slab, part, joined, root);
            Assert.Equal(world.Rank == root ? whole : [], joined);
        }
    }

    public void AnExceptionOfEveryRankUnwindsAGroupAndTheJobGoesOn()
    {
        Assert.Throws<ArgumentException>(() =>
        {
            using MpiCommunicator group = world.Split(0);
            using DistributedConvolutionPlan<double> plan = new(group, [8], [8]);
        });
        Assert.Equal(world.Size, world.Sum(1));
    }

    public void TheLaunchersLibraryIsTriedFirst()
    {
        using MpiCommunicator same = MpiCommunicator.OpenWorld();
        Assert.Equal(world.Handle, same.Handle);
        Assert.Equal(["own"], Names(OSPlatform.Linux, MpiLocator.Variable));
        Assert.Equal(["libmpi.so.40"], Names(OSPlatform.Linux, "OMPI_COMM_WORLD_SIZE"));
        Assert.Equal("libmpi.so.40", Names(OSPlatform.Linux, "PMIX_RANK")[0]);
        Assert.Equal(["libmpi.so.12", "libmpi_cray.so.12"], Names(OSPlatform.Linux, "PMI_RANK")[..2]);
        Assert.Contains("/opt/homebrew/lib/libmpi.40.dylib", Names(OSPlatform.OSX, "OMPI_COMM_WORLD_SIZE"));
        Assert.Equal(["impi.dll", "msmpi.dll"], Names(OSPlatform.Windows, "MPI_LOCALRANKID"));
        Assert.Equal(["msmpi.dll", "impi.dll"], Names(OSPlatform.Windows, "PMI_RANK"));

        static string[] Names(OSPlatform system, string set) => MpiLocator.Names(system, name => name == set ? "own" : null);
    }
}
