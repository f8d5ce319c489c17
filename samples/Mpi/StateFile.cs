using System.Numerics;
using System.Runtime.InteropServices;
using Dealias.Mpi;

namespace TaylorGreen;

/// <summary>
/// A saved flow: the time as a double, then the whole array of modes of each component. It knows nothing of slabs, so any number of ranks
/// can read it. Only rank 0 opens it, and if that fails, disposing the world ends the job.
/// </summary>
internal static class StateFile
{
    public static void Save(MpiCommunicator world, Vortex flow, double time, string path)
    {
        Complex[] whole = Whole(world, flow.Slab);
        using (BinaryWriter? file = world.Rank == 0 ? new(File.Create(path + ".part")) : null)
        {
            file?.Write(time);
            foreach (Complex[] component in flow.Velocity)
            {
                world.Gather<Complex>(flow.Slab, component, whole);
                file?.Write(MemoryMarshal.AsBytes(whole.AsSpan()));
            }
        }

        if (world.Rank == 0)
        {
            File.Move(path + ".part", path, overwrite: true);
        }
    }

    /// <returns>The time.</returns>
    public static double Load(MpiCommunicator world, Vortex flow, string path)
    {
        Complex[] whole = Whole(world, flow.Slab);
        using BinaryReader? file = world.Rank == 0 ? new(File.OpenRead(path)) : null;
        if (file is not null && file.BaseStream.Length != sizeof(double) + (3L * 2 * sizeof(double) * whole.Length))
        {
            throw new InvalidDataException($"{path} is not a state that was saved with --modes {flow.Slab.WholeShape[0]}.");
        }

        double time = world.Sum(file?.ReadDouble() ?? 0);
        foreach (Complex[] component in flow.Velocity)
        {
            file?.BaseStream.ReadExactly(MemoryMarshal.AsBytes(whole.AsSpan()));
            world.Scatter<Complex>(flow.Slab, whole, component);
        }

        return time;
    }

    private static Complex[] Whole(MpiCommunicator world, Slab slab) =>
        new Complex[world.Rank == 0 ? (long)slab.WholeShape[0] * slab.WholeShape[1] * slab.WholeShape[2] : 0];
}
