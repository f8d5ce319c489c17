using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Dealias.Mpi.Checks;

/// <summary>Plans in a program whose MPI is started, used and ended by MPI.NET.</summary>
internal static class MpiNetChecks
{
    public static void Run()
    {
        NativeLibrary.SetDllImportResolver(typeof(MPI.Environment).Assembly, (_, _, _) => NativeLibrary.Load("libmpich.so.12"));
        Assert.Contains("not been initialized", Assert.Throws<InvalidOperationException>(
            () => MpiCommunicator.FromHandle(MPI.Unsafe.MPI_COMM_WORLD)).Message);
        string[] arguments = [];
        int rank;
        using (new MPI.Environment(ref arguments))
        {
            MPI.Intracommunicator theirs = MPI.Communicator.world;
            rank = theirs.Rank;
            using (MpiCommunicator world = MpiCommunicator.OpenWorld())
            {
                Slabs.Check<double>(world, [9, 7, 5], [3, 4, 5], new());
            }

            using MPI.Communicator reversed = theirs.Split(0, theirs.Size - rank);
            using MpiCommunicator ranks = MpiCommunicator.FromHandle(HandleOf(reversed));
            Assert.Equal(theirs.Size - 1 - rank, ranks.Rank);
            Slabs.Check<double>(ranks, [9, 7, 5], [3, 4, 5], new());
            Assert.Equal(theirs.Size, theirs.Allreduce(1, MPI.Operation<int>.Add));
        }

        Assert.Contains("finalized", Assert.Throws<InvalidOperationException>(MpiCommunicator.OpenWorld).Message);
        if (rank == 0)
        {
            Console.WriteLine("Failed: 0, Passed: 1, Beside: MPI.NET");
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "comm")]
    private static extern ref int HandleOf(MPI.Communicator communicator);
}
